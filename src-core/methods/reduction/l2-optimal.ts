/**
 * The least H2 error over one common denominator. Krajewski, Lepschy, Redivo-Zaglia and Viaro, "A
 * program for solving the L2 reduced-order model problem with fixed denominator degree", 1995.
 * Their linear step (9)-(10) is taken in state space, with all entries stacked as the outputs of
 * one input: its equations in the coefficients, (12)-(23), lose every digit on a real model. The
 * model must be continuous, and the minimum is local; fixed-point.ts says when the iteration ends.
 * O(n² r m) a step.
 */
import type { Context } from '../../base/context';
import { refuseOption } from '../../base/errors';
import { requireDenseOrder } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { block, blockDiagonal, identity, sideBySide, transpose, zeros } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import { realSchur, type Schur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { dual, type System } from '../../models/system';
import { fractions, type Polynomials } from '../../models/transfer-function';
import { evaluatePolynomial, polynomialFromRoots, polynomialRoots } from '../../numerics/polynomial';
import { balanceGramians } from '../dynamics/norms/balancing';
import { numeratorsOf, relaxFraction } from './common-denominator';
import { describeIteration, findFixedPoint, type FixedPointProblem, type IterationSettings } from './fixed-point';
import { createMirrorSolver, obliqueProjection, poleResidueForm, type PoleResidueForm } from './interpolation-step';
import type { Reduction } from './reduction';
import type { StableSplit } from './stable-split';

/** A first guess, as numerators over one denominator. */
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

function startingResidues(
  { num, den }: StartFraction,
  degree: number,
  { D }: System,
  transposed: boolean,
): PoleResidueForm {
  const poles = polynomialRoots(Array.from(den));
  if (poles.length !== degree)
    refuseOption(
      'start',
      `The start's denominator has degree ${poles.length}, but the order asks for degree ${degree}.`,
    );
  const entries = fractions({ num, den: Array.from(den) });
  const { rows: outputs, cols: inputs } = transposed ? transpose(D) : D;
  if (entries.length !== outputs || entries[0].length !== inputs) {
    refuseOption(
      'start',
      `The start has ${entries.length} × ${entries[0].length} numerators, ` +
        `but the model has ${outputs} × ${inputs} channels.`,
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

/**
 * The paper's linear step for the stacked `target`, which solves with the system's own A once for
 * each pole.
 */
function stackedStep(system: System, schur: Schur, target: System): FixedPointProblem['step'] {
  const { A, B, C } = system;
  const n = B.rows;
  const m = B.cols;
  const solver = createMirrorSolver(system, schur);
  /** (I⊗F) V. */
  const onEachInput = (F: Matrix, V: Matrix): Matrix =>
    reshaped(multiply(F, reshaped(V, n, m * V.cols)), F.rows * m, V.cols);
  return ({ poles, outputs }) => {
    const V = solver.inputSpan(poles, () => identity(m));
    const W = solver.outputSpan(poles, (k) => reshaped(complexMatrix.column(outputs, k), C.rows, m));
    const projected = V && W && obliqueProjection(W, V, onEachInput(A, V), target.B);
    return projected && { ...target, ...projected, C: onEachInput(C, V) };
  };
}

/**
 * The numerators as [output][input] of the model that has the feedthrough D, or for one channel the
 * only one.
 */
function arrangeNumerators(numerators: number[][], D: Matrix, transposed: boolean): number[] | number[][][] {
  if (numerators.length === 1) return numerators[0];
  const place = (i: number, j: number): number => (transposed ? j + i * D.cols : i + j * D.rows);
  return indices(D.rows).map((i) => indices(D.cols).map((j) => numerators[place(i, j)]));
}

/** Refuses a `degree` below 1, or not below that of the stable part's own common denominator. */
export function l2Optimal(
  { stable, schur }: StableSplit,
  degree: number,
  settings: IterationSettings & { start?: StartFraction },
  context: Context,
): Reduction {
  // Each input needs its own copy of the denominator, so the side with fewer signals is taken for the inputs.
  const transposed = stable.B.cols > stable.C.rows;
  const system = transposed ? dual(stable) : stable;
  const target = stacked(system);
  const balancing = balanceGramians(target);
  if (degree < 1 || degree >= balancing.minimalOrder) {
    refuseOption(
      'order',
      "The denominator's degree must be at least 1 and below the stable model's own degree, " +
        `${balancing.minimalOrder}, but it is ${degree}.`,
    );
  }

  const problem: FixedPointProblem = {
    target,
    step: stackedStep(system, transposed ? realSchur(system.A) : schur, target),
    start: settings.start && startingResidues(settings.start, degree, system, transposed),
    truncated: balancing.truncate(degree),
    relax: relaxFraction,
    tolerance: settings.tolerance,
    maxIterations: settings.maxIterations,
  };
  const found = findFixedPoint(problem, context);

  const form = poleResidueForm(found.system);
  const reduced = unstacked(found.system, system.D);
  const iteration = describeIteration(found);
  return {
    ...iteration,
    system: transposed ? dual(reduced) : reduced,
    report: {
      ...iteration.report,
      num: arrangeNumerators(numeratorsOf(form), stable.D, transposed),
      den: polynomialFromRoots(form.poles),
      history: found.poles.map((poles) => polynomialFromRoots(poles)),
    },
  };
}
