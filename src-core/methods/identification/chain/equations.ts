/**
 * The modal equations (λ²M + λC + K)x = 0 of a chain as a real linear system Ay = g. Unknowns go mass by mass, in slots:
 * the diagonal entries of C and K, two empty slots (for the multipliers of the row sums), and the damper and the spring
 * to the next mass. So everything that is solved for them is banded.
 */
import { refuseModel } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { applyToVector } from '../../../linalg/operations';
import { assemble } from '../../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix, SparseMatrix } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import type { ModalDataModel } from '../../../models/modal-data';
import { distinctModes } from '../measured-modes';

export const SLOTS = 6;
export const MULTIPLIER = 2;
export const LINK = 4;
/** Offsets from a slot for C to those for C and K. */
export const DAMPING = 0;
export const STIFFNESS = 1;

/** An element counts as negative below this share of its matrix's largest entry. */
export const NEGATIVE = 1e-8;

export const slotCount = (masses: number): number => SLOTS * masses - 2;
export const isUnknown = (slot: number): boolean => slot % SLOTS < MULTIPLIER || slot % SLOTS >= LINK;

export interface Modes {
  values: Complex[];
  shapes: ComplexMatrix;
  masses: Float64Array;
}

export interface Equations {
  A: SparseMatrix;
  g: Float64Array;
}

export function modesOf(model: ModalDataModel): Modes {
  const kept = distinctModes(model.eigenvalues);
  const shapes = complexMatrix.select(model.shapes, null, kept);
  const still = complexMatrix.columnNorms(shapes).indexOf(0);
  if (still >= 0) refuseModel('shapes', `Column ${kept[still] + 1} of shapes is zero, so that mode has no shape.`);
  return {
    values: kept.map((j) => model.eigenvalues[j]),
    shapes,
    masses: model.masses ?? vectorOf(shapes.rows, () => 1),
  };
}

/** With `byElement`, the first two slots hold the elements to the ground in place of the diagonal entries. */
export function chainEquations({ values, shapes, masses }: Modes, byElement: boolean = false): Equations {
  const n = masses.length;
  const g = new Float64Array(2 * n * values.length);
  const A = assemble(g.length, slotCount(n), (put) =>
    values.forEach((lambda, j) => {
      for (const i of indices(n)) {
        const row = 2 * (i * values.length + j);
        const enter = (slot: number, motion: Complex): void =>
          [complex.multiply(lambda, motion), motion].forEach(({ re, im }, part) => {
            put(row, slot + part, re);
            put(row + 1, slot + part, im);
          });
        const x = complexMatrix.entry(shapes, i, j);
        enter(SLOTS * i, x);
        for (const other of [i - 1, i + 1].filter((k) => k >= 0 && k < n)) {
          const motion = complex.subtract(byElement ? x : complex.of(0), complexMatrix.entry(shapes, other, j));
          enter(SLOTS * Math.min(i, other) + LINK, motion);
        }
        const inertia = complex.multiply(complex.multiply(lambda, lambda), complex.scale(x, -masses[i]));
        [g[row], g[row + 1]] = [inertia.re, inertia.im];
      }
    }),
  );
  return { A, g };
}

export const residualOf = ({ A, g }: Equations, y: Float64Array): Float64Array =>
  applyToVector(A, y).map((value, row) => value - g[row]);

export interface Elements {
  links: Float64Array;
  grounds: Float64Array;
}

export function elementsOf(y: Float64Array, part: number): Elements {
  const n = (y.length + 2) / SLOTS;
  const links = vectorOf(n - 1, (i) => y[SLOTS * i + LINK + part]);
  return { links, grounds: vectorOf(n, (i) => y[SLOTS * i + part] - (links[i - 1] ?? 0) - (links[i] ?? 0)) };
}

export function matrixOfChain(y: Float64Array, part: number): SparseMatrix {
  const n = (y.length + 2) / SLOTS;
  return assemble(n, n, (put) => {
    for (const i of indices(n)) {
      put(i, i, y[SLOTS * i + part]);
      if (i + 1 === n) break;
      put(i, i + 1, -y[SLOTS * i + LINK + part]);
      put(i + 1, i, -y[SLOTS * i + LINK + part]);
    }
  });
}

/** The most negative element, as a share of its matrix's largest entry; 0 if there is none. */
export function negativity(y: Float64Array): number {
  const shares = [DAMPING, STIFFNESS].map((part) => {
    const { links, grounds } = elementsOf(y, part);
    const size = y.reduce((most, value, slot) => (slot % 2 === part ? Math.max(most, Math.abs(value)) : most), 0);
    return [...links, ...grounds].reduce((most, value) => Math.max(most, -value), 0) / (size || 1);
  });
  return Math.max(...shares);
}
