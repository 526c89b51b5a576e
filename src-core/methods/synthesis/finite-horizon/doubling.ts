/**
 * The Riccati equation by doubling, for the checks. Going back by any time maps P to Q + A'P(I + GP)⁻¹A for some A, G
 * and Q, and two such maps make another (Anderson, "Second-order convergent algorithms for the steady-state Riccati
 * equation", 1978). It neither splits the Hamiltonian matrix nor takes small steps. O(n³) a binary digit of the time.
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
import { controlCost, hamiltonian, type Horizon } from './problem';

/** A leap whose A has grown beyond this is repeated and not doubled again, which would lose digits. */
const MAX_GROWTH = 1e3;
const MAX_REPEATS = 2000;

interface Leap {
  A: Matrix;
  G: Matrix;
  Q: Matrix;
}

export interface Carried {
  P: Matrix;
  /** From the optimal state at the earlier time to that at the later. */
  transition: Matrix;
}

function continuousLeap(H: Matrix, time: number): Leap {
  const n = H.rows / 2;
  const F = exponential(scale(H, -time));
  const A = factorLU(block(F, 0, n, 0, n)).inverse();
  return { A, G: multiply(A, block(F, 0, n, n)), Q: multiply(block(F, n, 2 * n, 0, n), A) };
}

function doubled({ A, G, Q }: Leap): Leap | undefined {
  const factors = factorLU(shift(multiply(G, Q), 1));
  if (factors.singular) return undefined;
  const closed = factors.solve(A);
  const leap = {
    A: multiply(A, closed),
    G: symmetricPart(add(G, timesTranspose(multiply(A, factors.solve(G)), A))),
    Q: symmetricPart(add(Q, transposeTimes(A, multiply(Q, closed)))),
  };
  return oneNorm(leap.A) <= MAX_GROWTH ? leap : undefined;
}

function carry({ A, G, Q }: Leap, { P, transition }: Carried): Carried | undefined {
  const factors = factorLU(shift(multiply(G, P), 1));
  if (factors.singular) return undefined;
  const closed = factors.solve(A);
  const earlier = symmetricPart(add(Q, transposeTimes(A, multiply(P, closed))));
  return allFinite(earlier.data) ? { P: earlier, transition: multiply(transition, closed) } : undefined;
}

function repeat(leap: Leap, start: Carried, count: number): Carried | undefined {
  const I = identity(leap.A.rows);
  let current = start;
  for (let done = 1; done <= count; done++) {
    const next = done <= MAX_REPEATS ? carry(leap, { P: current.P, transition: I }) : undefined;
    if (!next) return undefined;
    const isSteady = frobeniusNorm(subtract(next.P, current.P)) <= 100 * EPSILON * frobeniusNorm(next.P);
    const onward = isSteady ? applyPower(next.transition, count - done + 1, I) : next.transition;
    current = { P: next.P, transition: multiply(current.transition, onward) };
    if (isSteady) break;
  }
  return current;
}

/** Gives P a time earlier; undefined if a mode that nothing holds back grows too far to be followed. */
export function createDoubling(problem: Horizon): (P: Matrix, time: number) => Carried | undefined {
  const { A, Q, dt } = problem;
  const H = dt ? undefined : hamiltonian(problem);
  const unit = H ? 2 ** Math.floor(-Math.log2(oneNorm(H) || 1)) : 1;
  // Leap k goes back by 2^k units.
  const leaps = [H ? continuousLeap(H, unit) : { A, G: controlCost(problem), Q }];
  let canDouble = true;
  return (P, time) => {
    let count = Math.floor(time / unit);
    while (canDouble && 2 ** leaps.length <= count) {
      const last = leaps.at(-1)!;
      const next = oneNorm(last.A) > EPSILON ? doubled(last) : undefined;
      if (next) leaps.push(next);
      else canDouble = false;
    }
    let current: Carried | undefined = { P, transition: identity(A.rows) };
    if (H && time > count * unit) current = carry(continuousLeap(H, time - count * unit), current);
    for (let k = leaps.length - 1; k >= 0 && current; k--) {
      const repeats = Math.floor(count / 2 ** k);
      count -= repeats * 2 ** k;
      current = repeat(leaps[k], current, repeats);
    }
    return current;
  };
}
