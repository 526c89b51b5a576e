/** The loop that Δ closes, as a dense system G(s) = C(sI - A)⁻¹B. */
import { requireDenseOrder } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { zeros } from '../../linalg/matrix';
import { complexSchur } from '../../linalg/schur';
import { triangularResolvent } from '../../linalg/shifted-triangular';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { maximum, minimum } from '../../linalg/vector';
import type { DenseSystem } from '../dynamics/norms/level-sets';
import { applyJMinusR, type DissipativePlant, type PerturbedMatrix } from './plant';

const { adjoint, multiply, realIfPossible, frobeniusNorm } = complexMatrix;

type LoopMatrices = Pick<DenseSystem, 'A' | 'B' | 'C'>;

/** A loop with the Schur form A = ZTZ^H. It is plain numbers, so it may be kept with a model. */
export interface TriangularLoop extends DenseSystem {
  poles: Complex[];
  T: ComplexMatrix;
  /** Z^H B. */
  input: ComplexMatrix;
  /** CZ. */
  output: ComplexMatrix;
}

export interface DenseLoop extends TriangularLoop {
  /** G(jω), in O(n²) a column. */
  at(frequency: number): ComplexMatrix;
}

/** O(n³). */
export function triangularLoop({ A: given, B, C }: LoopMatrices): TriangularLoop {
  const A = realIfPossible(given);
  const { T, Z, values } = complexSchur(A);
  const D = zeros(C.rows, B.cols);
  return { A, B, C, D, poles: values, T, input: multiply(adjoint(Z), B), output: multiply(C, Z) };
}

/** Adds the solver, which holds WebAssembly memory. O(n²). */
export function denseLoop(loop: TriangularLoop): DenseLoop {
  const solve = triangularResolvent(loop.T);
  return { ...loop, at: (frequency) => multiply(loop.output, solve(complex.of(0, frequency), loop.input)) };
}

/**
 * The plant in states whose squared length is the energy, where A is as well scaled as it can be.
 * O(n³).
 */
export function energyForm(plant: DissipativePlant, perturbed: PerturbedMatrix): LoopMatrices {
  requireDenseOrder(plant.order);
  const factor = plant.energyFactor();
  const L = realIfPossible(factor.L);
  const adjointOfL = realIfPossible(adjoint(factor.L));
  const A = realIfPossible(multiply(adjointOfL, applyJMinusR(plant, L)));
  if (perturbed !== 'Q') return { A, B: multiply(adjointOfL, plant.B), C: multiply(plant.C, L) };
  return {
    A,
    B: multiply(adjointOfL, applyJMinusR(plant, plant.B)),
    C: multiply(plant.C, adjoint(factor.inverse)),
  };
}

/** The larger of Δ's two sizes. */
export function portCount({ B, C }: Pick<LoopMatrices, 'B' | 'C'>): number {
  return Math.max(B.cols, C.rows);
}

/** A gain below this is what rounding leaves of a G that vanishes. */
export function gainNoise({ B, C, poles }: DenseLoop): number {
  const rates = poles.map(({ re }) => Math.abs(re));
  const slowest = Math.max(minimum(rates), 1e-6 * maximum(rates));
  return (1e-14 * frobeniusNorm(B) * frobeniusNorm(C)) / slowest;
}
