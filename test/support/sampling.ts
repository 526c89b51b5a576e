/** Quickly sampled models, and an oracle for them in exact arithmetic. */
import * as complex from '../../src-core/linalg/complex';
import { matrixOf } from '../../src-core/linalg/matrix';
import { polynomialFromRoots } from '../../src-core/numerics/polynomial';
import { ss, tf } from './systems';

/** A Butterworth low-pass filter by the bilinear map, with a static gain of about 1. `cutoff` is in radians a sample. */
export function butterworth(order, cutoff, dt = 1e-3) {
  const poles = Array.from({ length: order }, (_, k) => {
    const s = complex.polar(Math.tan(cutoff / 2), (Math.PI * (2 * k + order + 1)) / (2 * order));
    const z = complex.divide(complex.add(complex.of(1), s), complex.subtract(complex.of(1), s));
    return 2 * k + 1 === order ? complex.of(z.re) : z;
  });
  const gain = poles.reduce((product, pole) => (product * complex.distance(pole, complex.of(1))) / 2, 1);
  return tf(polynomialFromRoots(new Array(order).fill(complex.of(-1)), gain), polynomialFromRoots(poles), dt);
}

/** First-order lags in series, as states. */
export const lagChain = (rates) =>
  ss({
    A: matrixOf(rates.length, rates.length, (i, j) => (i === j ? -rates[i] : Number(j === i + 1))),
    B: matrixOf(rates.length, 1, (i) => Number(i === rates.length - 1)),
    C: matrixOf(1, rates.length, (_, j) => Number(j === 0)),
  });

const BITS = 300n;
const fixed = (value) => BigInt(Math.round(value * 2 ** Number(BITS)));

/** The step response of a monic `den` by its difference equation, with 300 binary places. */
export function exactSteps({ num, den }, count) {
  const a = den.map(fixed);
  const b = den.map((_, k) => fixed(num[k - den.length + num.length] ?? 0));
  const y = [];
  for (let k = 0; k < count; k++) {
    const drive = b.slice(0, k + 1).reduce((total, term) => total + term);
    y.push(a.reduce((total, term, j) => (j === 0 || j > k ? total : total - ((term * y[k - j]) >> BITS)), drive));
  }
  return y.map((value) => Number(value) / 2 ** Number(BITS));
}
