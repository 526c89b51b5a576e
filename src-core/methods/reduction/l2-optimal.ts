/**
 * The least H2 error over one common denominator. Krajewski, Lepschy, Redivo-Zaglia and Viaro, "A program for solving
 * the L2 reduced-order model problem with fixed denominator degree", 1995. Their linear step (9)-(10) is taken in state
 * space, with all entries stacked as the outputs of one input: its equations in the coefficients, (12)-(23), lose every
 * digit on a real model. O(n² r m) a step.
 */
import type { Context } from '../../base/context';
import { refuseOption } from '../../base/errors';
import { requireDenseOrder } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { block, blockDiagonal, identity, sideBySide, zeros } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import { realSchur, type Schur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { dual, type System } from '../../models/system';
import { fractions, type Polynomials } from '../../models/transfer-function';
import { evaluatePolynomial, polynomialFromRoots, polynomialRoots } from '../../numerics/polynomial';
import { balanceGramians } from '../dynamics/norms/balancing';
import { numeratorsOf, relaxFraction } from './common-denominator';
import { findFixedPoint, type FixedPoint } from './fixed-point';
import { createMirrorSolver, obliqueProjection, residuesOf, type Residues } from './interpolation-step';
import type { Reduction } from './reduction';

export interface IterationSettings {
  tolerance: number;
  maxIterations: number;
}

export interface StartFraction {
  num: Polynomials;
  den: Float64Array;
}

const copies = (A: Matrix, count: number): Matrix => blockDiagonal(...indices(count).map(() => A));
const reshaped = <T extends { rows: number; cols: number }>(A: T, rows: number, cols: number): T => ({
  ...A,
  rows,
  cols,
});

/** (I⊗A, vec B, I⊗C), without feedthrough. */
function stacked({ A, B, C }: System): System {
  requireDenseOrder(A.rows * B.cols);
  return { A: copies(A, B.cols), B: reshaped(B, B.data.length, 1), C: copies(C, B.cols), D: zeros(C.rows * B.cols, 1) };
}

/** One copy of the small model for each input. */
function unstacked({ A, B, C }: System, D: Matrix): System {
  const outputs = indices(D.cols).map((j) => block(C, j * D.rows, (j + 1) * D.rows));
  return { A: copies(A, D.cols), B: copies(B, D.cols), C: sideBySide(...outputs), D };
}

function startingResidues({ num, den }: StartFraction, degree: number, { D }: System, transposed: boolean): Residues {
  const poles = polynomialRoots(Array.from(den));
  if (poles.length !== degree)
    refuseOption(
      'start',
      `The start's denominator has degree ${poles.length}, but the order asks for degree ${degree}.`,
    );
  const entries = fractions({ num, den: Array.from(den) });
  const [outputs, inputs] = transposed ? [D.cols, D.rows] : [D.rows, D.cols];
  if (entries.length !== outputs || entries[0].length !== inputs) {
    refuseOption(
      'start',
      `The start has ${entries.length} × ${entries[0].length} numerators, but the model has ${outputs} × ${inputs} channels.`,
    );
  }
  const numerator = (row: number): number[] => {
    const i = row % D.rows;
    const j = Math.floor(row / D.rows);
    return (transposed ? entries[j][i] : entries[i][j]).num;
  };
  // The step uses only the direction of each residue.
  return {
    poles,
    outputs: complexMatrix.matrixOf(D.data.length, degree, (row, k) => evaluatePolynomial(numerator(row), poles[k])),
    inputs: complexMatrix.matrixOf(degree, 1, () => complex.of(1)),
  };
}

export function describeSearch({ converged, changes }: FixedPoint): Pick<Reduction, 'fields' | 'changes' | 'warnings'> {
  return {
    fields: { iterations: changes.length, converged },
    changes,
    warnings: converged
      ? []
      : [
          `The iteration did not converge in ${changes.length} steps. The model is the better of its last iterate and the balanced truncation, and is not a minimum of the H2 error.`,
        ],
  };
}

export function l2Optimal(
  given: System,
  schur: Schur,
  degree: number,
  settings: IterationSettings & { start?: StartFraction },
  context: Context,
): Reduction {
  const transposed = given.B.cols > given.C.rows;
  const system = transposed ? dual(given) : given;
  const { A, B, C, D } = system;
  const n = B.rows;
  const m = B.cols;
  const target = stacked(system);
  const balancing = balanceGramians(target);
  if (degree < 1 || degree >= balancing.minimalOrder) {
    refuseOption(
      'order',
      `The denominator's degree must be at least 1 and below the stable model's own degree, ${balancing.minimalOrder}, but it is ${degree}.`,
    );
  }
  const solver = createMirrorSolver(system, transposed ? realSchur(A) : schur);
  const onEachInput = (F: Matrix, V: Matrix): Matrix =>
    reshaped(multiply(F, reshaped(V, n, m * V.cols)), F.rows * m, V.cols);
  function step({ poles, outputs }: Residues): System | null {
    const V = solver.reach(poles, () => identity(m));
    const W = solver.sight(poles, (k) => reshaped(complexMatrix.column(outputs, k), C.rows, m));
    const projected = V && W && obliqueProjection(W, V, onEachInput(A, V), target.B);
    return projected && { ...target, ...projected, C: onEachInput(C, V) };
  }
  const start = settings.start && startingResidues(settings.start, degree, system, transposed);
  const found = findFixedPoint(
    { ...settings, target, truncated: balancing.truncate(degree), start, step, relax: relaxFraction },
    context,
  );
  const form = residuesOf(found.system);
  const numerators = numeratorsOf(form);
  const num = indices(given.C.rows).map((i) =>
    indices(given.B.cols).map((j) => numerators[transposed ? j + i * D.rows : i + j * D.rows]),
  );
  const { fields, ...rest } = describeSearch(found);
  const small = unstacked(found.system, D);
  return {
    ...rest,
    system: transposed ? dual(small) : small,
    fields: {
      ...fields,
      num: D.data.length === 1 ? num[0][0] : num,
      den: polynomialFromRoots(form.poles),
      history: found.poles.map((poles) => polynomialFromRoots(poles)),
    },
  };
}
