/** The chain that has the given modes exactly. */
import { refuse, refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { requireDenseEntries, requireDenseOrder } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column, fromColumns, scaleSides, select } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import { leastSquares } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum, norm, sum } from '../../../linalg/vector';
import { chainEquations, residualOf, type ChainEquations, type ChainModes } from './equations';
import { DAMPING, isUnknown, STIFFNESS, unknownCount } from './slots';

/**
 * Singular values below this share of the largest are dropped, and the chain is then not unique.
 */
export const CHAIN_RANK_TOLERANCE = 1e-12;
/**
 * A column this far below the largest of its matrix is rounding at a node, which scaling must not
 * turn into data.
 */
const MIN_COLUMN_SHARE = 1e-14;
/** Each mass has four unknowns, and each eigenpair gives it one real equation. */
const MIN_EIGENPAIRS = 4;

/** With shapes of length 1/|λ|², which gives each mode about the same inertia forces. */
export function scaledModes(modes: ChainModes): ChainModes {
  const frequencies = modes.eigenvalues.map(complex.abs);
  const factors = frequencies.map((omega) => complex.of((omega || maximum(frequencies) || 1) ** -2));
  const shapes = complexMatrix.scaleColumns(complexMatrix.normalizeColumns(modes.shapes), factors);
  return { ...modes, shapes };
}

interface ScaledSystem {
  /** Of the scaled modes. */
  equations: ChainEquations;
  /** The slots that hold unknowns. */
  slots: number[];
  /** The equations' columns for those slots, times `scales`, which gives them the length 1. */
  A: Matrix;
  scales: number[];
}

export function scaledSystem(modes: ChainModes): ScaledSystem {
  const equations = chainEquations(scaledModes(modes));
  requireDenseEntries('The system of modal equations', equations.A.rows, equations.A.cols);
  const slots = indices(equations.A.cols).filter(isUnknown);
  const A = select(toDense(equations.A), null, slots);
  const lengths = slots.map((_, k) => norm(column(A, k)));
  const longest = [DAMPING, STIFFNESS].map((part) => maximum(lengths.filter((_, k) => k % 2 === part)));
  const scales = lengths.map((length, k) => (length > MIN_COLUMN_SHARE * longest[k % 2] ? 1 / length : 0));
  return { equations, slots, A: scaleSides(null, A, scales), scales };
}

export interface ExactChain {
  y: Float64Array;
  unique: boolean;
  /** Of the scaled system. */
  condition: number;
  /** The residual over the inertia forces, in the scaled modes. */
  misfit: number;
}

/** The chain of least misfit, however large that is. It is kept with the modes. */
export const leastMisfitChain = keptWith((modes: ChainModes): ExactChain => {
  const eigenpairs = sum(modes.eigenvalues.map(({ im }) => (im ? 2 : 1)));
  if (eigenpairs < MIN_EIGENPAIRS) {
    refuseModel(
      'eigenvalues',
      `An exact chain needs four eigenpairs (a complex mode is two), not ${eigenpairs}. Give more, or a prior.`,
    );
  }
  requireDenseOrder(unknownCount(modes.masses.length));
  const { A, equations, slots, scales } = scaledSystem(modes);
  const { X, rank, values } = leastSquares(A, fromColumns([equations.g]), CHAIN_RANK_TOLERANCE);
  const y = new Float64Array(equations.A.cols);
  for (const [k, slot] of slots.entries()) y[slot] = X.data[k] * scales[k];
  return {
    y,
    unique: rank === slots.length,
    condition: values[0] / values[values.length - 1],
    misfit: norm(residualOf(equations, y)) / (norm(equations.g) || 1),
  };
});

/**
 * Needs: four eigenpairs or more, with almost no noise.
 * Returns: the solution of least scaled norm, whose elements may be negative.
 * Fails: it refuses modes whose misfit is above `tolerance`.
 * Method: least squares on the scaled equations, by a singular value decomposition.
 * Reference: Bai, "Symmetric tridiagonal inverse quadratic eigenvalue problems with partial
 * eigendata", 2007, (12).
 * Cost: O(n³).
 */
export function exactChain(modes: ChainModes, tolerance: number): ExactChain {
  const chain = leastMisfitChain(modes);
  if (chain.misfit > tolerance) {
    refuse(
      'no-solution',
      `The modes are inconsistent with any chain: the misfit is ${chain.misfit.toPrecision(2)}, and the tolerance ${tolerance}. ` +
        'For noisy data give a prior, or raise the tolerance.',
      'options.tolerance',
    );
  }
  return chain;
}
