/**
 * A response, or the determinant of a square one, as k Π(s - zero)/Π(s - pole), in logarithms so
 * that nothing overflows.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { indexOfMinimum, maximum, minimum } from '../../../linalg/vector';
import type { Fraction } from '../../../models/transfer-function';
import { withConjugateSymmetry } from '../../../numerics/roots/aberth';
import { resolveRoots } from '../../../numerics/roots/polynomial-roots';
import { distanceFromDc } from './poles';

export interface FactoredForm {
  zeros: Complex[];
  poles: Complex[];
  /** log k, whose imaginary part is 0 or π. The real part is -∞ for a response of 0. */
  logGain: Complex;
}

/** log Π(s - root), up to whole turns. */
export function logProduct(s: Complex, roots: readonly Complex[]): Complex {
  let re = 1;
  let im = 0;
  let logScale = 0;
  for (const root of roots) {
    const x = s.re - root.re;
    const y = s.im - root.im;
    const next = re * x - im * y;
    im = re * y + im * x;
    re = next;
    const size = Math.abs(re) + Math.abs(im);
    if ((size < 1e100 && size > 1e-100) || size === 0) continue;
    re /= size;
    im /= size;
    logScale += Math.log(size);
  }
  return complex.add(complex.log({ re, im }), complex.of(logScale));
}

/** The logarithm of the form's value at s, up to whole turns. */
export function logValueAt({ zeros, poles, logGain }: FactoredForm, s: Complex): Complex {
  return complex.add(logGain, complex.subtract(logProduct(s, zeros), logProduct(s, poles)));
}

/** k itself. */
export function gainOf({ logGain }: FactoredForm): number {
  return complex.exp(logGain).re;
}

/** The roots are resolved: multiple ones are merged, and those on the stability boundary are put on it. */
export function factorFraction({ num, den }: Fraction, sampled: boolean): FactoredForm {
  return {
    zeros: resolveRoots(num, sampled),
    poles: resolveRoots(den, sampled),
    logGain: complex.log(complex.of(num[0] / den[0])),
  };
}

/**
 * The distance of a zero from a pole, relative to the pole's from s = 0 or z = 1, or to the slowest
 * pole's if it is there.
 */
function cancellationGauge(poles: readonly Complex[], dt?: number): (zero: Complex, pole: Complex) => number {
  const speeds = poles.map((pole) => distanceFromDc(pole, dt));
  const slowest = minimum(speeds.filter((value) => value > 1e-13 * maximum(speeds)));
  const floor = slowest < Infinity ? slowest : 1;
  return (zero, pole) => complex.distance(zero, pole) / Math.max(distanceFromDc(pole, dt), floor);
}

/** Cancels the `count` poles that have a zero nearest to them. O(n²) a pair. */
export function withoutNearestPairs(
  form: FactoredForm,
  count: number,
  dt?: number,
): { form: FactoredForm; widestGap: number } {
  let widestGap = 0;
  const gauge = cancellationGauge(form.poles, dt);
  const zeros = [...form.zeros];
  const poles = [...form.poles];
  for (let k = 0; k < count && zeros.length > 0; k++) {
    const gaps = zeros.map((zero) => poles.map((pole) => gauge(zero, pole)));
    const nearest = indexOfMinimum(gaps.map(minimum));
    widestGap = minimum(gaps[nearest]);
    zeros.splice(nearest, 1);
    poles.splice(indexOfMinimum(gaps[nearest]), 1);
  }
  return { form: { ...form, zeros: withConjugateSymmetry(zeros), poles: withConjugateSymmetry(poles) }, widestGap };
}
