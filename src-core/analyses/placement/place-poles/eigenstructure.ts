/** The closed loop's poles, eigenvectors and sensitivities. O(n³). */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen, eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { transpose } from '../../../linalg/matrix';
import { conditionNumber } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { vectorOf } from '../../../linalg/vector';
import { cheapestAssignment } from '../../../numerics/assignment';
import { poleConditionsOf } from '../closed-loop';
import type { Plan } from '../plan';
import { relativeMiss, repeats } from '../poles';
import type { Solution } from './solve';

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
    const [found, wanted] = [complexMatrix.select(X, null, columns), complexMatrix.select(vectors, null, set)];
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

function polesAndVectors(
  closed: Matrix,
  wanted: Complex[],
  plan: Plan,
  chosen: Solution['chosen'],
): [Complex[], ComplexMatrix] {
  const isWhole = chosen?.vectors.cols === closed.rows;
  const { values, vectors } = isWhole
    ? { values: eigenvalues(closed), vectors: complexMatrix.multiply(chosen.frame, chosen.vectors) }
    : eigen(closed);
  const order = cheapestAssignment(wanted.length, values.length, (j, k) => relativeMiss(values[k], wanted[j]));
  const X = isWhole ? complexMatrix.normalizeColumns(vectors) : complexMatrix.select(vectors, null, order);
  if (chosen && !isWhole) alignRepeats(X, plan, chosen);
  return [Array.from(order, (k) => values[k]), X];
}

export function eigenstructureOf(closed: Matrix, wanted: Complex[], plan: Plan, { chosen }: Solution): Eigenstructure {
  const [poles, X] = polesAndVectors(closed, wanted, plan, chosen);
  const conditions = poleConditionsOf(X);
  return {
    poles,
    eigenvectors: X,
    conditionNumber: conditions ? conditionNumber(X) : Infinity,
    poleConditions: conditions ?? vectorOf(X.cols, () => Infinity),
  };
}
