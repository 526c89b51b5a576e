/** How far a model must be changed for stated modes to be exactly its own. O(entries) a mode. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { diagonalOf, transposed } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, ComplexVector, RealMatrix, SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, maxAbs, maximum, minimum } from '../../../linalg/vector';
import { fractions, type TransferFunctionModel } from '../../../models/transfer-function';
import { evaluatePolynomial, sizeOfTerms } from '../../../numerics/polynomial';
import type { DynamicModel } from '../dynamic-model';
import { coefficientsOf } from './multiple-poles';

/**
 * Adds factor A x and |factor A| d to the triples in `sums`. `rows` is A', and `given` holds
 * triples of x and d.
 */
function addImages(sums: Float64Array, rows: SparseMatrix, factor: Complex, given: Float64Array): void {
  const { cols, columnStarts, rowIndices, values } = rows;
  const modulus = complex.abs(factor);
  for (let i = 0, k = 0; i < cols; i++) {
    let re = 0;
    let im = 0;
    let size = 0;
    for (const end = columnStarts[i + 1]; k < end; k++) {
      const at = 3 * rowIndices[k];
      re += values[k] * given[at];
      im += values[k] * given[at + 1];
      size += Math.abs(values[k]) * given[at + 2];
    }
    sums[3 * i] += factor.re * re - factor.im * im;
    sums[3 * i + 1] += factor.re * im + factor.im * re;
    sums[3 * i + 2] += modulus * size;
  }
}

function interleave(triples: Float64Array, { re, im }: ComplexVector, d: Float64Array): void {
  for (let i = 0; i < d.length; i++) {
    triples[3 * i] = re[i];
    triples[3 * i + 1] = im[i];
    triples[3 * i + 2] = d[i];
  }
}

/** Turns each size into the scale 1/√size of its coordinate, in place. */
function invertRoots(sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) sizes[i] = sizes[i] > 0 ? 1 / Math.sqrt(sizes[i]) : 1;
}

/** The backward error of one mode, from the triples that `addImages` has summed. */
function scaledResidual(sums: Float64Array, { re, im }: ComplexVector, d: Float64Array): number {
  let residual = 0;
  let size = 0;
  let length = 0;
  for (let i = 0; i < d.length; i++) {
    const square = d[i] * d[i];
    residual += square * (sums[3 * i] * sums[3 * i] + sums[3 * i + 1] * sums[3 * i + 1]);
    size = Math.max(size, d[i] * sums[3 * i + 2]);
    length += (re[i] * re[i] + im[i] * im[i]) / square;
  }
  return Math.sqrt(residual) / (size * Math.sqrt(length) || 1);
}

/**
 * The largest |P(λ)x| / (|P|(|λ|) |x|) for P(λ) = P₀ + λP₁ + ...; with `ownScales`, after each
 * coordinate is scaled to its own size. Tisseur, "Backward error and condition of polynomial
 * eigenvalue problems", 2000.
 */
function backwardError(
  coefficients: RealMatrix[],
  poles: Complex[],
  shapes: complexMatrix.Dense,
  ownScales: boolean,
): number {
  const n = shapes.rows;
  const terms = coefficients.map((A) => transposed(sparse.from(A)));
  const diagonals = terms.map((term) => diagonalOf(term).map(Math.abs));
  // For each row, side by side for the cache's sake: the two parts of P(λ)x, and |P|(|λ|) d.
  const sums = new Float64Array(3 * n);
  const given = new Float64Array(3 * n);
  const d = new Float64Array(n);
  const X = complexMatrix.from(shapes);
  const errors = poles.map((pole, mode) => {
    const { re, im } = complexMatrix.column(X, mode);
    d.fill(0);
    if (ownScales) diagonals.forEach((diagonal, power) => addScaledInPlace(d, complex.abs(pole) ** power, diagonal));
    invertRoots(d);
    interleave(given, { re, im }, d);
    sums.fill(0);
    let factor = complex.of(1);
    for (const term of terms) {
      if (term.values.length > 0) addImages(sums, term, factor, given);
      factor = complex.multiply(factor, pole);
    }
    return scaledResidual(sums, { re, im }, d);
  });
  return Math.max(0, maximum(errors));
}

/** The worst pole's relative misfit in the denominator that it fits best. */
function denominatorError(model: TransferFunctionModel, poles: Complex[]): number {
  const denominators = fractions(model).flatMap((row) => row.map(({ den }) => den));
  const largestPole = maximum(poles.map(complex.abs)) || 1;
  const error = (den: number[], pole: Complex): number => {
    const misfit = complex.abs(evaluatePolynomial(den, pole)) / (sizeOfTerms(den, pole) || 1);
    // Near a root at 0 every relative misfit is 1, so there the distance itself is the error.
    return den.at(-1) === 0 ? Math.min(misfit, complex.abs(pole) / largestPole) : misfit;
  };
  return maxAbs(poles.map((pole) => minimum(denominators.map((den) => error(den, pole)))));
}

/** The largest relative backward error of any mode. Only a transfer function's modes come without `shapes`. */
export function modeBackwardError(model: DynamicModel, poles: Complex[], shapes?: complexMatrix.Dense): number {
  if (model.kind === 'transfer-function') return denominatorError(model, poles);
  return backwardError(coefficientsOf(model), poles, shapes!, model.kind === 'second-order');
}
