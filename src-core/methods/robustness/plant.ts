/**
 * x' = (J - R)Qx, held so that a large model stays sparse. A structure maps to it by (1.7) of
 * Aliyev, Mehrmann and Mengi (2020), with x = (Mq', Kq); its Q = diag(M, K)⁻¹ is applied by solves
 * and never formed.
 *
 * A plant holds sparse factorisations that remember their last use, so it belongs to one study and
 * is not kept with the model.
 */
import { refuse } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { requireDenseEntries } from '../../base/limits';
import { complexCholesky } from '../../linalg/cholesky';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { solveComplex } from '../../linalg/lu';
import { identity, scaleSides, sideBySide, stack, transpose, zeros } from '../../linalg/matrix';
import { combination, diagonalOf, isZero } from '../../linalg/operations';
import { MatrixFamily, sparseCholesky, type ComplexSparseFactors } from '../../linalg/sparse/factor';
import * as sparse from '../../linalg/sparse/matrix';
import type { ComplexMatrix, Matrix, RealMatrix } from '../../linalg/types';
import { reciprocals } from '../../linalg/vector';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import type { SecondOrderModel } from '../../models/second-order';
import type { DissipativeModel } from './dissipativity';
import { applySplit, halfWithTranspose, multiplySplit, splitMatrix, type SplitMatrix } from './split-matrix';

/** The matrix to which BΔC is added. */
export type PerturbedMatrix = 'R' | 'J' | 'Q';

/** X ↦ (jωI - A)⁻¹X at one frequency, or its adjoint. */
export type ResolventSolver = (X: Dense, adjoint?: boolean) => ComplexMatrix;

export interface DissipativePlant {
  order: number;
  isReal: boolean;
  J: SplitMatrix;
  R: SplitMatrix;
  B: Dense;
  C: Dense;
  applyQ(X: Dense): ComplexMatrix;
  /** About the diagonal of Q. Squared states weighed by it have one unit, that of energy. */
  energyWeights: Float64Array;
  /** A dense L and its inverse, with Q = LL^H. */
  energyFactor(): { L: Dense; inverse: Dense };
  /** One sparse LU. It takes over the memory of the solver before it, which may not be used again. */
  resolventAt(frequency: number): ResolventSolver;
}

/** (J - R)X, or (J - R)^H X. */
export function applyJMinusR({ J, R }: DissipativePlant, X: Dense, adjoint: boolean = false): ComplexMatrix {
  const JX = complexMatrix.scale(applySplit(J, X), complex.of(adjoint ? -1 : 1));
  return complexMatrix.add(JX, applySplit(R, X), -1);
}

/** AX, which is (J - R)QX. */
export function applyA(plant: DissipativePlant, X: Dense): ComplexMatrix {
  return applyJMinusR(plant, plant.applyQ(X));
}

/** Δ closes a loop around G(s) = output (sI - A)⁻¹ input (Theorem 3.1). */
export function portsOf(plant: DissipativePlant, perturbed: PerturbedMatrix): { input: Dense; output: Dense } {
  if (perturbed === 'Q') return { input: applyJMinusR(plant, plant.B), output: plant.C };
  const { adjoint } = complexMatrix;
  return { input: plant.B, output: adjoint(plant.applyQ(adjoint(plant.C))) };
}

/** The perturbed A is A + sign × input Δ output. */
export function perturbationSign(perturbed: PerturbedMatrix): 1 | -1 {
  return perturbed === 'R' ? -1 : 1;
}

export function refuseUndamped(frequencyText: string): never {
  refuse(
    'no-solution',
    `The model has an undamped mode at ${frequencyText}, so it is not asymptotically stable and its radius is 0.`,
    'model',
  );
}

/** Factors jωE - F, handing each factorisation's memory to the next. */
function pencilSolver(E: RealMatrix, F: SplitMatrix): DissipativePlant['resolventAt'] {
  const family = lazy(() => new MatrixFamily([E, F.re, F.im]));
  let latest: ComplexSparseFactors | undefined;
  return (frequency) => {
    latest?.release();
    const factors = family().complexLU([complex.of(0, frequency), complex.of(-1), complex.of(0, -1)]);
    if (factors.singular) refuseUndamped(`${frequency} rad/s`);
    latest = factors;
    return (X, adjoint) => factors.solve(X, adjoint);
  };
}

/** The upper triangular U with U^H U = S, and its inverse. */
function triangularRoot(S: Dense): { U: ComplexMatrix; inverse: ComplexMatrix } {
  const U = complexCholesky(S);
  if (!U) refuse('singular', 'The energy matrix is not positive definite to rounding; rescale the model.');
  return { U, inverse: solveComplex(U, identity(U.rows)) };
}

function defaultB(order: number): Matrix {
  requireDenseEntries('The default B, which lets every entry change,', order, order);
  return identity(order);
}

function hamiltonianPlant(model: DissipativeHamiltonianModel): DissipativePlant {
  const { adjoint, imaginaryPart } = complexMatrix;
  const J = splitMatrix(model.J);
  const R = splitMatrix(model.R);
  const Q = splitMatrix(model.Q);
  const order = model.J.rows;
  const B = model.B ? sparse.toAnyDense(model.B) : defaultB(order);
  const C = model.C ? sparse.toAnyDense(model.C) : adjoint(B);
  const solver = lazy(() => {
    const difference = { re: combination([1, J.re], [-1, R.re]), im: combination([1, J.im], [-1, R.im]) };
    return pencilSolver(sparse.identity(order), multiplySplit(difference, Q));
  });
  return {
    order,
    isReal: [J.im, R.im, Q.im, imaginaryPart(B), imaginaryPart(C)].every(isZero),
    J,
    R,
    B,
    C,
    applyQ: (X) => applySplit(Q, X),
    energyWeights: diagonalOf(Q.re),
    energyFactor() {
      const { U, inverse } = triangularRoot(sparse.toAnyDense(model.Q));
      return { L: adjoint(U), inverse: adjoint(inverse) };
    },
    resolventAt: (frequency) => solver()(frequency),
  };
}

/** Forces for inputs; for outputs Cv q' + Cp q, or without either the velocities where the forces act. */
function structurePorts({ M, B, Cp, Cv }: SecondOrderModel): { B: Matrix; C: Matrix } {
  const n = M.rows;
  const forces = B ? sparse.toDense(B) : defaultB(n);
  const outputs = (Cp ?? Cv)?.rows ?? forces.cols;
  const orZero = (given?: RealMatrix): Matrix => (given ? sparse.toDense(given) : zeros(outputs, n));
  const velocities = Cp || Cv ? orZero(Cv) : transpose(forces);
  return { B: stack(forces, zeros(n, forces.cols)), C: sideBySide(velocities, orZero(Cp)) };
}

function structurePlant(model: SecondOrderModel): DissipativePlant {
  const { M, K } = model;
  const n = M.rows;
  const damping = model.C ?? sparse.empty(n);
  const gyroscopic = halfWithTranspose(damping, -1);
  const J = sparse.fromBlocks([
    [combination([-1, gyroscopic]), combination([-1, K])],
    [K, null],
  ]);
  const R = sparse.fromBlocks([
    [halfWithTranspose(damping, 1), null],
    [null, sparse.empty(n)],
  ]);
  // E is the inverse of Q.
  const E = sparse.fromBlocks([
    [M, null],
    [null, K],
  ]);
  const factorsOfE = lazy(() => sparseCholesky(halfWithTranspose(E, 1))!);
  const solver = pencilSolver(E, splitMatrix(combination([1, J], [-1, R])));
  const applyE = (X: Dense): ComplexMatrix => applySplit(splitMatrix(E), X);
  return {
    order: 2 * n,
    isReal: true,
    J: splitMatrix(J),
    R: splitMatrix(R),
    ...structurePorts(model),
    applyQ: (X) => complexMatrix.mapParts(X, (part) => factorsOfE().solve(part)),
    energyWeights: reciprocals(diagonalOf(E)),
    energyFactor() {
      const { U, inverse } = triangularRoot(sparse.toDense(E));
      return { L: inverse, inverse: U };
    },
    resolventAt(frequency) {
      const solve = solver(frequency);
      return (X, adjoint) => (adjoint ? solve(applyE(X), true) : applyE(solve(X)));
    },
  };
}

/** Takes the matrices as they are; `requireDissipative` tests them. */
export function dissipativePlant(model: DissipativeModel): DissipativePlant {
  return model.kind === 'second-order' ? structurePlant(model) : hamiltonianPlant(model);
}

/** A G below this share of the outputs' size times the motion's is what rounding leaves of 0. */
const ROUNDING = 1e-15;

/** G(jω) from a solver at ω, without a dense form. It is exactly 0 where it is only rounding. */
export function sparseResponse(
  plant: DissipativePlant,
  perturbed: PerturbedMatrix,
): (solve: ResolventSolver) => ComplexMatrix {
  const { frobeniusNorm: size, mapParts } = complexMatrix;
  const { input, output } = portsOf(plant, perturbed);
  const scales = plant.energyWeights.map(Math.sqrt);
  const outputSize = size(mapParts(output, (part) => scaleSides(null, part, reciprocals(scales))));
  return (solve) => {
    const X = solve(input);
    const G = complexMatrix.multiply(output, X);
    const motionSize = size(mapParts(X, (part) => scaleSides(scales, part, null)));
    return size(G) > ROUNDING * outputSize * motionSize ? G : complexMatrix.zeros(G.rows, G.cols);
  };
}
