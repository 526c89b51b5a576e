/**
 * A sampled transfer function in states that rounding does not spoil.
 *
 * Quick sampling crowds the poles at z = 1. The companion form, whose states are zᵏu/den(z), then
 * loses about as many digits as den(1) is small. Here the states are φₖ(z)u/den(z), where φₖ is the
 * product of the first k factors z - pole, taken in real sections. The change of basis is done in
 * 32 digits, so it is the same model however roughly the poles are known. Fast factors come in
 * Leja's order, which keeps the basis well conditioned for poles that are far apart (Reichel,
 * "Newton interpolation at Leja points", 1990). A pole that only the rounding of the coefficients
 * keeps off the unit circle, as an integrator's, is put on it. O(n³) for the poles.
 */
import * as complex from '../../../linalg/complex';
import { blockDiagonal, identity, matrixOf } from '../../../linalg/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { indexOfMaximum } from '../../../linalg/vector';
import { realizeByColumns, type SharedDenominator } from '../../../models/controller-form';
import type { Model } from '../../../models/model';
import { standardForm, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import type { Polynomial } from '../../../numerics/polynomial';
import * as precise from '../../../numerics/precise/double-double';
import type { DoubleDouble } from '../../../numerics/precise/double-double';
import { resolveRoots } from '../../../numerics/roots/polynomial-roots';
import { gainOf, type FactoredForm } from '../roots/factored';

/** φₖ₊₁ = (z - centre) φₖ + coupling φₖ₋₁. A pair a ± ib is the two steps (a, 0) and (a, b²). */
interface RecurrenceStep {
  centre: number;
  coupling: number;
  isUndamped: boolean;
}

const isOnCircle = (pole: Complex): boolean => Math.abs(complex.abs(pole) - 1) <= 2 * EPSILON;

function stepsOf(pole: Complex): RecurrenceStep[] {
  const step = { centre: pole.re, coupling: 0, isUndamped: isOnCircle(pole) };
  return pole.im > 0 ? [step, { ...step, coupling: pole.im ** 2 }] : [step];
}

/**
 * Poles within this distance of z = 1 are slow. They come first, the slowest leading, as their
 * scales differ widely.
 */
const SLOW = 0.25;

/** After the slow poles, each next one has the largest product of distances to those before it. */
function orderedSteps(poles: readonly Complex[]): RecurrenceStep[] {
  const speed = (pole: Complex): number => complex.distance(pole, complex.of(1));
  const waiting = poles.filter(({ im }) => im >= 0).sort((a, b) => speed(a) - speed(b));
  const logDistances = waiting.map(() => 0);
  const steps: RecurrenceStep[] = [];
  while (waiting.length > 0) {
    const next = speed(waiting[0]) < SLOW ? 0 : indexOfMaximum(logDistances);
    const [pole] = waiting.splice(next, 1);
    logDistances.splice(next, 1);
    steps.push(...stepsOf(pole));
    waiting.forEach((other, k) => {
      logDistances[k] += Math.log(complex.distance(other, pole));
      if (pole.im > 0) logDistances[k] += Math.log(complex.distance(other, complex.conjugate(pole)));
    });
  }
  return steps;
}

/**
 * The undamped poles come first: the remainder of den by their factors is then its first
 * coefficients in the basis.
 */
function stepsThrough(poles: readonly Complex[]): RecurrenceStep[] {
  return [...orderedSteps(poles.filter(isOnCircle)), ...orderedSteps(poles.filter((pole) => !isOnCircle(pole)))];
}

const ZERO = precise.of(0);

/** z Σ cₖφₖ + constant, in the same basis. */
function hornerStep(c: readonly DoubleDouble[], steps: readonly RecurrenceStep[], constant: number): DoubleDouble[] {
  return Array.from({ length: c.length + 1 }, (_, k) => {
    let total = k === 0 ? precise.of(constant) : c[k - 1];
    if (k < c.length) total = precise.add(total, precise.scale(c[k], steps[k].centre));
    if (k + 1 < c.length) total = precise.subtract(total, precise.scale(c[k + 1], steps[k + 1].coupling));
    return total;
  });
}

/** The cₖ of p/divisor = Σ cₖφₖ, from k = 0. */
function expand(p: Polynomial, divisor: number, steps: readonly RecurrenceStep[]): DoubleDouble[] {
  let c: DoubleDouble[] = [];
  for (const coefficient of p) c = hornerStep(c, steps, coefficient);
  return c.map((value) => precise.divide(value, precise.of(divisor)));
}

/** The cₖ of gain Π(z - zero). */
function expandProduct(zeros: readonly Complex[], gain: number, steps: readonly RecurrenceStep[]): DoubleDouble[] {
  const plus = (c: DoubleDouble[], other: DoubleDouble[], factor: number): DoubleDouble[] =>
    c.map((value, k) => precise.add(value, precise.scale(other[k] ?? ZERO, factor)));
  const timesFactor = (c: DoubleDouble[], root: number): DoubleDouble[] => plus(hornerStep(c, steps, 0), c, -root);
  let c = [precise.of(gain)];
  for (const { re, im } of zeros) {
    if (im === 0) c = timesFactor(c, re);
    // A pair gives (z - re)² + im².
    else if (im > 0) c = plus(timesFactor(timesFactor(c, re), re), c, im * im);
  }
  return c;
}

/**
 * Each of `numerators` over φₙ + Σ dₖφₖ. The states run from φₙ₋₁ down to φ₀, as the companion
 * form's run from zⁿ⁻¹ down to 1.
 */
function realize(steps: readonly RecurrenceStep[], d: DoubleDouble[], numerators: DoubleDouble[][]): System {
  const n = steps.length;
  const through = numerators.map((c) => c[n] ?? ZERO);
  const recurrence = (i: number, j: number): number => {
    if (j === i - 1) return 1;
    if (j === i) return steps[n - 1 - i].centre;
    return j === i + 1 ? -steps[n - 1 - i].coupling : 0;
  };
  const output = (i: number, k: number): number =>
    precise.subtract(numerators[i][k] ?? ZERO, precise.multiply(through[i], d[k])).high;
  return {
    A: matrixOf(n, n, (i, j) => recurrence(i, j) - (i === 0 ? d[n - 1 - j].high : 0)),
    B: matrixOf(n, 1, (i) => Number(i === 0)),
    C: matrixOf(numerators.length, n, (i, j) => output(i, n - 1 - j)),
    D: matrixOf(numerators.length, 1, (i) => through[i].high),
  };
}

function realizeInSections({ den, nums }: SharedDenominator, steps: readonly RecurrenceStep[]): System {
  const d = expand(den, den[0], steps).map((value, k) => (steps[k]?.isUndamped ? ZERO : value));
  const numerators = nums.map((num) => expand(num, den[0], steps));
  return realize(steps, d, numerators);
}

/** A channel, sampled or not, from its poles and zeros, of which there are no more than poles. */
export function realizeFactored(form: FactoredForm, dt?: number): System {
  const slowestFirst = form.poles.filter(({ im }) => im >= 0).sort((a, b) => complex.abs(a) - complex.abs(b));
  const steps = dt ? orderedSteps(form.poles) : slowestFirst.flatMap(stepsOf);
  const remainder = steps.map(() => ZERO);
  return { ...realize(steps, remainder, [expandProduct(form.zeros, gainOf(form), steps)]), dt };
}

/** Row i holds zⁿ⁻¹⁻ⁱ in the basis. */
function powersInBasis(steps: readonly RecurrenceStep[]): Matrix {
  const n = steps.length;
  const powers = [[precise.of(1)]];
  while (powers.length < n) powers.push(hornerStep(powers.at(-1)!, steps, 0));
  return matrixOf(n, n, (i, j) => powers[n - 1 - i][n - 1 - j]?.high ?? 0);
}

/** Row i holds the coefficients of φₙ₋₁₋ᵢ. */
function basisInPowers(steps: readonly RecurrenceStep[]): Matrix {
  const n = steps.length;
  const basis = [[precise.of(1)]];
  for (const [k, { centre, coupling }] of steps.slice(0, -1).entries()) {
    const coefficient = (power: number): DoubleDouble => {
      const shifted = precise.subtract(basis[k][power - 1] ?? ZERO, precise.scale(basis[k][power] ?? ZERO, centre));
      return precise.add(shifted, precise.scale(basis[k - 1]?.[power] ?? ZERO, coupling));
    };
    basis.push(Array.from({ length: k + 2 }, (_, power) => coefficient(power)));
  }
  return matrixOf(n, n, (i, j) => basis[n - 1 - i][n - 1 - j]?.high ?? 0);
}

export interface WorkingForm {
  system: System;
  /** T, with x = Tξ for the states x of `standardForm` and the states ξ of `system`. */
  toStandard(): Matrix;
  /** T⁻¹, formed without an inversion. */
  fromStandard(): Matrix;
}

/**
 * The states to compute in: sections for a sampled transfer function, and else those of
 * `standardForm`. Not balanced.
 */
export function workingForm(model: Model): WorkingForm {
  if (model.kind !== 'transfer-function' || !model.dt) {
    const system = standardForm(model);
    const unchanged = (): Matrix => identity(system.A.rows);
    return { system, toStandard: unchanged, fromStandard: unchanged };
  }
  const bases: RecurrenceStep[][] = [];
  const matrices = realizeByColumns(fractions(model), (entries) => {
    bases.push(stepsThrough(resolveRoots(entries.den, true)));
    return realizeInSections(entries, bases.at(-1)!);
  });
  return {
    system: { ...matrices, dt: model.dt },
    toStandard: () => blockDiagonal(...bases.map(powersInBasis)),
    fromStandard: () => blockDiagonal(...bases.map(basisInPowers)),
  };
}
