/**
 * The Riccati equation by doubling, as a second opinion: it neither splits the Hamiltonian matrix
 * nor takes small steps.
 *
 * Takes any problem, but gives undefined where a mode that nothing holds back grows too far to be
 * followed.
 *
 * Going back by any time maps P to Q + A'P(I + GP)⁻¹A for some A, G and Q, and two such maps make
 * another. Anderson, "Second-order convergent algorithms for the steady-state Riccati equation",
 * 1978. O(n³) a binary digit of the time.
 */
import { factorLU } from '../../../linalg/lu';
import {
  add,
  block,
  frobeniusNorm,
  identity,
  oneNorm,
  scale,
  shift,
  subtract,
  symmetricPart,
} from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Matrix } from '../../../linalg/types';
import { allFinite } from '../../../linalg/vector';
import { applyPower, exponential } from '../../../numerics/exponential';
import { hamiltonian, quadraticWeight, type BackwardStep, type HorizonProblem } from './problem';

/** A map whose A has grown beyond this is repeated and not doubled again, which would lose digits. */
const MAX_GROWTH = 1e3;
/** If P is not at rest after this many repeats, the time is out of reach. */
const MAX_REPEATS = 2000;
/** P is at rest once a map changes it by no more than this share. */
const AT_REST = 100 * EPSILON;

/** P ↦ Q + A'P(I + GP)⁻¹A. */
interface RiccatiMap {
  A: Matrix;
  G: Matrix;
  Q: Matrix;
}

function continuousMap(H: Matrix, time: number): RiccatiMap {
  const n = H.rows / 2;
  const F = exponential(scale(H, -time));
  const A = factorLU(block(F, 0, n, 0, n)).inverse();
  return { A, G: multiply(A, block(F, 0, n, n)), Q: multiply(block(F, n, 2 * n, 0, n), A) };
}

/** The map over twice the time; undefined if that would gain nothing or lose digits. */
function doubled({ A, G, Q }: RiccatiMap): RiccatiMap | undefined {
  if (!(oneNorm(A) > EPSILON)) return undefined;
  const factors = factorLU(shift(multiply(G, Q), 1));
  if (factors.singular) return undefined;
  const closed = factors.solve(A);
  const twice = {
    A: multiply(A, closed),
    G: symmetricPart(add(G, timesTranspose(multiply(A, factors.solve(G)), A))),
    Q: symmetricPart(add(Q, transposeTimes(A, multiply(Q, closed)))),
  };
  return oneNorm(twice.A) <= MAX_GROWTH ? twice : undefined;
}

function applyMap({ A, G, Q }: RiccatiMap, P: Matrix): BackwardStep | undefined {
  const factors = factorLU(shift(multiply(G, P), 1));
  if (factors.singular) return undefined;
  const transition = factors.solve(A);
  const earlier = symmetricPart(add(Q, transposeTimes(A, multiply(P, transition))));
  return allFinite(earlier.data) ? { P: earlier, transition } : undefined;
}

function repeatMap(map: RiccatiMap, start: BackwardStep, count: number): BackwardStep | undefined {
  const I = identity(map.A.rows);
  let current = start;
  for (let done = 1; done <= count; done++) {
    if (done > MAX_REPEATS) return undefined;
    const next = applyMap(map, current.P);
    if (!next) return undefined;
    const isAtRest = frobeniusNorm(subtract(next.P, current.P)) <= AT_REST * frobeniusNorm(next.P);
    const onward = isAtRest ? applyPower(next.transition, count - done + 1, I) : next.transition;
    current = { P: next.P, transition: multiply(current.transition, onward) };
    if (isAtRest) break;
  }
  return current;
}

/** A function that goes back from P by a time. It keeps the maps that it has doubled. */
function createDoubling(problem: HorizonProblem): (P: Matrix, time: number) => BackwardStep | undefined {
  const { A, Q, dt } = problem;
  const H = dt ? undefined : hamiltonian(problem);
  const unit = H ? 2 ** Math.floor(-Math.log2(oneNorm(H) || 1)) : 1;
  // Map k goes back by 2^k units.
  const maps = [H ? continuousMap(H, unit) : { A, G: quadraticWeight(problem), Q }];
  let canDouble = true;
  return (P, time) => {
    let units = Math.floor(time / unit);
    while (canDouble && 2 ** maps.length <= units) {
      const next = doubled(maps[maps.length - 1]);
      if (next) maps.push(next);
      else canDouble = false;
    }
    const fraction = time - units * unit;
    let current = H && fraction > 0 ? applyMap(continuousMap(H, fraction), P) : { P, transition: identity(A.rows) };
    for (let k = maps.length - 1; k >= 0 && current; k--) {
      const repeats = Math.floor(units / 2 ** k);
      units -= repeats * 2 ** k;
      current = repeatMap(maps[k], current, repeats);
    }
    return current;
  };
}

/**
 * P at rising times to go, each with the transition to the time before it in that order. The table
 * ends at the first time that is out of reach.
 */
export function solveByDoublingAt(problem: HorizonProblem, timesToGo: readonly number[]): Map<number, BackwardStep> {
  const goBack = createDoubling(problem);
  const solved = new Map<number, BackwardStep>();
  let P = problem.Qf;
  let reached = 0;
  for (const time of Float64Array.from(new Set(timesToGo)).sort()) {
    const next = goBack(P, time - reached);
    if (!next) break;
    solved.set(time, next);
    P = next.P;
    reached = time;
  }
  return solved;
}
