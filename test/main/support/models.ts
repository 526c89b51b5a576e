export const oscillator = (stiffness = 4) => ({
  kind: 'state-space',
  A: [
    [0, 1],
    [-stiffness, -0.4],
  ],
  B: [[0], [1]],
  C: [[1, 0]],
});

/** A shear building with unit masses and Rayleigh damping, pushed and measured at its top: twice `floors` states. */
export function tower(floors: number, stiffness = 4000) {
  const K = (i, j) => stiffness * (i === j ? (i === floors - 1 ? 1 : 2) : Math.abs(i - j) === 1 ? -1 : 0);
  const list = (entry) => Array.from({ length: 2 * floors }, (_, k) => entry(k));
  const force = (i, j) => (j < floors ? -K(i, j) : -5e-4 * K(i, j - floors) - (i === j - floors ? 0.1 : 0));
  return {
    kind: 'state-space',
    A: list((i) => list((j) => (i < floors ? Number(j === i + floors) : force(i - floors, j)))),
    B: list((i) => [Number(i === 2 * floors - 1)]),
    C: [list((j) => Number(j === floors - 1))],
  };
}

/** A study that takes many seconds. */
export const SLOW_STUDY = {
  model: tower(150),
  analysis: 'frequency-response',
  options: { method: 'direct', range: [1, 100], count: 200_000 },
};
