/**
 * Tests what each method of reduction claims beyond its errors. Each measure is relative, and 0 for
 * a right answer.
 */
import { unlessRefused } from '../../../base/attempt';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { frobeniusNorm, fromColumns, zeros } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { dot, indices, maximum, minimum, norm, sum } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { fractions, type Polynomials } from '../../../models/transfer-function';
import { pairByDistance } from '../../../numerics/assignment';
import { evaluatePolynomial, sizeOfTerms } from '../../../numerics/polynomial';
import { hessenbergEvaluator } from '../../dynamics/frequency/condensed-forms';
import { valueAt, type Evaluator } from '../../dynamics/frequency/evaluator';
import { squaredHankelSum } from '../../dynamics/norms/gramians';
import { dcPoint, distanceFromDc } from '../../dynamics/roots/poles';
import { poleResidueForm } from '../interpolation-step';
import type { StableSplit } from '../stable-split';
import type { PublishedModel } from './stated-errors';

/** Beyond this order, solving for both Gramians again would add a tenth to the time. */
const MAX_SOLVED_AGAIN = 100;

/** The trace of the Gramians' product, which is the sum of the squared Hankel values. */
function gramianTrace({ stable, schur, balancing }: StableSplit): { value: number; rounding: number } {
  if (stable.A.rows <= MAX_SOLVED_AGAIN) return squaredHankelSum(stable, schur);
  const { observabilityFactor, controllabilityFactor } = balancing();
  return { value: frobeniusNorm(transposeTimes(observabilityFactor, controllabilityFactor)) ** 2, rounding: 0 };
}

/** How far the Hankel values are from their sum of squares, from falling, and from the bound that is stated. */
export function hankelMisfit(values: Float64Array, errorBound: number, split: StableSplit, kept: number): number {
  const isFalling = values.every((value, k) => value >= (values[k + 1] ?? 0));
  if (values.length !== split.stable.A.rows || !isFalling) return Infinity;
  const trace = unlessRefused(() => gramianTrace(split));
  if (!trace) return Infinity;
  const squares = dot(values, values);
  const excess = Math.abs(squares - trace.value) - trace.rounding - split.noise() ** 2;
  const tail = 2 * sum(values.subarray(kept));
  return Math.max(excess > 0 ? excess / squares : 0, errorBound === tail ? 0 : Math.abs(errorBound / tail - 1));
}

/**
 * The relative difference of Π(s - pole) for the kept poles and their partners, which a multiple
 * pole's scatter leaves alone.
 */
export function poleDrift(kept: readonly Complex[], all: readonly Complex[], dt?: number): number {
  if (kept.length > all.length) return Infinity;
  const partners = Array.from(pairByDistance(kept, all), (k) => all[k]);
  const drifts = partners.map((pole) => {
    // A point beside this pole, on the unstable side.
    const s = complex.of(dcPoint(dt).re + distanceFromDc(pole, dt), pole.im);
    const factors = kept.map((own, k) => complex.divide(complex.subtract(s, own), complex.subtract(s, partners[k])));
    return complex.distance(factors.reduce(complex.multiply, complex.of(1)), complex.of(1));
  });
  return maximum([0, ...drifts]);
}

/** Points on a circle, at a quarter of the way to the next pole: the mean over them errs by 4⁻¹². */
const CIRCLE = indices(12).map((k) => complex.polar(0.25, (2 * Math.PI * (k + 0.3)) / 12));

/** The kept modes that are tested, the first ones. Each costs twelve solves with both models. */
const MAX_CIRCLES = 8;

/** The residue of the difference of two responses inside a circle, relative to the size of the first on it. */
function residueOfDifference(
  full: Evaluator,
  small: Evaluator,
  outputs: number,
  centre: Complex,
  radius: number,
): number {
  let residue = complexMatrix.zeros(outputs, 1);
  let size = 0;
  for (const offset of CIRCLE) {
    const s = complex.add(centre, complex.scale(offset, radius));
    const y = valueAt(full, s);
    const difference = complexMatrix.subtract(y, valueAt(small, s));
    residue = complexMatrix.add(residue, complexMatrix.scale(difference, offset));
    size += complex.abs(offset) * complexMatrix.frobeniusNorm(y);
  }
  return size === 0 ? 0 : complexMatrix.frobeniusNorm(residue) / size;
}

/**
 * From x0, the two free responses must hold each kept mode alike: their difference has no residue
 * at a kept pole.
 */
export function freeResponseMisfit(
  split: StableSplit,
  reduced: PublishedModel,
  given: Float64Array,
  carried: Float64Array,
): number {
  const stablePoles = split.schur.values;
  const keptStable = reduced.schur.values;
  if (carried.length !== reduced.whole.A.rows || keptStable.length > stablePoles.length) return Infinity;
  const outputs = split.whole.C.rows;
  const freeResponse = (system: System, x: Matrix): Evaluator =>
    hessenbergEvaluator({ ...system, B: x, D: zeros(outputs, 1) });
  const full = freeResponse(split.whole, split.inWholeStates(fromColumns([given])));
  const small = freeResponse(reduced.whole, fromColumns([carried], carried.length));

  const partners = pairByDistance(keptStable, stablePoles);
  const dropped = stablePoles.filter((_, k) => !partners.includes(k));
  const kept = [...split.unstablePoles, ...keptStable].filter(({ im }) => im >= 0);
  const largestPole = maximum([...stablePoles, ...split.unstablePoles].map(complex.abs)) || 1;
  const misfits = kept.slice(0, MAX_CIRCLES).map((pole) => {
    const clearance = minimum([largestPole, ...dropped.map((other) => complex.distance(pole, other))]);
    return residueOfDifference(full, small, outputs, pole, clearance);
  });
  return maximum([0, ...misfits]);
}

/** A minimum of the H2 error matches the model at each mirrored pole, along the residue's direction. */
export function optimalityDefect(split: StableSplit, reduced: PublishedModel): number {
  const { poles, inputs } = poleResidueForm(reduced.stable);
  const defects = poles.map((pole, k) => {
    const direction = complexMatrix.transpose(complexMatrix.block(inputs, k, k + 1));
    const along = (evaluate: Evaluator): complexMatrix.Dense =>
      complexMatrix.multiply(valueAt(evaluate, complex.scale(pole, -1)), direction);
    const wanted = along(split.evaluate());
    const miss = twoNorm(complexMatrix.subtract(wanted, along(reduced.evaluate)));
    return miss <= split.noise() * twoNorm(direction) ? 0 : miss / twoNorm(wanted);
  });
  return maximum([0, ...defects]);
}

/**
 * How far num/den + D is from the reduced model at its mirrored poles, beyond the rounding of the
 * coefficients.
 */
export function fractionMisfit(num: Polynomials, den: number[], reduced: PublishedModel): number {
  const entries = fractions({ num, den });
  const misfits = reduced.schur.values.map((pole) => {
    const s = complex.scale(pole, -1);
    const bottom = evaluatePolynomial(den, s);
    const fraction = complexMatrix.matrixOf(entries.length, entries[0].length, (i, j) =>
      complex.divide(evaluatePolynomial(entries[i][j].num, s), bottom),
    );
    const G = complexMatrix.subtract(valueAt(reduced.evaluate, s), reduced.stable.D);
    const size = complexMatrix.frobeniusNorm(G);
    const terms = norm(entries.flat().map((entry) => sizeOfTerms(entry.num, s))) + size * sizeOfTerms(den, s);
    const rounding = (den.length * EPSILON * terms) / complex.abs(bottom);
    return Math.max(0, complexMatrix.frobeniusNorm(complexMatrix.subtract(fraction, G)) - rounding) / (size || 1);
  });
  return maximum([0, ...misfits]);
}
