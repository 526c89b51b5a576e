/** The loop that Δ closes, as a small dense system. */
import { requireDenseOrder } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { zeros } from '../../linalg/matrix';
import { complexSchur } from '../../linalg/schur';
import { triangularResolvent } from '../../linalg/shifted-triangular';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import type { DenseSystem } from '../dynamics/norms/level-sets';
import { applyFlow, type Perturbed, type Plant } from './plant';

export interface DenseLoop extends DenseSystem {
  poles: Complex[];
  /** G(jω), in O(n²) a column. */
  at(frequency: number): ComplexMatrix;
}

export function createDenseLoop(given: complexMatrix.Dense, B: complexMatrix.Dense, C: complexMatrix.Dense): DenseLoop {
  const A = complexMatrix.realIfPossible(given);
  const { T, Z, values } = complexSchur(A);
  const solve = triangularResolvent(T);
  const input = complexMatrix.multiply(complexMatrix.adjoint(Z), B);
  const output = complexMatrix.multiply(C, Z);
  return {
    A,
    B,
    C,
    D: zeros(C.rows, B.cols),
    poles: values,
    at: (frequency) => complexMatrix.multiply(output, solve(complex.of(0, frequency), input)),
  };
}

/** In states whose length is the energy, where A is as well scaled as it can be. O(n³). */
export function energyForm(plant: Plant, perturbed: Perturbed): Pick<DenseSystem, 'A' | 'B' | 'C'> {
  requireDenseOrder(plant.order);
  const { multiply, adjoint, realIfPossible } = complexMatrix;
  const factor = plant.energyFactor();
  const L = realIfPossible(factor.L);
  const left = realIfPossible(adjoint(factor.L));
  const A = realIfPossible(multiply(left, applyFlow(plant, L)));
  if (perturbed === 'Q')
    return { A, B: multiply(left, applyFlow(plant, plant.B)), C: multiply(plant.C, adjoint(factor.inverse)) };
  return { A, B: multiply(left, plant.B), C: multiply(plant.C, L) };
}

export function denseLoopOf(plant: Plant, perturbed: Perturbed): DenseLoop {
  const { A, B, C } = energyForm(plant, perturbed);
  return createDenseLoop(A, B, C);
}
