/**
 * The modal equations (λ²M + λC + K)x = 0 of a chain, as a real linear system Ay = g for its slots
 * y.
 */
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { applyToVector } from '../../../linalg/operations';
import { assemble } from '../../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix, SparseMatrix } from '../../../linalg/types';
import { vectorOf } from '../../../linalg/vector';
import type { ModalDataModel } from '../../../models/modal-data';
import { distinctModes, selectShapes } from '../measured-modes';
import { DAMPING, diagonalSlot, linkSlot, slotCount, STIFFNESS } from './slots';

/** What was measured of a chain. */
export interface ChainModes {
  /** One of each conjugate pair. */
  eigenvalues: Complex[];
  shapes: ComplexMatrix;
  masses: Float64Array;
}

export interface ChainEquations {
  A: SparseMatrix;
  g: Float64Array;
}

/** Masses that the test does not give are 1. */
export const chainModesOf = keptWith((test: ModalDataModel): ChainModes => {
  const places = distinctModes(test.eigenvalues);
  return {
    eigenvalues: places.map((j) => test.eigenvalues[j]),
    shapes: selectShapes(test, places),
    masses: test.masses ?? vectorOf(test.shapes.rows, () => 1),
  };
});

/**
 * Two rows, the real and the imaginary part, for each mass in each mode.
 *
 * @param unknowns With `elements`, the diagonal slots stand for the elements to the ground.
 */
export function chainEquations(modes: ChainModes, unknowns: 'entries' | 'elements' = 'entries'): ChainEquations {
  const { eigenvalues, shapes, masses } = modes;
  const n = masses.length;
  const g = new Float64Array(2 * n * eigenvalues.length);
  const A = assemble(g.length, slotCount(n), (put) => {
    /**
     * The damper at `dampingSlot` and the spring beside it, when they are stretched by `motion`.
     */
    function putForces(row: number, dampingSlot: number, lambda: Complex, motion: Complex): void {
      const velocity = complex.multiply(lambda, motion);
      put(row, dampingSlot, velocity.re);
      put(row + 1, dampingSlot, velocity.im);
      put(row, dampingSlot + STIFFNESS, motion.re);
      put(row + 1, dampingSlot + STIFFNESS, motion.im);
    }

    for (const [j, lambda] of eigenvalues.entries()) {
      for (let i = 0; i < n; i++) {
        const row = 2 * (i * eigenvalues.length + j);
        const x = complexMatrix.entry(shapes, i, j);
        putForces(row, diagonalSlot(i, DAMPING), lambda, x);
        const ownMotion = unknowns === 'elements' ? x : complex.of(0);
        for (const neighbour of [i - 1, i + 1]) {
          if (neighbour < 0 || neighbour >= n) continue;
          const motion = complex.subtract(ownMotion, complexMatrix.entry(shapes, neighbour, j));
          putForces(row, linkSlot(Math.min(i, neighbour), DAMPING), lambda, motion);
        }
        const inertia = complex.multiply(complex.multiply(lambda, lambda), complex.scale(x, -masses[i]));
        g[row] = inertia.re;
        g[row + 1] = inertia.im;
      }
    }
  });
  return { A, g };
}

/** The equations in the entries of C and K, kept with the modes. */
export const equationsOf = keptWith((modes: ChainModes) => chainEquations(modes));

/** Ay - g. */
export function residualOf({ A, g }: ChainEquations, y: Float64Array): Float64Array {
  return applyToVector(A, y).map((value, row) => value - g[row]);
}
