import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { scaleSides, shift } from '../../../linalg/matrix';
import { apply, applyToVector, diagonalOf, mapEntries } from '../../../linalg/operations';
import { transposeTimes } from '../../../linalg/product';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, RealMatrix } from '../../../linalg/types';
import { maxAbs, maximum, minimum, vectorOf } from '../../../linalg/vector';
import { fractions } from '../../../models/transfer-function';
import type { DynamicModel } from '../../../numerics/frequency/plant';
import { applyToComplex } from '../../../numerics/frequency/resolvent';
import { evaluatePolynomial } from '../../../numerics/polynomial';
import { checkAtMost, type Check } from '../../analysis';
import type { ModeSet } from './mode-set';

/**
 * The largest |P(λ)x| / (|P|(|λ|) |x|) for P(λ) = P₀ + λP₁ + ...; with `ownScales`, after each coordinate is scaled to
 * its own size. Tisseur, "Backward error and condition of polynomial eigenvalue problems", 2000.
 */
function backwardError(
  coefficients: RealMatrix[],
  poles: Complex[],
  shapes: complexMatrix.Dense,
  ownScales: boolean,
): number {
  const X = complexMatrix.from(shapes);
  const products = coefficients.map((A) => applyToComplex(A, X));
  const residuals = products.reduceRight((total, next) =>
    complexMatrix.add(complexMatrix.scaleColumns(total, poles), next),
  );
  const sizes = coefficients.map((A) => mapEntries(sparse.from(A), Math.abs));
  const diagonals = sizes.map(diagonalOf);
  const errors = poles.map((pole, j) => {
    const weighted = (parts: Float64Array[]): Float64Array =>
      parts.reduceRight((total, next) => total.map((value, i) => value * complex.abs(pole) + next[i]));
    const d = weighted(diagonals).map((size) => (ownScales && size > 0 ? 1 / Math.sqrt(size) : 1));
    const length = (A: complexMatrix.Dense, factors: Float64Array): number =>
      complexMatrix.frobeniusNorm(
        complexMatrix.mapParts(complexMatrix.column(complexMatrix.from(A), j), (part) =>
          scaleSides(factors, part, null),
        ),
      );
    const size = maxAbs(weighted(sizes.map((A) => applyToVector(A, d))).map((value, i) => value * d[i]));
    return (
      length(residuals, d) /
      (size *
        length(
          X,
          d.map((factor) => 1 / factor),
        ) || 1)
    );
  });
  return Math.max(0, maximum(errors));
}

function modeError(model: DynamicModel, { poles, shapes }: ModeSet): number {
  if (model.kind === 'second-order')
    return backwardError([model.K, model.C ?? sparse.empty(model.K.rows), model.M], poles, shapes!, true);
  if (model.kind === 'state-space') {
    return backwardError(
      [mapEntries(model.A, (value) => -value), model.E ?? sparse.identity(model.A.rows)],
      poles,
      shapes!,
      false,
    );
  }
  const denominators = fractions(model).flatMap((row) => row.map(({ den }) => den));
  const misfit = (den: number[], pole: Complex): number =>
    complex.abs(evaluatePolynomial(den, pole)) /
    (evaluatePolynomial(den.map(Math.abs), complex.of(complex.abs(pole))).re || 1);
  // Near a root at 0 every relative misfit is 1, so there the distance itself is the error.
  const top = maximum(poles.map(complex.abs)) || 1;
  const error = (den: number[], pole: Complex): number =>
    Math.min(misfit(den, pole), den.at(-1) === 0 ? complex.abs(pole) / top : Infinity);
  return maxAbs(vectorOf(poles.length, (k) => minimum(denominators.map((den) => error(den, poles[k])))));
}

export function checkModes(model: DynamicModel, set: ModeSet): Check[] {
  const checks = [
    checkAtMost(
      'Backward error',
      modeError(model, set),
      1e-8,
      'Each mode is exact for a model that differs from yours by at most this share.',
      'The model may mix very different scales; check its units.',
    ),
  ];
  if (set.normal && model.kind === 'second-order' && set.poles.every(({ re }) => re === 0)) {
    const X = complexMatrix.realPart(set.shapes!);
    const departure = maxAbs(shift(transposeTimes(X, apply(model.M, X)), -1).data);
    checks.push(
      checkAtMost(
        'Mass orthogonality',
        departure,
        1e-6,
        "The largest entry of Φ'MΦ - I: the shapes are distinct and mass-normalised.",
      ),
    );
  }
  return [...checks, ...(set.checks ?? [])];
}
