/** Chains, spin operators and grids for the inverse problems' tests and benchmarks. */
import * as complex from '../../src-core/linalg/complex';
import { symmetricDefiniteEigen } from '../../src-core/linalg/eigen';
import * as m from '../../src-core/linalg/matrix';
import { toDense } from '../../src-core/linalg/sparse/matrix';
import { indices } from '../../src-core/linalg/vector';
import { linkMatrix } from '../../src-core/models/parametric/assembly';

export const chainMatrix = (links, grounds) =>
  toDense(linkMatrix(grounds.length, [...links.map((k, i) => [i, i + 1, k]), ...grounds.map((k, i) => [i, -1, k])]));

/** Storeys from the ground up. */
export const shearMatrix = ([first, ...rest]) => chainMatrix(rest, [first, ...rest.map(() => 0)]);

/** The modes at these places, for C = βK. */
export function modesOfChain(K, masses, places, beta) {
  const { values, vectors } = symmetricDefiniteEigen(K, m.diagonalMatrix(masses))!;
  const eigenvalues = places.map((j) =>
    complex.of((-beta * values[j]) / 2, Math.sqrt(values[j] - (beta * values[j]) ** 2 / 4)),
  );
  return { kind: 'modal-data', eigenvalues, shapes: m.select(vectors, null, places), masses };
}

/** A random chain, `count` of its modes with this noise, and a prior that is 30 % off. */
export function noisyChain(random, n, count, noise, unit = 1) {
  const draw = (length, size) => indices(length).map(() => size * (1 + random.uniform()));
  const [links, grounds, masses] = [draw(n - 1, 4 * unit), draw(n, unit), draw(n, 1)];
  const [K, beta] = [chainMatrix(links, grounds), 0.02 / Math.sqrt(unit)];
  const model = modesOfChain(
    K,
    masses,
    indices(count).map((k) => Math.floor(((k + 0.5) * n) / count)),
    beta,
  );
  model.shapes.data = model.shapes.data.map((value) => value * (1 + noise * random.normal()));
  const off = (list) => list.map((value) => value * (0.7 + 0.6 * random.uniform()));
  const K0 = chainMatrix(off(links), off(grounds));
  return { model, K, C: m.scale(K, beta), prior: { K: K0, C: m.scale(K0, beta) } };
}

/** S_z, S₊, and the Stevens operators of a spin S. */
function spin(S) {
  const [n, X] = [2 * S + 1, S * (S + 1)];
  const ladder = (j) => Math.sqrt(j * (n - j));
  const diagonal = (f) => m.diagonalMatrix(indices(n).map((j) => f(S - j)));
  const raised = (q) =>
    m.matrixOf(n, n, (i, j) => (j === i + q ? indices(q).reduce((p, k) => p * ladder(j - k), 1) : 0));
  return {
    z: diagonal((z) => z),
    up: raised(1),
    down: m.transpose(raised(1)),
    O20: diagonal((z) => 3 * z * z - X),
    O40: diagonal((z) => 35 * z ** 4 - (30 * X - 25) * z * z + 3 * X * X - 6 * X),
    O22: m.symmetricPart(raised(2)),
    O44: m.symmetricPart(raised(4)),
  };
}

/** Example 2 of Bloor Riley, Webb and Baker. */
export function manganese12() {
  const { O20, O40, O22, O44 } = spin(10);
  return {
    model: { kind: 'affine-family', basis: [O20, O40, O44, O22, m.identity(21)] },
    truth: [-4594, -0.67, -0.7737, 164.41, 0],
    start: [-1000, 1, 1, 1, 0],
  };
}

/** A chain of spins: a Stevens operator on every one, and the exchange between neighbours. */
export function spinChain(spins) {
  const on = (chosen) => spins.map((S, k) => chosen[k] ?? 2 * S + 1);
  const operators = spins.map(spin);
  const exchange = operators.slice(1).flatMap((b, k) => {
    const a = operators[k];
    return [
      [a.z, b.z],
      [m.scale(a.up, 0.5), b.down],
      [m.scale(a.down, 0.5), b.up],
    ].map(([F, G]) => on({ [k]: F, [k + 1]: G }));
  });
  const each = (name) => ({ kron: operators.map((own, k) => on({ [k]: own[name] })) });
  return { O20: each('O20'), O22: each('O22'), exchange: { kron: exchange }, identity: { kron: [on({})] } };
}

/** A membrane of unit masses, held along one edge, with its springs in `count` patches. */
export function membrane(rows, cols, count) {
  const patches = indices(count).map(() => []);
  for (const i of indices(rows))
    for (const j of indices(cols)) {
      const [at, patch] = [i * cols + j, patches[Math.floor((i * count) / rows)]];
      patch.push([at, i ? at - cols : -1, 1e4]);
      if (j) patch.push([at, at - 1, 1e4]);
    }
  return {
    K: linkMatrix(rows * cols, patches.flat()),
    stiffnesses: patches.map((links) => linkMatrix(rows * cols, links)),
  };
}
