/**
 * A sampled transfer function in states that rounding does not spoil.
 *
 * Quick sampling crowds the poles at z = 1. The companion form, whose states are zᵏu/den(z), then loses about as many
 * digits as den(1) is small. Here the states are φₖ(z)u/den(z), where φₖ is the product of the first k factors
 * z - pole, taken in real sections. The change of basis is done in 32 digits, so it is the same model however roughly
 * the poles are known. The factors come in Leja's order, which keeps the basis well conditioned for poles that are far
 * apart (Reichel, "Newton interpolation at Leja points", 1990). O(n³) for the poles.
 */
import * as complex from '../linalg/complex';
import { blockDiagonal, identity, matrixOf } from '../linalg/matrix';
import type { Complex, Matrix } from '../linalg/types';
import { indexOfMaximum } from '../linalg/vector';
import type { Model } from '../models/model';
import { standardForm, type System } from '../models/system';
import { realizeByColumns, type SharedDenominator } from '../models/to-state-space';
import * as precise from './double-double';
import type { DoubleDouble } from './double-double';
import { polynomialRoots, type Polynomial } from './polynomial';

/** φₖ₊₁ = (z - centre) φₖ + coupling φₖ₋₁. A pair a ± ib is the two steps (a, 0) and (a, b²). */
interface Step {
  centre: number;
  coupling: number;
}

/** Each next pole is the one with the largest product of distances to those before it. */
function stepsThrough(poles: readonly Complex[]): Step[] {
  const waiting = poles.filter(({ im }) => im >= 0);
  const logDistances = waiting.map((pole) => -complex.distance(pole, complex.of(1)));
  const steps: Step[] = [];
  while (waiting.length > 0) {
    const next = Math.max(0, indexOfMaximum(logDistances));
    const [pole] = waiting.splice(next, 1);
    logDistances.splice(next, 1);
    if (steps.length === 0) logDistances.fill(0);
    steps.push({ centre: pole.re, coupling: 0 });
    if (pole.im > 0) steps.push({ centre: pole.re, coupling: pole.im ** 2 });
    waiting.forEach((other, k) => {
      logDistances[k] += Math.log(complex.distance(other, pole));
      if (pole.im > 0) logDistances[k] += Math.log(complex.distance(other, complex.conjugate(pole)));
    });
  }
  return steps;
}

const ZERO = precise.of(0);

/** z Σ cₖφₖ + constant, in the same basis. */
function hornerStep(c: readonly DoubleDouble[], steps: readonly Step[], constant: number): DoubleDouble[] {
  return Array.from({ length: c.length + 1 }, (_, k) => {
    let total = k === 0 ? precise.of(constant) : c[k - 1];
    if (k < c.length) total = precise.add(total, precise.scale(c[k], steps[k].centre));
    if (k + 1 < c.length) total = precise.subtract(total, precise.scale(c[k + 1], steps[k + 1].coupling));
    return total;
  });
}

/** The cₖ of p/divisor = Σ cₖφₖ, from k = 0. */
function expand(p: Polynomial, divisor: number, steps: readonly Step[]): DoubleDouble[] {
  return p
    .reduce<DoubleDouble[]>((c, coefficient) => hornerStep(c, steps, coefficient), [])
    .map((value) => precise.divide(value, precise.of(divisor)));
}

/** The states run from φₙ₋₁ down to φ₀, as the companion form's run from zⁿ⁻¹ down to 1. */
function realizeInSections({ den, nums }: SharedDenominator, steps: readonly Step[]): Omit<System, 'dt'> {
  const n = steps.length;
  const d = expand(den, den[0], steps);
  const numerators = nums.map((num) => expand(num, den[0], steps));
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
    C: matrixOf(nums.length, n, (i, j) => output(i, n - 1 - j)),
    D: matrixOf(nums.length, 1, (i) => through[i].high),
  };
}

/** Row i holds zⁿ⁻¹⁻ⁱ in the basis. */
function powersInBasis(steps: readonly Step[]): Matrix {
  const n = steps.length;
  const powers = [[precise.of(1)]];
  while (powers.length < n) powers.push(hornerStep(powers.at(-1)!, steps, 0));
  return matrixOf(n, n, (i, j) => powers[n - 1 - i][n - 1 - j]?.high ?? 0);
}

/** Row i holds the coefficients of φₙ₋₁₋ᵢ. */
function basisInPowers(steps: readonly Step[]): Matrix {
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

/** The states to compute in: sections for a sampled transfer function, and else those of `standardForm`. Not balanced. */
export function workingForm(model: Model): WorkingForm {
  if (model.kind !== 'transfer-function' || !model.dt) {
    const system = standardForm(model);
    const unchanged = (): Matrix => identity(system.A.rows);
    return { system, toStandard: unchanged, fromStandard: unchanged };
  }
  const bases: Step[][] = [];
  const matrices = realizeByColumns(model, (entries) => {
    bases.push(stepsThrough(polynomialRoots(entries.den)));
    return realizeInSections(entries, bases.at(-1)!);
  });
  return {
    system: { ...matrices, dt: model.dt },
    toStandard: () => blockDiagonal(...bases.map(powersInBasis)),
    fromStandard: () => blockDiagonal(...bases.map(basisInPowers)),
  };
}
