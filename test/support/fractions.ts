import * as complex from '../../src-core/linalg/complex';
import { indices } from '../../src-core/linalg/vector';
import { polynomialFromRoots } from '../../src-core/numerics/polynomial';

export const reals = (values) => values.map((re) => complex.of(re));

export const fractionWithPoles = (poles, gain, dt = undefined) => ({
  kind: 'transfer-function',
  num: [gain],
  den: polynomialFromRoots(poles),
  dt,
});

/** An integrator and equal lags at w rad/s, which cross over near w. */
export const fastLoop = (w, lags = 5) => fractionWithPoles(reals([0, ...Array(lags).fill(-w)]), w ** (lags + 1));

/** The poles of a Butterworth filter of odd order, at `radius` radians a step. */
export function butterworthPoles(order, radius) {
  const upper = indices((order - 1) / 2).map((k) =>
    complex.exp(complex.polar(radius, Math.PI / 2 + (Math.PI * (2 * k + 1)) / (2 * order))),
  );
  return [complex.of(Math.exp(-radius)), ...upper.flatMap((pole) => [pole, complex.conjugate(pole)])];
}

/** With a static gain of 1. */
export const sampledButterworth = (order, radius) =>
  fractionWithPoles(
    butterworthPoles(order, radius),
    radius ** order * Math.exp(-radius / (2 * Math.sin(Math.PI / (2 * order)))),
    0.001,
  );
