/** The evidence for what each method of reduction claims beyond its errors. */
import { unlessRefused } from '../../../base/attempt';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { frobeniusNorm, fromColumns, zeros } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { dot, indices, maximum, minimum, norm, sum } from '../../../linalg/vector';
import { hessenbergEvaluator } from '../../../methods/dynamics/frequency/condensed-forms';
import { valueAt, type Evaluator } from '../../../methods/dynamics/frequency/evaluator';
import { squaredHankelSum } from '../../../methods/dynamics/norms/gramians';
import { residuesOf } from '../../../methods/reduction/interpolation-step';
import type { Parts } from '../../../methods/reduction/stable-split';
import type { System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { pairByDistance } from '../../../numerics/assignment';
import { evaluatePolynomial } from '../../../numerics/polynomial';
import { checkAtMost, type Check } from '../../analysis';
import type { Reduced } from './checks';
import type { Options } from './options';
import type { ReduceFields } from './present';

/** A tenth of the third digit. */
const AGREEMENT = 1e-4;

/** Beyond this order, solving for both Gramians again would add a tenth to the time. */
const MAX_SOLVED_AGAIN = 100;

/** The trace of the Gramians' product, which is the sum of the squared Hankel values. */
function gramianTrace({ stable, schur, factors }: Parts): { value: number; rounding: number } {
  if (stable.A.rows <= MAX_SOLVED_AGAIN) return squaredHankelSum(stable, schur);
  return {
    value: frobeniusNorm(transposeTimes(factors().observabilityFactor, factors().controllabilityFactor)) ** 2,
    rounding: 0,
  };
}

/** How far the Hankel values are from their sum of squares, from falling, and from the bound that is stated. */
function hankelMisfit(values: Float64Array, errorBound: number, parts: Parts, kept: number): number {
  const isFalling = values.every((value, k) => value >= (values[k + 1] ?? 0));
  if (values.length !== parts.stable.A.rows || !isFalling) return Infinity;
  const trace = unlessRefused(() => gramianTrace(parts));
  if (!trace) return Infinity;
  const squares = dot(values, values);
  const excess = Math.abs(squares - trace.value) - trace.rounding - parts.noise() ** 2;
  const tail = 2 * sum(values.subarray(kept));
  return Math.max(excess > 0 ? excess / squares : 0, errorBound === tail ? 0 : Math.abs(errorBound / tail - 1));
}

function balancingChecks(values: Float64Array, fields: ReduceFields, parts: Parts, reduced: Reduced): Check[] {
  const { errorBound = NaN, hinfError } = fields;
  const kept = reduced.stable.A.rows;
  return [
    checkAtMost(
      'Hankel values',
      hankelMisfit(values, errorBound, parts, kept),
      AGREEMENT,
      'The squares of the Hankel values sum to the trace of the product of the Gramians, and the bound is twice the sum of the dropped ones, to this share.',
    ),
    checkAtMost(
      'Error within its bound',
      hinfError,
      1.001 * errorBound + parts.noise(),
      'Theory bounds the H∞ error by twice the sum of the dropped Hankel values.',
      'Rounding dominates at this order.',
    ),
    checkAtMost(
      'Error above its floor',
      values[kept] ?? 0,
      1.001 * hinfError + parts.noise(),
      'The first dropped Hankel value, which no model of this order can beat, must not exceed the stated H∞ error.',
      'Rounding dominates at this order.',
    ),
  ];
}

/** The relative difference of Π(s - pole) for the kept poles and their partners, which a multiple pole's scatter leaves alone. */
function poleDrift(kept: readonly Complex[], all: readonly Complex[], dt?: number): number {
  if (kept.length > all.length) return Infinity;
  const partners = Array.from(pairByDistance(kept, all), (k) => all[k]);
  const origin = complex.of(dt ? 1 : 0);
  const drifts = partners.map((pole) => {
    const s = complex.of(origin.re + complex.distance(pole, origin), pole.im);
    const ratio = kept.reduce(
      (product, own, k) =>
        complex.multiply(product, complex.divide(complex.subtract(s, own), complex.subtract(s, partners[k]))),
      complex.of(1),
    );
    return complex.distance(ratio, complex.of(1));
  });
  return maximum([0, ...drifts]);
}

/** Points on a circle, at a quarter of the way to the next pole: the mean over them errs by 4⁻¹². */
const CIRCLE = indices(12).map((k) => complex.polar(0.25, (2 * Math.PI * (k + 0.3)) / 12));
const MAX_CIRCLES = 8;

/** From x0, the two free responses must hold each kept mode alike: their difference has no residue at a kept pole. */
function freeResponseMisfit(parts: Parts, reduced: Reduced, given: Float64Array, carried: Float64Array): number {
  if (carried.length !== reduced.whole.A.rows) return Infinity;
  const freeResponse = (system: System, x: Matrix): Evaluator =>
    hessenbergEvaluator({ ...system, B: x, D: zeros(system.C.rows, 1) });
  const full = freeResponse(parts.whole, parts.inWholeStates(fromColumns([given])));
  const small = freeResponse(reduced.whole, fromColumns([carried], carried.length));
  const own = reduced.schur.values;
  if (own.length > parts.schur.values.length) return Infinity;
  const partners = pairByDistance(own, parts.schur.values);
  const dropped = parts.schur.values.filter((_, k) => !partners.includes(k));
  const kept = [...parts.unstablePoles, ...own].filter(({ im }) => im >= 0);
  const reach = maximum([...parts.schur.values, ...parts.unstablePoles].map(complex.abs)) || 1;
  const misfits = kept.slice(0, MAX_CIRCLES).map((pole) => {
    const radius = minimum([reach, ...dropped.map((other) => complex.distance(pole, other))]);
    let residue = complexMatrix.zeros(parts.whole.C.rows, 1);
    let size = 0;
    for (const offset of CIRCLE) {
      const s = complex.add(pole, complex.scale(offset, radius));
      const y = valueAt(full, s);
      residue = complexMatrix.add(residue, complexMatrix.scale(complexMatrix.subtract(y, valueAt(small, s)), offset));
      size += complex.abs(offset) * complexMatrix.frobeniusNorm(y);
    }
    return size === 0 ? 0 : complexMatrix.frobeniusNorm(residue) / size;
  });
  return maximum([0, ...misfits]);
}

function modalChecks(fields: ReduceFields, parts: Parts, reduced: Reduced, { x0 }: Options): Check[] {
  const checks = [
    checkAtMost(
      'Kept poles',
      poleDrift(reduced.schur.values, parts.schur.values, parts.stable.dt),
      1e-5,
      "The reduced model's poles differ by this share from poles of the model.",
    ),
  ];
  if (!x0) return checks;
  return [
    ...checks,
    checkAtMost(
      'Initial state',
      fields.x0 ? freeResponseMisfit(parts, reduced, x0, fields.x0) : Infinity,
      AGREEMENT,
      'From the two initial states, the kept modes differ by this share of the free response.',
    ),
  ];
}

/** A minimum of the H2 error matches the model at each mirrored pole, along the residue's direction. */
function optimalityDefect(parts: Parts, reduced: Reduced): number {
  const { poles, inputs } = residuesOf(reduced.stable);
  const defects = poles.map((pole, k) => {
    const direction = complexMatrix.transpose(complexMatrix.block(inputs, k, k + 1));
    const along = (evaluate: Evaluator): complexMatrix.Dense =>
      complexMatrix.multiply(valueAt(evaluate, complex.scale(pole, -1)), direction);
    const wanted = along(parts.evaluate());
    const miss = twoNorm(complexMatrix.subtract(wanted, along(reduced.evaluate)));
    return miss <= parts.noise() * twoNorm(direction) ? 0 : miss / twoNorm(wanted);
  });
  return maximum([0, ...defects]);
}

/** How far num/den + D is from the reduced model at its mirrored poles, beyond the rounding of the coefficients. */
function fractionMisfit(num: NonNullable<ReduceFields['num']>, den: number[], reduced: Reduced): number {
  const entries = fractions({ num, den });
  const misfits = reduced.schur.values.map((pole) => {
    const s = complex.scale(pole, -1);
    const termsOf = (p: number[]): number => evaluatePolynomial(p.map(Math.abs), complex.of(complex.abs(s))).re;
    const bottom = evaluatePolynomial(den, s);
    const fraction = complexMatrix.matrixOf(entries.length, entries[0].length, (i, j) =>
      complex.divide(evaluatePolynomial(entries[i][j].num, s), bottom),
    );
    const G = complexMatrix.subtract(valueAt(reduced.evaluate, s), reduced.stable.D);
    const size = complexMatrix.frobeniusNorm(G);
    const terms = norm(entries.flat().map((entry) => termsOf(entry.num))) + size * termsOf(den);
    const rounding = (den.length * EPSILON * terms) / complex.abs(bottom);
    return Math.max(0, complexMatrix.frobeniusNorm(complexMatrix.subtract(fraction, G)) - rounding) / (size || 1);
  });
  return maximum([0, ...misfits]);
}

export function methodChecks(fields: ReduceFields, parts: Parts, reduced: Reduced, options: Options): Check[] {
  const { method, hankelSingularValues, converged, num, den } = fields;
  if (hankelSingularValues) return balancingChecks(hankelSingularValues, fields, parts, reduced);
  if (method.startsWith('modal')) return modalChecks(fields, parts, reduced, options);
  const checks: Check[] = [];
  // An iteration that did not converge claims no minimum, and has said so in a warning.
  if (converged) {
    checks.push(
      checkAtMost(
        'Optimality',
        optimalityDefect(parts, reduced),
        1e-5,
        'A minimum of the H2 error matches the model at its own mirrored poles; this is the relative miss.',
        'Allow more steps, or choose another order.',
      ),
    );
  }
  if (num && den) {
    checks.push(
      checkAtMost(
        'Fraction',
        fractionMisfit(num, den, reduced),
        AGREEMENT,
        'The numerators over the denominator differ by this share from the reduced model.',
      ),
    );
  }
  return checks;
}
