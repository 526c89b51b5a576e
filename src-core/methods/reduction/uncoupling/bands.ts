/** Bases of the invariant subspaces of a balanced A, one for each band of its poles. O(n³) a cut. */
import { refuse } from '../../../base/errors';
import { formatComplex, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { solve } from '../../../linalg/lu';
import { diagonal, identity, oneNorm, scale, shift, subtract, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Schur } from '../../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import { matrixSign, projectorBasis } from '../../../numerics/matrix-sign';
import { splitSpectrum } from '../../../numerics/spectral-split';

/** What a model's poles can be split by. */
export const MEASURES = {
  'real-part': (pole: Complex): number => pole.re,
  magnitude: complex.abs,
  frequency: (pole: Complex): number => Math.abs(pole.im),
};
export type Measure = keyof typeof MEASURES;

export interface Cutting {
  A: Matrix;
  poles: Complex[];
  by: Measure;
  /** The cuts, rising; or a number of bands, each cut being the mean of the poles above the last one. */
  cuts: number[] | number;
}

export interface Bands {
  cuts: number[];
  bases: Matrix[];
  iterations?: number[];
}

const cutCount = ({ cuts }: Cutting): number => (typeof cuts === 'number' ? cuts - 1 : cuts.length);

/** Of |A|: a pole this near to a cut cannot be put on either side of it. */
const ON_CUT = 1e3 * EPSILON;

/** The given cut, or the mean of the poles that are left. Refuses one that a pole lies on. */
function cutAt({ A, poles, by, cuts }: Cutting, index: number, meanAbove: () => number): number {
  const isByCount = typeof cuts === 'number';
  const cut = isByCount ? meanAbove() : cuts[index];
  const clearance = ON_CUT * oneNorm(A);
  const pole = poles.find((candidate) => !(Math.abs(MEASURES[by](candidate) - cut) > clearance));
  if (!pole) return cut;
  const advice = isByCount ? 'Ask for fewer groups.' : 'Move the cut between two poles.';
  refuse(
    'no-solution',
    `The pole ${formatComplex(pole)} lies on the cut at ${formatNumber(cut)}. ${advice}`,
    isByCount ? 'options.groups' : 'options.cuts',
  );
}

/** Yoo's filter (§2.5): the projector onto the poles below the cut. */
function projectorBelow(A: Matrix, by: Measure, cut: number): { P: Matrix; iterations: number } {
  if (by === 'frequency') {
    // The paper's real form (2.49a) takes no shift, so this one is complex.
    const { sign, iterations } = matrixSign(complexMatrix.fromParts(scale(identity(A.rows), -cut), scale(A, -1)));
    return { P: scale(complexMatrix.realPart(sign), -1), iterations };
  }
  // Either map sends the poles below the cut into the left half-plane.
  const mapped = by === 'magnitude' ? solve(shift(A, cut), shift(A, -cut)) : shift(A, -cut);
  const { sign, iterations } = matrixSign(mapped);
  return { P: shift(scale(complexMatrix.realPart(sign), -0.5), 0.5), iterations };
}

/**
 * By the matrix sign function, without eigenvectors. Yoo, "Development of a numerical algorithm for
 * uncoupling constant coefficient state equations of control theory", 1974. The means come from
 * traces, (2.33) and (2.42).
 */
export function signBands(cutting: Cutting, progress: (fraction: number) => void): Bands {
  const { A, by } = cutting;
  const bands: Required<Bands> = { cuts: [], bases: [], iterations: [] };
  let below = zeros(A.rows);
  for (let k = 0; k < cutCount(cutting); k++) {
    const above = subtract(identity(A.rows), below);
    const cut = cutAt(cutting, k, () => sum(diagonal(multiply(A, above))) / Math.round(sum(diagonal(above))));
    const { P, iterations } = projectorBelow(A, by, cut);
    bands.cuts.push(cut);
    bands.iterations.push(iterations);
    bands.bases.push(projectorBasis(subtract(P, below)));
    below = P;
    progress((k + 1) / (cutCount(cutting) + 1));
  }
  return { ...bands, bases: [...bands.bases, projectorBasis(subtract(identity(A.rows), below))] };
}

/** By an ordered Schur form and a Sylvester equation for each cut. */
export function schurBands(cutting: Cutting, form: Schur): Bands {
  const bands: Bands = { cuts: [], bases: [] };
  let rest = form;
  let basis = identity(form.T.rows);
  for (let k = 0; k < cutCount(cutting); k++) {
    const cut = cutAt(cutting, k, () => sum(rest.values.map(({ re }) => re)) / rest.values.length);
    const { chosen: low, others: high } = splitSpectrum(rest, (pole) => MEASURES[cutting.by](pole) < cut);
    bands.cuts.push(cut);
    bands.bases.push(multiply(basis, low.V));
    rest = { T: high.A, Z: identity(high.A.rows), values: high.poles };
    basis = multiply(basis, high.V);
  }
  return { ...bands, bases: [...bands.bases, multiply(basis, rest.Z)] };
}
