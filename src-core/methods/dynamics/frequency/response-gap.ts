/** Compares a model's response with what it should be, point by point. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { boundedValues, ROUNDING_ALLOWANCE } from './bounded';

/** A transfer matrix at a point, with the error of each entry if that is to be excused; null at a pole. */
export type PointResponse = (s: Complex) => { value: complexMatrix.Dense; error?: Matrix } | null;

/** A dense model's response, with the error that rounding of its numbers explains. */
export function responseOf(model: Model): PointResponse {
  return (s) => boundedValues(model, s);
}

/** The same with no error to excuse: for a result, whose own rounding is to be judged. */
export function strictResponseOf(model: Model): PointResponse {
  return (s) => {
    const G = boundedValues(model, s);
    return G && { value: G.value };
  };
}

/** Far down a roll-off, a difference is measured against this share of the median response, 80 dB down. */
const FLOOR = 1e-4;
/**
 * A result's own rounding excuses no more than this share of the response. If it explains more, the
 * result is too fragile.
 */
const OWN_ROUNDING = 1e-5;

const allowanceFor = (error?: Matrix): number => (error ? ROUNDING_ALLOWANCE * frobeniusNorm(error) : 0);

/** The largest relative difference at any of the points. One where `wanted` has a pole is passed over. */
export function responseGap(points: readonly Complex[], got: PointResponse, wanted: PointResponse): number {
  const pairs = points.flatMap((s) => {
    const G = wanted(s);
    return G ? [{ wanted: G, got: got(s), size: complexMatrix.frobeniusNorm(G.value) }] : [];
  });
  const median = Float64Array.from(pairs, ({ size }) => size).sort()[pairs.length >> 1];
  const gaps = pairs.map(({ wanted, got, size }) => {
    if (!got) return Infinity;
    const scale = size + FLOOR * median;
    const excused = allowanceFor(wanted.error) + Math.min(allowanceFor(got.error), OWN_ROUNDING * scale);
    const gap = complexMatrix.frobeniusNorm(complexMatrix.subtract(got.value, wanted.value));
    return gap <= excused ? 0 : gap / scale;
  });
  return maximum([0, ...gaps]);
}
