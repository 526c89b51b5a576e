/** The closed loop's poles, eigenvectors and sensitivities. O(n³). */
import { keptWith } from '../../../base/lazy';
import { balance } from '../../../linalg/balance';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { frobeniusNorm, fromColumns, transpose } from '../../../linalg/matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { allFinite, maxAbs, maximum } from '../../../linalg/vector';
import { PRECISE_ORDER, scaleStates, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { precisePoles, preciseResolvent } from '../../../numerics/precise/poles';
import type { Plan } from '../plan';
import { repeats } from '../poles';
import { conditionsOf, SENSITIVE } from './sensitivity';
import type { Solution } from './solve';
import { matchPoles, type Target } from './target';

export interface Eigenstructure {
  poles: Complex[];
  /** Unit columns, in the order of the poles. */
  eigenvectors: ComplexMatrix;
  conditionNumber: number;
  poleConditions: Float64Array;
}

/** Any basis of a repeated pole's eigenvectors may come out of LAPACK. This turns it into the one that was chosen. */
function alignRepeats(
  X: ComplexMatrix,
  { problem, places }: Plan,
  { vectors, frame }: NonNullable<Solution['chosen']>,
): void {
  for (const set of repeats(problem.poles).filter(({ length }) => length > 1)) {
    const columns = set.map((j) => places[j]);
    const found = complexMatrix.select(X, null, columns);
    const wanted = complexMatrix.select(vectors, null, set);
    const dual = complexMatrix.adjoint(wanted);
    const overlap = factorComplexLU(complexMatrix.multiply(dual, transpose(frame), found));
    if (overlap.reciprocalCondition() < 1e-8) continue;
    const aligned = complexMatrix.normalizeColumns(
      complexMatrix.multiply(found, overlap.solve(complexMatrix.multiply(dual, wanted))),
    );
    columns.forEach((j, k) => {
      for (const part of ['re', 'im'] as const) X[part].set(complexMatrix.column(aligned, k)[part], j * X.rows);
    });
  }
}

const plainEigen = keptWith((closed: PreciseMatrix) => eigen(closed.high));

const choosesAll = ({ chosen }: Solution, order: number): boolean => chosen?.vectors.cols === order;

/** The closed loop's poles, in the order of the target's. */
export function achievedPoles(closed: PreciseMatrix, target: Target, solution: Solution): Complex[] {
  const n = closed.high.rows;
  const needsVectors = n > PRECISE_ORDER && !choosesAll(solution, n);
  const values = needsVectors ? plainEigen(closed).values : precisePoles(closed, target.sampled);
  return matchPoles(values, target).map((k) => values[k]);
}

/** The largest |Fx - λx|, relative to |F|. */
export function eigenvectorResidual(F: Matrix, X: ComplexMatrix, poles: readonly Complex[]): number {
  const defect = complexMatrix.subtract(complexMatrix.multiply(F, X), complexMatrix.scaleColumns(X, poles));
  return maximum(complexMatrix.columnNorms(defect)) / (frobeniusNorm(F) || 1);
}

/** A step of inverse iteration in 32 digits on each column, which gives even its smallest entries their digits. O(n⁴). */
function polished(closed: PreciseMatrix, X: ComplexMatrix, poles: readonly Complex[]): ComplexMatrix {
  const n = X.rows;
  const { scales } = balance(closed.high);
  const balanced = scaleStates(closed, scales);
  const better = complexMatrix.copy(X);
  poles.forEach((pole, j) => {
    const { re, im } = complexMatrix.column(better, j);
    const start = re.map((value, i) => (value + im[i]) / scales[i]);
    const { data } = preciseResolvent(balanced, fromColumns([start]), pole).high;
    if (!allFinite(data) || maxAbs(data) === 0) return;
    re.set(scales.map((scale, i) => scale * data[i]));
    im.set(scales.map((scale, i) => scale * (data[n + i] ?? 0)));
  });
  return complexMatrix.normalizeColumns(better);
}

/** Vectors with a smaller residual, and a harmless condition number, are left as they are. */
const WORTH_POLISHING = 1e-10;

function plainEigenvectors(closed: PreciseMatrix, target: Target, plan: Plan, solution: Solution): ComplexMatrix {
  const { chosen } = solution;
  if (chosen && choosesAll(solution, closed.high.rows))
    return complexMatrix.normalizeColumns(complexMatrix.multiply(chosen.frame, chosen.vectors));
  const { values, vectors } = plainEigen(closed);
  const X = complexMatrix.select(vectors, null, matchPoles(values, target));
  if (chosen) alignRepeats(X, plan, chosen);
  return X;
}

/** `poles` are those of `closed`, in the order of the target's. */
export function eigenstructureOf(
  closed: PreciseMatrix,
  poles: Complex[],
  target: Target,
  plan: Plan,
  solution: Solution,
): Eigenstructure {
  const X = plainEigenvectors(closed, target, plan, solution);
  const plain = { poles, eigenvectors: X, ...conditionsOf(X) };
  if (poles.length > PRECISE_ORDER) return plain;
  if (plain.conditionNumber <= SENSITIVE && eigenvectorResidual(closed.high, X, poles) <= WORTH_POLISHING) return plain;
  const eigenvectors = polished(closed, X, poles);
  return { poles, eigenvectors, ...conditionsOf(eigenvectors) };
}
