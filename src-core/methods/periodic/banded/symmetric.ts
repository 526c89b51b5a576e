import { refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { assemble } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { cyclicOf, foldedPlace, type Cyclic, type PeriodicModel } from '../../../models/structured/periodic';

/**
 * The ring made symmetric by the diagonal similarity (2.7) of Björck and Golub, scaled by its masses, and divided by
 * its norm `size`. A mode of it, times `scales`, is a mode of the given ring.
 */
function symmetricForm({ a, b, c, mass }: Cyclic & { mass: Float64Array }): {
  ring: Cyclic;
  size: number;
  scales: Float64Array;
} {
  const n = a.length;
  const unlike = b.findIndex((value, k) => Math.sign(value) !== Math.sign(c[k]));
  if (unlike >= 0)
    refuseModel(
      'lowerCoupling',
      `The ring cannot be made symmetric: the two couplings of station ${unlike} differ in sign.`,
    );
  const logarithms = new Float64Array(n);
  const start = b.indexOf(0) + 1;
  let total = 0;
  let spread = 1;
  for (let step = 0; step < n; step++) {
    const k = (start + step) % n;
    logarithms[k] = total;
    const change = b[k] === c[k] ? 0 : Math.log(c[k] / b[k]) / 2;
    total += change;
    spread += Math.abs(change);
  }
  if (start === 0 && Math.abs(total) > 1e-13 * spread)
    refuseModel(
      'lowerCoupling',
      'The ring cannot be made symmetric: the products of its upper and lower couplings differ.',
    );
  const roots = mass.map(Math.sqrt);
  const diagonal = a.map((value, k) => value / mass[k]);
  const coupling = b.map((value, k) => (value && value * Math.sqrt(c[k] / value)) / (roots[k] * roots[(k + 1) % n]));
  const size =
    maximum(
      diagonal.map((value, k) => Math.abs(value) + Math.abs(coupling[k]) + Math.abs(coupling[(k + n - 1) % n])),
    ) || 1;
  const scaled = coupling.map((value) => value / size);
  const top = maximum(logarithms);
  return {
    ring: { a: diagonal.map((value) => value / size), b: scaled, c: scaled },
    size,
    scales: logarithms.map((value, k) => Math.exp(value - top) / roots[k]),
  };
}

/** A model's ring as it is `given`, and its symmetric form. */
export const ringOf = keptWith((model: PeriodicModel) => {
  const given = cyclicOf(model);
  return { given, ...symmetricForm(given) };
});

/** The Hermitian matrix of a Floquet phase as a real band matrix of twice the order, with each eigenvalue twice. */
export function floquetMatrix({ a, b }: Cyclic, phase: number): SparseMatrix {
  const n = a.length;
  return assemble(2 * n, 2 * n, (put) => {
    for (let k = 0; k < n; k++) {
      const i = 2 * foldedPlace(k, n);
      const j = 2 * foldedPlace((k + 1) % n, n);
      const turn = k === n - 1 ? phase : 0;
      for (const part of [0, 1]) {
        const re = b[k] * Math.cos(turn);
        const im = (2 * part - 1) * b[k] * Math.sin(turn);
        put(i + part, i + part, a[k]);
        put(i + part, j + part, re);
        put(j + part, i + part, re);
        put(i + part, j + 1 - part, im);
        put(j + 1 - part, i + part, im);
      }
    }
  });
}
