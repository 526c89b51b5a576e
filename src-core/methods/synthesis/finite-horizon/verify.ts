/**
 * A second opinion on a gain schedule or a covariance history: some of its times are solved again
 * by doubling, and compared. Each difference is a share that the units of the states do not change.
 */
import type { Random } from '../../../base/random';
import {
  column,
  columnRange,
  diagonal,
  entry,
  frobeniusNorm,
  identity,
  matrixOf,
  row,
  scaleSides,
  subtract,
  transpose,
} from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { randomMatrix } from '../../../linalg/random-matrix';
import type { Matrix } from '../../../linalg/types';
import { dot, indices, maxAbs, maximum, norm, reciprocals, sortedIndices, vectorOf } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/equations/regulator';
import { transposedFilterGain, type CovarianceHistory } from './covariance';
import { solveByDoublingAt } from './doubling';
import { hamiltonian, steadyProblem, symplecticProduct, type BackwardStep } from './problem';
import type { ScaledHorizon } from './scaling';
import { costFrom, type GainSchedule, type ScheduleRequest } from './schedule';

export interface HorizonErrors {
  /** How many of the times were solved again. */
  testedTimes: number;
  costError: number;
  gainError: number;
  /** With an initial state: of the states, the inputs and the cost. */
  motionError?: number;
}

/** No state counts as smaller than this share of the whole, in balanced states. */
const MIN_SHARE = 0.1;
/** Above this order, only the two ends of the list are tested. */
const SMALL_ORDER = 20;
/** The times tested up to that order. */
const MAX_TESTED_TIMES = 7;

/** What doubling gives for one place in the list of times, in the working states. */
interface Reference {
  place: number;
  P: Matrix;
  K: Matrix;
}

const relative = (gap: number, size: number): number => (gap === 0 ? 0 : gap / size);

/** Places in the list, spread from the least time to go to the most. */
function testedPlaces(timesToGo: Float64Array, order: number): number[] {
  const rising = sortedIndices(timesToGo);
  const count = Math.min(rising.length, order <= SMALL_ORDER ? MAX_TESTED_TIMES : 2);
  const last = rising.length - 1;
  return indices(count).map((k) => rising[Math.round((k * last) / Math.max(1, count - 1))]);
}

/** How large each of the model's states is for a unit vector in the balanced states. */
function stateUnits(scaled: ScaledHorizon): Float64Array {
  const states = scaled.modelStates(identity(scaled.problem.A.rows));
  return vectorOf(states.rows, (i) => norm(row(states, i)));
}

/** The same for the costates, which are the units of a gain's columns. */
function costateUnits(scaled: ScaledHorizon): Float64Array {
  const gains = scaled.modelGain(identity(scaled.problem.A.rows));
  return vectorOf(gains.cols, (j) => norm(column(gains, j)));
}

/** Entry by entry, against the roots of the two diagonal entries. */
function costError(scaled: ScaledHorizon, units: Float64Array, published: Matrix, P: Matrix): number {
  const expected = scaled.modelCost(P);
  const least = MIN_SHARE * Math.sqrt(frobeniusNorm(P));
  const sizes = diagonal(expected).map((value, i) => Math.max(Math.sqrt(Math.abs(value)), least * units[i]));
  const gaps = subtract(published, expected);
  const shares = matrixOf(P.rows, P.cols, (i, j) => relative(Math.abs(entry(gaps, i, j)), sizes[i] * sizes[j]));
  return maximum(shares.data);
}

/** Row by row, against the largest that the row gets at the tested times. */
function gainError(scaled: ScaledHorizon, units: Float64Array, published: Matrix[], references: Reference[]): number {
  const weights = reciprocals(units);
  const gains = references.map(({ K }) => K);
  const gaps = references.map(({ place, K }) =>
    scaleSides(null, subtract(published[place], scaled.modelGain(K)), weights),
  );
  const largestRow = (matrices: Matrix[], i: number): number => maximum(matrices.map((K) => norm(row(K, i))));
  return maximum(indices(gains[0].rows).map((i) => relative(largestRow(gaps, i), largestRow(gains, i))));
}

function compare(
  scaled: ScaledHorizon,
  published: { P: Matrix[]; K: Matrix[] },
  references: Reference[],
): HorizonErrors {
  const units = costateUnits(scaled);
  return {
    testedTimes: references.length,
    costError: maximum(references.map(({ place, P }) => costError(scaled, units, published.P[place], P))),
    gainError: gainError(scaled, units, published.K, references),
  };
}

/** The optimal state at each time to go of the table, from `start` at the largest. */
function optimalStates(solved: Map<number, BackwardStep>, start: Matrix): Map<number, Matrix> {
  const states = new Map<number, Matrix>();
  let state = start;
  for (const [time, { transition }] of [...solved].reverse()) {
    states.set(time, state);
    state = multiply(transition, state);
  }
  return states;
}

/** `start` is the first state and `firstP` its cost matrix. Each error counts against the largest state. */
function motionError(
  scaled: ScaledHorizon,
  { x, u, cost }: GainSchedule,
  references: (Reference & { state: Matrix })[],
  start: Matrix,
  firstP: Matrix,
): number {
  if (!x || !u || cost === undefined) return Infinity;
  const units = stateUnits(scaled);
  const largest = maximum([start, ...references.map(({ state }) => state)].map(frobeniusNorm));
  const stateErrors = references.map(({ place, state }) => {
    const gaps = scaled.modelStates(state).data.map((value, i) => (entry(x, place, i) - value) / units[i]);
    return relative(maxAbs(gaps), largest);
  });
  const inputErrors = indices(u.cols).map((i) => {
    const gaps = references.map(({ place, K, state }) => entry(u, place, i) + dot(row(K, i), state.data));
    const largestGain = maximum(references.map(({ K }) => norm(row(K, i))));
    return relative(maxAbs(gaps), largest * largestGain);
  });
  const expectedCost = costFrom(start, firstP);
  const leastCost = MIN_SHARE ** 4 * frobeniusNorm(firstP) * frobeniusNorm(start) ** 2;
  const costMiss = relative(Math.abs(cost - expectedCost), Math.max(Math.abs(expectedCost), leastCost));
  return maximum([...stateErrors, ...inputErrors, costMiss]);
}

/** The schedule must have an entry for each time. Undefined if doubling cannot reach them all. */
export function verifySchedule(
  scaled: ScaledHorizon,
  schedule: GainSchedule,
  { horizon, times, x0 }: ScheduleRequest,
): HorizonErrors | undefined {
  const { problem } = scaled;
  const timesToGo = times.map((time) => horizon - time);
  // A sampled gain needs the next step's P.
  const gainTimesToGo = timesToGo.map((time) => Math.max(0, problem.dt ? time - 1 : time));
  const places = testedPlaces(timesToGo, problem.A.rows);
  const needed = places.flatMap((place) => [timesToGo[place], gainTimesToGo[place]]);
  if (x0) needed.push(horizon);
  const solved = solveByDoublingAt(problem, needed);
  if (!solved.has(maximum(needed))) return undefined;

  const costAt = (timeToGo: number): Matrix => solved.get(timeToGo)!.P;
  const references = places.map((place) => ({
    place,
    P: costAt(timesToGo[place]),
    K: gainFor(steadyProblem(problem), costAt(gainTimesToGo[place])),
  }));
  const errors = compare(scaled, schedule, references);
  if (!x0) return errors;

  const start = scaled.workingState(x0);
  const states = optimalStates(solved, start);
  const withStates = references.map((reference) => ({ ...reference, state: states.get(timesToGo[reference.place])! }));
  return { ...errors, motionError: motionError(scaled, schedule, withStates, start, costAt(horizon)) };
}

/** The history must have an entry for each of the `times`. Undefined if doubling cannot reach them all. */
export function verifyCovariances(
  scaled: ScaledHorizon,
  history: CovarianceHistory,
  times: Float64Array,
): HorizonErrors | undefined {
  const { problem } = scaled;
  const places = testedPlaces(times, problem.A.rows);
  const needed = places.map((place) => times[place]);
  const solved = solveByDoublingAt(problem, needed);
  if (!solved.has(maximum(needed))) return undefined;
  const references = places.map((place) => {
    const { P } = solved.get(times[place])!;
    return { place, P, K: transposedFilterGain(problem, P) };
  });
  return compare(scaled, { P: history.P, K: history.L.map(transpose) }, references);
}

/**
 * How far V = [U S] is from HU = UH₁ and U'JS = I, on a random vector. Undefined for a sampled
 * transfer function, whose companion form leaves V too ill-conditioned to test.
 */
export function splittingError(scaled: ScaledHorizon, V: Matrix, H1: Matrix, random: Random): number | undefined {
  if (scaled.inSections) return undefined;
  const n = H1.rows;
  const units = costateUnits(scaled);
  const balanced = scaleSides([...units, ...reciprocals(units)], V, null);
  const U = columnRange(balanced, 0, n);
  const H = hamiltonian(scaled.problem);
  const c = randomMatrix(random, n, 1);
  const Uc = multiply(U, c);
  const Sc = multiply(columnRange(balanced, n), c);
  const residual = subtract(multiply(H, Uc), multiply(U, multiply(H1, c)));
  const invariance = frobeniusNorm(residual) / (frobeniusNorm(H) * frobeniusNorm(Uc));
  const normalization = frobeniusNorm(subtract(symplecticProduct(U, Sc), c)) / frobeniusNorm(Sc);
  return Math.max(invariance, normalization);
}
