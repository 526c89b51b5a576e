import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { assemble } from '../../src-core/linalg/sparse/matrix';
import { randomComplexMatrix } from './numeric';

const { add, adjoint, multiply, realIfPossible, scale, shift } = complexMatrix;

/** A dense dissipative Hamiltonian model with light damping. */
export function randomDissipative(random, n, ports, isComplex = false) {
  const draw = (rows, cols = rows) => (isComplex ? randomComplexMatrix : randomMatrix)(random, rows, cols);
  const [S, F, G] = [draw(n), draw(n), draw(n)];
  const parts = {
    J: add(S, adjoint(S), -1),
    R: scale(multiply(F, adjoint(F)), { re: 0.05 / n, im: 0 }),
    Q: shift(scale(multiply(G, adjoint(G)), { re: 1 / n, im: 0 }), { re: 0.5, im: 0 }),
    B: draw(n, ports),
    C: draw(ports, n),
  };
  return {
    kind: 'dissipative-hamiltonian',
    ...Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, realIfPossible(part)])),
  };
}

/** A sparse one whose modes are local, with two ports. */
export function bandedDissipative(random, n) {
  const pairs = (sign, diagonal, size) =>
    assemble(n, n, (put) => {
      for (let i = 0; i < n; i++) {
        put(i, i, diagonal());
        const value = i > 0 ? size * (2 * random.uniform() - 1) : 0;
        put(i, i - 1, value);
        put(i - 1, i, sign * value);
      }
    });
  const B = assemble(n, 2, (put) => [0.2, 0.7].forEach((place, j) => put(Math.floor(place * n), j, 1)));
  return {
    kind: 'dissipative-hamiltonian',
    J: pairs(-1, () => 0, 5),
    R: pairs(1, () => 0.01 + 0.09 * random.uniform(), 0),
    Q: pairs(1, () => 5, 2),
    B,
  };
}
