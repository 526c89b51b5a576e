/** The closed loop's poles, eigenvectors and sensitivities. O(n³). */
import { keptWith } from '../../../base/lazy';
import { balance } from '../../../linalg/balance';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { frobeniusNorm, fromColumns, transpose } from '../../../linalg/matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { allFinite, maxAbs, maximum } from '../../../linalg/vector';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { precisePoles, preciseResolvent } from '../../../numerics/precise/poles';
import type { PlacementPlan } from '../plan';
import { placesOfDistinctPoles } from '../poles';
import type { GainDesign } from './design';
import { MAX_HARMLESS_CONDITION, poleSensitivity, type PoleSensitivity } from './sensitivity';
import type { MethodGain } from './solve';
import { matchToTarget, type PoleTarget } from './target';

export interface Eigenstructure extends PoleSensitivity {
  /** Unit columns, in the order of the poles. */
  eigenvectors: ComplexMatrix;
}

type ChosenVectors = NonNullable<MethodGain['chosen']>;

/** Two bases whose overlap has a smaller reciprocal condition do not span the same space. */
const MIN_OVERLAP = 1e-8;
/** Vectors with a smaller residual, and a harmless condition number, are left as they are. */
const WORTH_REFINING = 1e-10;

/** Kept with the closed loop, whose poles and vectors are asked for at different times. */
const plainEigen = keptWith((closed: PreciseMatrix) => eigen(closed.high));

/** The closed loop's poles, in the order of the target's. */
export function achievedPoles(closed: PreciseMatrix, target: PoleTarget, { chosen }: MethodGain): Complex[] {
  const n = closed.high.rows;
  const willNeedVectors = n > PRECISE_ORDER && chosen?.vectors.cols !== n;
  const values = willNeedVectors ? plainEigen(closed).values : precisePoles(closed, target.sampled);
  return matchToTarget(values, target).map((k) => values[k]);
}

/** The largest |Fx - λx|, relative to |F|. */
export function eigenvectorResidual(F: Matrix, X: ComplexMatrix, poles: readonly Complex[]): number {
  const defect = complexMatrix.subtract(complexMatrix.multiply(F, X), complexMatrix.scaleColumns(X, poles));
  return maximum(complexMatrix.columnNorms(defect)) / (frobeniusNorm(F) || 1);
}

/**
 * LAPACK may give any basis of a repeated pole's eigenvectors. This turns it, in X, into the chosen
 * one.
 */
function alignRepeats(X: ComplexMatrix, { problem, places }: PlacementPlan, { vectors, frame }: ChosenVectors): void {
  for (const copies of placesOfDistinctPoles(problem.poles)) {
    if (copies.length === 1) continue;
    const columns = copies.map((j) => places[j]);
    const found = complexMatrix.select(X, null, columns);
    const wanted = complexMatrix.select(vectors, null, copies);
    const dual = complexMatrix.adjoint(wanted);
    const overlap = factorComplexLU(complexMatrix.multiply(dual, transpose(frame), found));
    if (overlap.reciprocalCondition() < MIN_OVERLAP) continue;
    const mixture = overlap.solve(complexMatrix.multiply(dual, wanted));
    const aligned = complexMatrix.normalizeColumns(complexMatrix.multiply(found, mixture));
    columns.forEach((j, k) => {
      const { re, im } = complexMatrix.column(aligned, k);
      X.re.set(re, j * X.rows);
      X.im.set(im, j * X.rows);
    });
  }
}

/** The method's own vectors if it chose them all, and else the eigensolver's. */
function plainEigenvectors({ closed, target, plan, solution: { chosen } }: GainDesign): ComplexMatrix {
  if (chosen?.vectors.cols === closed.high.rows) {
    return complexMatrix.normalizeColumns(complexMatrix.multiply(chosen.frame, chosen.vectors));
  }
  const { values, vectors } = plainEigen(closed);
  const X = complexMatrix.select(vectors, null, matchToTarget(values, target));
  if (chosen) alignRepeats(X, plan, chosen);
  return X;
}

/** A step of inverse iteration in 32 digits, which gives even the smallest entries their digits. O(n⁴). */
function refinedEigenvectors({ closed, poles }: GainDesign, X: ComplexMatrix): ComplexMatrix {
  const n = X.rows;
  const { scales } = balance(closed.high);
  const balanced = precise.scaleStates(closed, scales);
  const refined = complexMatrix.copy(X);
  poles.forEach((pole, j) => {
    const { re, im } = complexMatrix.column(refined, j);
    const start = re.map((value, i) => (value + im[i]) / scales[i]);
    const { data } = preciseResolvent(balanced, fromColumns([start]), pole).high;
    if (!allFinite(data) || maxAbs(data) === 0) return;
    re.set(scales.map((factor, i) => factor * data[i]));
    im.set(scales.map((factor, i) => factor * (data[n + i] ?? 0)));
  });
  return complexMatrix.normalizeColumns(refined);
}

export function eigenstructureOf(design: GainDesign): Eigenstructure {
  const { closed, poles } = design;
  const X = plainEigenvectors(design);
  const plain = { eigenvectors: X, ...poleSensitivity(X) };
  if (poles.length > PRECISE_ORDER) return plain;
  const isHarmless = plain.conditionNumber <= MAX_HARMLESS_CONDITION;
  if (isHarmless && eigenvectorResidual(closed.high, X, poles) <= WORTH_REFINING) return plain;
  const eigenvectors = refinedEigenvectors(design, X);
  return { eigenvectors, ...poleSensitivity(eigenvectors) };
}
