import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { solveComplex } from '../../src-core/linalg/lu';
import { scale } from '../../src-core/linalg/matrix';
import { assemble } from '../../src-core/linalg/sparse/matrix';
import { standardForm } from '../../src-core/models/system';
import { randomSystem } from './numeric';

export const tf = (num, den, dt = undefined) => ({ kind: 'transfer-function', num, den, dt });
export const ss = (system) => ({ kind: 'state-space', ...system });
export const randomModel = (...given) => ss(randomSystem(...given));

/** C (sI - A)⁻¹B + D by one dense solve. */
export function transferAt(model, s) {
  const { A, B, C, D } = standardForm(model);
  return complexMatrix.add(complexMatrix.multiply(C, solveComplex(complexMatrix.shift(scale(A, -1), s), B)), D);
}

/** The stiffness of n unit masses in a row, joined by springs k; the first is tied to the ground unless `free`. */
export const chainStiffness = (n, k, free = false) =>
  assemble(n, n, (put) => {
    if (!free) put(0, 0, k);
    for (let i = 1; i < n; i++)
      for (const [a, b, sign] of [
        [i, i, 1],
        [i - 1, i - 1, 1],
        [i, i - 1, -1],
        [i - 1, i, -1],
      ])
        put(a, b, sign * k);
  });
