/**
 * Two systems joined. Nothing is cancelled, and the states are those of G and then those of H.
 * Sizes must fit.
 */
import { refuse } from '../../../base/errors';
import { balance } from '../../../linalg/balance';
import { solve } from '../../../linalg/lu';
import {
  add,
  blockDiagonal,
  fromBlocks,
  identity,
  scale,
  sideBySide,
  stack,
  subtract,
  zeros,
} from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { singularValues, twoNorm } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import type { System } from '../../../models/system';

/** G times a number. */
export function withGain(G: System, factor: number): System {
  return { ...G, C: scale(G.C, factor), D: scale(G.D, factor) };
}

/** HG: G comes first. */
export function series(G: System, H: System): System {
  const A = fromBlocks([
    [G.A, null],
    [multiply(H.B, G.C), H.A],
  ]);
  return {
    A,
    B: stack(G.B, multiply(H.B, G.D)),
    C: sideBySide(multiply(H.D, G.C), H.C),
    D: multiply(H.D, G.D),
    dt: G.dt,
  };
}

/** G + H. */
export function parallel(G: System, H: System): System {
  return { A: blockDiagonal(G.A, H.A), B: stack(G.B, H.B), C: sideBySide(G.C, H.C), D: add(G.D, H.D), dt: G.dt };
}

/** G - H. */
export function difference(G: System, H: System): System {
  return parallel(G, withGain(H, -1));
}

/** How near to singular I - D_H D_G may be. */
export const LOOP_TOLERANCE = 1e-12;

/** For a feedback loop whose feedthrough leaves its signals undetermined. */
export function refuseAlgebraicLoop(): never {
  refuse(
    'singular',
    'The feedthrough of the two models closes an algebraic loop that has no solution: I - D_H D_G is singular.',
  );
}

/** Whether I - `through` is singular to a relative tolerance. Balancing takes out the units of the signals. */
export function isSingularLoop(through: Matrix, tolerance: number = LOOP_TOLERANCE): boolean {
  const { balanced } = balance(through);
  const least = singularValues(subtract(identity(through.rows), balanced))[through.rows - 1];
  return least <= tolerance * Math.max(1, twoNorm(balanced));
}

/** (I - GH)⁻¹G: H's output is added to G's input. */
export function feedback(G: System, H: System): System {
  const through = multiply(H.D, G.D);
  const loop = subtract(identity(through.rows), through);
  if (isSingularLoop(through)) refuseAlgebraicLoop();
  // G's input and output, each as a function of all states and of the new input.
  const inputOfState = solve(loop, sideBySide(multiply(H.D, G.C), H.C));
  const inputOfInput = solve(loop, identity(loop.rows));
  const C = add(sideBySide(G.C, zeros(G.C.rows, H.A.rows)), multiply(G.D, inputOfState));
  const D = multiply(G.D, inputOfInput);
  const A = add(blockDiagonal(G.A, H.A), stack(multiply(G.B, inputOfState), multiply(H.B, C)));
  return { A, B: stack(multiply(G.B, inputOfInput), multiply(H.B, D)), C, D, dt: G.dt };
}

/** A system without states. */
export function staticGain(D: System['D'], dt?: number): System {
  return { A: zeros(0), B: zeros(0, D.cols), C: zeros(D.rows, 0), D, dt };
}
