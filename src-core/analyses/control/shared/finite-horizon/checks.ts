/** The checks of a regulator or a filter: some of its times are solved again by doubling, and compared. */
import { counted } from '../../../../base/format';
import { type Random } from '../../../../base/random';
import {
  block,
  column,
  columnRange,
  diagonal,
  frobeniusNorm,
  identity,
  row,
  scaleSides,
  subtract,
  transpose,
} from '../../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../../linalg/product';
import { randomMatrix } from '../../../../linalg/random-matrix';
import type { Matrix } from '../../../../linalg/types';
import { dot, indices, maxAbs, maximum, norm, sortedIndices, vectorOf } from '../../../../linalg/vector';
import { createDoubling, type Carried } from '../../../../methods/synthesis/finite-horizon/doubling';
import { filterGain, hamiltonian, steadyProblem } from '../../../../methods/synthesis/finite-horizon/problem';
import type { Schedule } from '../../../../methods/synthesis/finite-horizon/schedule';
import type { Posed } from '../../../../methods/synthesis/finite-horizon/states';
import { gainFor } from '../../../../numerics/equations/riccati';
import { checkAtMost, type Check } from '../../../analysis';
import type { MethodFields } from './solution';

/** Six digits, which is more than any table shows. */
const AGREEMENT = 1e-6;
/** No state counts as smaller than this share of the whole, in balanced states. */
const MIN_SHARE = 0.1;
/** Up to this order more times are tested; above it, the two ends of the list. */
const SMALL = { order: 20, times: 7 };
const ADVICE = 'The problem is ill-conditioned. Try the other method.';

/** Places in the list, spread from the least time to go to the most. */
function testedPlaces(remaining: Float64Array, order: number): number[] {
  const rising = sortedIndices(remaining);
  const count = Math.min(rising.length, order <= SMALL.order ? SMALL.times : 2);
  return indices(count).map((k) => rising[Math.round((k * (rising.length - 1)) / Math.max(1, count - 1))]);
}

/** P at rising times to go, each with the transition to the time before it in the list. It ends where doubling does. */
function solveAgain({ problem }: Posed, remaining: readonly number[]): Map<number, Carried> {
  const goBack = createDoubling(problem);
  const solved = new Map<number, Carried>();
  let P = problem.Qf;
  let reached = 0;
  for (const time of Float64Array.from(new Set(remaining)).sort()) {
    const next = goBack(P, time - reached);
    if (!next) break;
    solved.set(time, next);
    P = next.P;
    reached = time;
  }
  return solved;
}

/** How large each of the model's costates, and each of its states, is for a unit vector in the balanced states. */
function unitsOf(posed: Posed): { costates: Float64Array; states: Float64Array } {
  const I = identity(posed.problem.A.rows);
  const gains = posed.gainOf(I);
  const states = posed.statesOf(I);
  return {
    costates: vectorOf(I.rows, (j) => norm(column(gains, j))),
    states: vectorOf(I.rows, (i) => norm(row(states, i))),
  };
}

const relative = (gap: number, size: number): number => (gap === 0 ? 0 : gap / size);

/** Entry by entry, against the roots of the two diagonal entries. */
function costGap(posed: Posed, costates: Float64Array, published: Matrix, P: Matrix): number {
  const right = posed.costOf(P);
  const least = MIN_SHARE * Math.sqrt(frobeniusNorm(P));
  const sizes = diagonal(right).map((value, i) => Math.max(Math.sqrt(Math.abs(value)), least * costates[i]));
  const n = P.rows;
  return maximum(
    subtract(published, right).data.map((gap, at) =>
      relative(Math.abs(gap), sizes[at % n] * sizes[Math.floor(at / n)]),
    ),
  );
}

/** Row by row, against the largest that the row gets at the tested times. */
function gainGap(posed: Posed, costates: Float64Array, published: Matrix[], gains: Matrix[]): number {
  const weights = costates.map((size) => 1 / size);
  const gaps = gains.map((K, k) => scaleSides(null, subtract(published[k], posed.gainOf(K)), weights));
  const largest = (matrices: Matrix[], i: number): number => maximum(matrices.map((K) => norm(row(K, i))));
  return maximum(indices(gains[0].rows).map((i) => relative(largest(gaps, i), largest(gains, i))));
}

function checkRiccati(gap: number, tested: number): Check {
  const meaning = `P differs by this share from the solution by doubling, at ${counted(tested, 'time')}.`;
  return checkAtMost('Riccati equation', gap, AGREEMENT, meaning, ADVICE);
}

function checkGain(gap: number): Check {
  return checkAtMost(
    'Gains',
    gap,
    AGREEMENT,
    'The gain differs by this share from that of the solution by doubling.',
    ADVICE,
  );
}

/** Every list must have an entry for each time that was asked for. */
function checkTimes(asked: Float64Array, times: Float64Array, lengths: number[]): Check[] {
  const isWhole = lengths.every((length) => length === asked.length) && asked.every((time, k) => time === times[k]);
  return isWhole ? [] : [checkAtMost('Times', 1, 0, 'The lists do not hold the times that were asked for.')];
}

/** HU = UH₁ and U'JS = I for V = [U S], on a random vector. A companion form's V is too ill-conditioned to test. */
function checkHalves(posed: Posed, { V, H1 }: MethodFields, costates: Float64Array, random: Random): Check[] {
  if (!V || !H1 || posed.isChanged) return [];
  const n = H1.rows;
  const balanced = scaleSides([...costates, ...costates.map((size) => 1 / size)], V, null);
  const U = columnRange(balanced, 0, n);
  const H = hamiltonian(posed.problem);
  const c = randomMatrix(random, n, 1);
  const Uc = multiply(U, c);
  const invariance =
    frobeniusNorm(subtract(multiply(H, Uc), multiply(U, multiply(H1, c)))) / (frobeniusNorm(H) * frobeniusNorm(Uc));
  const Sc = multiply(columnRange(balanced, n), c);
  const product = subtract(
    transposeTimes(block(U, 0, n), block(Sc, n, 2 * n)),
    transposeTimes(block(U, n, 2 * n), block(Sc, 0, n)),
  );
  const scaling = frobeniusNorm(subtract(product, c)) / frobeniusNorm(Sc);
  const meaning = "How far V is from parting the Hamiltonian matrix into H1 and its adjoint's inverse flow.";
  return [checkAtMost('Growing and decaying halves', Math.max(invariance, scaling), AGREEMENT, meaning, ADVICE)];
}

function checkMotion(
  posed: Posed,
  { x, u, cost }: Schedule,
  tested: { place: number; K: Matrix; state: Matrix }[],
  start: Matrix,
  P: Matrix,
): Check {
  const { states } = unitsOf(posed);
  const largest = maximum([start, ...tested.map(({ state }) => state)].map(frobeniusNorm));
  const stateGaps = tested.map(({ place, state }) => {
    const gaps = posed.statesOf(state).data.map((value, i) => (row(x!, place)[i] - value) / states[i]);
    return relative(maxAbs(gaps), largest);
  });
  const inputGaps = indices(u!.cols).map((i) => {
    const gaps = tested.map(({ place, K, state }) => row(u!, place)[i] + dot(row(K, i), state.data));
    return relative(maxAbs(gaps), largest * maximum(tested.map(({ K }) => norm(row(K, i)))));
  });
  const rightCost = dot(start.data, multiply(P, start).data) / 2;
  const leastCost = MIN_SHARE ** 4 * frobeniusNorm(P) * frobeniusNorm(start) ** 2;
  const costMiss = relative(Math.abs(cost! - rightCost), Math.max(Math.abs(rightCost), leastCost));
  return checkAtMost(
    'Motion and cost',
    maximum([...stateGaps, ...inputGaps, costMiss]),
    AGREEMENT,
    'The states, the inputs and the cost differ by this share from those of the solution by doubling.',
    ADVICE,
  );
}

export function checkSchedule(
  posed: Posed,
  fields: Schedule & MethodFields,
  { horizon, times, x0 }: { horizon: number; times: Float64Array; x0?: Matrix },
  random: Random,
): Check[] {
  const { problem } = posed;
  const rows = fields.x && fields.u ? [fields.x.rows, fields.u.rows] : [];
  const broken = checkTimes(times, fields.times, [fields.P.length, fields.K.length, ...rows]);
  if (broken.length > 0) return broken;
  const remaining = times.map((time) => horizon - time);
  // A sampled gain needs the next step's P.
  const gainTime = (place: number): number => Math.max(0, remaining[place] - (problem.dt ? 1 : 0));
  const chosen = testedPlaces(remaining, problem.A.rows);
  const solved = solveAgain(posed, [
    ...chosen.flatMap((place) => [remaining[place], gainTime(place)]),
    ...(x0 ? [horizon] : []),
  ]);
  if (!solved.has(x0 ? horizon : maximum(remaining))) return [];

  const { costates } = unitsOf(posed);
  const gaps = chosen.map((place) => costGap(posed, costates, fields.P[place], solved.get(remaining[place])!.P));
  const gains = chosen.map((place) => gainFor(steadyProblem(problem), solved.get(gainTime(place))!.P));
  const checks = [
    checkRiccati(maximum(gaps), chosen.length),
    checkGain(
      gainGap(
        posed,
        costates,
        chosen.map((place) => fields.K[place]),
        gains,
      ),
    ),
    ...checkHalves(posed, fields, costates, random),
  ];
  if (!x0) return checks;

  const start = posed.fromModel(x0);
  const states = new Map<number, Matrix>();
  let state = start;
  for (const [time, { transition }] of [...solved].reverse()) {
    states.set(time, state);
    state = multiply(transition, state);
  }
  const tested = chosen.map((place, k) => ({ place, K: gains[k], state: states.get(remaining[place])! }));
  return [...checks, checkMotion(posed, fields, tested, start, solved.get(horizon)!.P)];
}

export function checkHistory(
  posed: Posed,
  fields: { times: Float64Array; P: Matrix[]; L: Matrix[] } & MethodFields,
  times: Float64Array,
  random: Random,
): Check[] {
  const broken = checkTimes(times, fields.times, [fields.P.length, fields.L.length]);
  if (broken.length > 0) return broken;
  const chosen = testedPlaces(times, posed.problem.A.rows);
  const solved = solveAgain(
    posed,
    chosen.map((place) => times[place]),
  );
  if (!solved.has(maximum(times))) return [];
  const { costates } = unitsOf(posed);
  const covariances = chosen.map((place) => solved.get(times[place])!.P);
  const gaps = chosen.map((place, k) => costGap(posed, costates, fields.P[place], covariances[k]));
  const gains = covariances.map((P) => filterGain(posed.problem, P));
  return [
    checkRiccati(maximum(gaps), chosen.length),
    checkGain(
      gainGap(
        posed,
        costates,
        chosen.map((place) => transpose(fields.L[place])),
        gains,
      ),
    ),
    ...checkHalves(posed, fields, costates, random),
  ];
}
