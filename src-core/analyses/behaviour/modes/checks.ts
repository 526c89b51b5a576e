import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { shift } from '../../../linalg/matrix';
import { apply, diagonalOf, transposed } from '../../../linalg/operations';
import { transposeTimes } from '../../../linalg/product';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, ComplexVector, RealMatrix, SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, maxAbs, maximum, minimum, vectorOf } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { coefficientsOf } from '../../../methods/dynamics/modes/multiple-poles';
import { fractions } from '../../../models/transfer-function';
import { evaluatePolynomial } from '../../../numerics/polynomial';
import { checkAtMost, type Check } from '../../analysis';
import type { ModesFields } from './analysis';

/** Adds factor A x and |factor A| d to the triples in `sums`. `rows` is A', and `given` holds triples of x and d. */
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

function invertRoots(sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) sizes[i] = sizes[i] > 0 ? 1 / Math.sqrt(sizes[i]) : 1;
}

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
 * The largest |P(λ)x| / (|P|(|λ|) |x|) for P(λ) = P₀ + λP₁ + ...; with `ownScales`, after each coordinate is scaled to
 * its own size. Tisseur, "Backward error and condition of polynomial eigenvalue problems", 2000.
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

function modeError(model: DynamicModel, { poles, shapes }: ModesFields): number {
  if (model.kind !== 'transfer-function')
    return backwardError(coefficientsOf(model), poles, shapes!, model.kind === 'second-order');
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

/** Each frequency ω and damping ratio ζ must give its pole back, as s = ω(-ζ + i√(1 - ζ²)); and ω = 0 a rigid-body mode. */
function tableError({ poles, naturalFrequencies, dampingRatios, rigidBodyModes }: ModesFields, dt?: number): number {
  const errors = poles.map((pole, k) => {
    const frequency = naturalFrequencies[k];
    const s = dt ? complex.scale(complex.log(pole), 1 / dt) : pole;
    if (pole.im < 0) return 1;
    if (frequency === 0 || frequency === Infinity) return Number(complex.abs(s) !== frequency);
    return Math.max(Math.abs(s.re / frequency + dampingRatios[k]), Math.abs(complex.abs(s) / frequency - 1));
  });
  const atRest = naturalFrequencies.filter((frequency) => frequency === 0).length;
  return maximum([Math.abs((rigidBodyModes ?? atRest) - atRest), ...errors]);
}

export function checkModes(model: DynamicModel, fields: ModesFields, dt?: number): Check[] {
  const { poles, shapes, normalization } = fields;
  const lengths = normalization === 'length' ? complexMatrix.columnNorms(complexMatrix.from(shapes!)) : [];
  const misstatement = maximum([tableError(fields, dt), ...Array.from(lengths, (length) => Math.abs(length - 1))]);
  const checks = [
    checkAtMost(
      'Backward error',
      Math.max(modeError(model, fields), misstatement),
      1e-8,
      'Each mode, with its stated frequency and damping, is exact for a model that differs from yours by at most this share.',
      'The model may mix very different scales; check its units.',
    ),
  ];
  if (normalization === 'mass' && model.kind === 'second-order' && poles.every(({ re }) => re === 0)) {
    const X = complexMatrix.realPart(shapes!);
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
  return checks;
}
