/** Bai's equations (12) by least squares of least norm, with shapes of length 1/|λ|² and columns of length 1. O(n³). */
import { refuse, refuseModel } from '../../../base/errors';
import { requireDenseEntries, requireDenseOrder } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column, fromColumns, scaleSides, select } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import { leastSquares } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum, norm } from '../../../linalg/vector';
import { chainEquations, isUnknown, residualOf, type Equations, type Modes } from './equations';

export const RANK = 1e-12;
/** A column this far below the largest of its matrix is rounding at a node, which scaling must not turn into data. */
const NODE = 1e-14;

/** With shapes of length 1/|λ|², which gives each mode about the same inertia forces. */
export function scaledModes(modes: Modes): Modes {
  const sizes = modes.values.map(complex.abs);
  const factors = sizes.map((size) => complex.of((size || maximum(sizes) || 1) ** -2));
  const shapes = complexMatrix.scaleColumns(complexMatrix.normalizeColumns(modes.shapes), factors);
  return { ...modes, shapes };
}

/** A holds the equations' columns for the unknown `slots`, times `scales`. */
export function scaledSystem(modes: Modes): { A: Matrix; equations: Equations; slots: number[]; scales: number[] } {
  const equations = chainEquations(scaledModes(modes));
  requireDenseEntries('The system of modal equations', equations.A.rows, equations.A.cols);
  const slots = indices(equations.A.cols).filter(isUnknown);
  const A = select(toDense(equations.A), null, slots);
  const lengths = slots.map((_, k) => norm(column(A, k)));
  const largest = [0, 1].map((part) => maximum(lengths.filter((_, k) => k % 2 === part)));
  const scales = lengths.map((length, k) => (length > NODE * largest[k % 2] ? 1 / length : 0));
  return { A: scaleSides(null, A, scales), equations, slots, scales };
}

export function exactChain(
  modes: Modes,
  tolerance: number,
): { y: Float64Array; unique: boolean; condition: number; misfit: number } {
  const pairs = modes.values.reduce((count, { im }) => count + (im ? 2 : 1), 0);
  if (pairs < 4)
    refuseModel(
      'eigenvalues',
      `An exact chain needs four eigenpairs (a complex mode is two), not ${pairs}. Give more, or a prior.`,
    );
  requireDenseOrder(4 * modes.masses.length - 2);
  const { A, equations, slots, scales } = scaledSystem(modes);
  const { X, rank, values } = leastSquares(A, fromColumns([equations.g]), RANK);
  const y = new Float64Array(equations.A.cols);
  slots.forEach((slot, k) => (y[slot] = X.data[k] * scales[k]));
  const misfit = norm(residualOf(equations, y)) / (norm(equations.g) || 1);
  if (misfit > tolerance)
    refuse(
      'no-solution',
      `The modes are inconsistent with any chain: the misfit is ${misfit.toPrecision(2)}, and the tolerance ${tolerance}. ` +
        'For noisy data give a prior, or raise the tolerance.',
      'options.tolerance',
    );
  return { y, unique: rank === slots.length, condition: values[0] / values[values.length - 1], misfit };
}
