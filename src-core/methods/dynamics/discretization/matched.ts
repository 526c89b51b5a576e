/**
 * Matched poles and zeros, for one channel. Franklin, Powell and Workman, "Digital Control of
 * Dynamic Systems", 1998.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import type { FactoredForm } from '../roots/factored';
import { sampledPoint } from '../roots/poles';

/** r/(e^(r dt) - 1): at low frequency, s - r is this times z - e^(r dt). It is 1/dt for an integrator. */
function lowFrequencyRatio(root: Complex, dt: number): Complex {
  const { re, im } = complex.scale(root, dt);
  if (re === 0 && im === 0) return complex.of(1 / dt);
  // e^(r dt) - 1, without the cancellation that a slow root would suffer.
  const realPart = Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2;
  return complex.divide(root, complex.of(realPart, Math.exp(re) * Math.sin(im)));
}

/**
 * ChannelRoots go to e^(s dt), and all but one of the zeros at infinity to -1. The low-frequency
 * asymptote stays.
 */
export function matchRoots({ logGain, zeros, poles }: FactoredForm, dt: number): FactoredForm {
  const sampled = (roots: Complex[]): Complex[] => roots.map((root) => sampledPoint(root, dt));
  const logRatios = (roots: Complex[]): Complex =>
    roots.reduce((total, root) => complex.add(total, complex.log(lowFrequencyRatio(root, dt))), complex.of(0));
  const zerosAtNyquist = Math.max(0, poles.length - zeros.length - 1);
  const { re, im } = complex.add(logGain, complex.subtract(logRatios(zeros), logRatios(poles)));
  return {
    logGain: complex.of(re - zerosAtNyquist * Math.LN2, Math.cos(im) < 0 ? Math.PI : 0),
    zeros: [...sampled(zeros), ...new Array<Complex>(zerosAtNyquist).fill(complex.of(-1))],
    poles: sampled(poles),
  };
}
