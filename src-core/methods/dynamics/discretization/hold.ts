/** Sampled models that are exact for an input held, or joined by lines, between samples. O(n³). */
import { powerOfTwo } from '../../../linalg/balance';
import { add, block, fromBlocks, identity, oneNorm, scale, shift, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { System } from '../../../models/system';
import { exponential } from '../../../numerics/exponential';
import type { InputHold } from '../time/simulate';

/**
 * Van Loan, "Computing integrals involving the matrix exponential", 1978. With a linear hold the
 * states are shifted by a multiple of the input, which makes the model causal.
 */
export function holdEquivalent({ A, B, C, D }: System, dt: number, hold: InputHold): System {
  const n = B.rows;
  const m = B.cols;
  // B enters linearly, so it is scaled to size 1: a large one would only force more squarings.
  const size = powerOfTwo(oneNorm(B) * dt);
  const F = exponential(
    fromBlocks([
      [scale(A, dt), scale(B, dt / size), null],
      [null, zeros(m), identity(m)],
      [zeros(m, n), null, zeros(m)],
    ]),
  );
  const transition = block(F, 0, n, 0, n);
  const held = scale(block(F, 0, n, n, n + m), size);
  const ramp = scale(block(F, 0, n, n + m), size);
  if (hold === 'zero') return { A: transition, B: held, C, D, dt };
  return {
    A: transition,
    B: add(held, multiply(shift(transition, -1), ramp)),
    C,
    D: add(D, multiply(C, ramp)),
    dt,
  };
}
