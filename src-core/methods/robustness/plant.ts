/**
 * x' = (J - R)Qx, held so that a large model stays sparse. A structure maps to it by (1.7) of Aliyev, Mehrmann and
 * Mengi, with x = (Mq', Kq); its Q = diag(M, K)⁻¹ is applied by solves and never formed.
 */
import { refuse } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { requireDenseEntries } from '../../base/limits';
import { upperTriangle } from '../../linalg/cholesky';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { lapack, lead } from '../../linalg/lapack/call';
import { solveComplex } from '../../linalg/lu';
import { identity, sideBySide, stack, transpose, zeros } from '../../linalg/matrix';
import { combination, diagonalOf, isZero, transposed } from '../../linalg/operations';
import { MatrixFamily, sparseCholesky } from '../../linalg/sparse/factor';
import * as sparse from '../../linalg/sparse/matrix';
import type { ComplexMatrix, RealMatrix } from '../../linalg/types';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import type { SecondOrderModel } from '../../models/second-order';
import {
  applyParts,
  multiplyParts,
  partsOf,
  requireDefinite,
  requireHermitian,
  requireSemidefinite,
  type Parts,
} from './matrices';

type Dense = complexMatrix.Dense;
export type Perturbed = 'R' | 'J' | 'Q';

export interface Plant {
  order: number;
  isReal: boolean;
  J: Parts;
  R: Parts;
  B: Dense;
  C: Dense;
  applyQ(X: Dense): ComplexMatrix;
  /** About the diagonal of Q. Squared states weighed by it have one unit, that of energy. */
  energyWeights: Float64Array;
  /** A dense L and its inverse, with Q = LL^H. */
  energyFactor(): { L: Dense; inverse: Dense };
  /** X ↦ (jωI - A)⁻¹X, or its adjoint. Only the latest may be used. */
  resolventAt(frequency: number): (X: Dense, adjoint?: boolean) => ComplexMatrix;
}

/** (J - R)X, or (J - R)^H X. */
export function applyFlow({ J, R }: Plant, X: Dense, adjoint: boolean = false): ComplexMatrix {
  return complexMatrix.add(complexMatrix.scale(applyParts(J, X), complex.of(adjoint ? -1 : 1)), applyParts(R, X), -1);
}

export function refuseUndamped(where: string): never {
  refuse(
    'no-solution',
    `The model has an undamped mode ${where}, so it is not asymptotically stable and its radius is 0.`,
    'model',
  );
}

/** Factors jωE - F, handing each factorisation's memory to the next. */
function pencilSolver(E: RealMatrix, F: Parts): Plant['resolventAt'] {
  const family = lazy(() => new MatrixFamily([E, F.re, F.im]));
  let release = (): void => {};
  return (frequency) => {
    release();
    const factors = family().complexLU([complex.of(0, frequency), complex.of(-1), complex.of(0, -1)]);
    if (factors.singular) refuseUndamped(`at ${frequency} rad/s`);
    release = () => factors.release();
    return (X, adjoint) => factors.solve(X, adjoint);
  };
}

/** The upper triangular U with U^H U = S, and its inverse. */
function triangularRoot(S: Dense): [U: ComplexMatrix, inverse: ComplexMatrix] {
  const U = complexMatrix.mapParts(S, (part) => upperTriangle(part));
  if (lapack('zpotrf', 'U', U.rows, U, lead(U)) > 0)
    refuse('singular', 'The energy matrix is not positive definite to rounding; rescale the model.');
  return [U, solveComplex(U, identity(U.rows))];
}

function everywhere(order: number): Dense {
  requireDenseEntries('The default B, which lets every entry change,', order, order);
  return identity(order);
}

/** Takes the matrices as they are; `checkedPlant` tests them first. */
export function hamiltonianPlant(model: Omit<DissipativeHamiltonianModel, 'kind'>): Plant {
  const J = partsOf(model.J);
  const R = partsOf(model.R);
  const Q = partsOf(model.Q);
  const order = model.J.rows;
  const B = model.B ? sparse.toAnyDense(model.B) : everywhere(order);
  const C = model.C ? sparse.toAnyDense(model.C) : complexMatrix.adjoint(B);
  const flow = (part: keyof Parts): RealMatrix => combination([1, J[part]], [-1, R[part]]);
  const solver = lazy(() => pencilSolver(sparse.identity(order), multiplyParts({ re: flow('re'), im: flow('im') }, Q)));
  return {
    order,
    isReal: [J.im, R.im, Q.im, complexMatrix.imaginaryPart(B), complexMatrix.imaginaryPart(C)].every(isZero),
    J,
    R,
    B,
    C,
    applyQ: (X) => applyParts(Q, X),
    energyWeights: diagonalOf(Q.re),
    energyFactor() {
      const [L, inverse] = triangularRoot(sparse.toAnyDense(model.Q)).map(complexMatrix.adjoint);
      return { L, inverse };
    },
    resolventAt: (frequency) => solver()(frequency),
  };
}

function structurePlant(model: SecondOrderModel): Plant {
  const { M, K, Cp, Cv } = model;
  const n = M.rows;
  const damping = model.C ?? sparse.empty(n);
  const half = (sign: number): RealMatrix => combination([0.5, damping], [sign / 2, transposed(damping)]);
  for (const name of ['M', 'K'] as const) {
    requireHermitian(name, partsOf(model[name]), 1);
    requireDefinite(name, partsOf(model[name]));
  }
  requireSemidefinite('C', partsOf(half(1)));
  const J = sparse.fromBlocks([
    [combination([-1, half(-1)]), combination([-1, K])],
    [K, null],
  ]);
  const R = sparse.fromBlocks([
    [half(1), null],
    [null, sparse.empty(n)],
  ]);
  const E = sparse.fromBlocks([
    [M, null],
    [null, K],
  ]);
  const forces = complexMatrix.realPart(model.B ? sparse.toDense(model.B) : everywhere(n));
  const outputs = (given: RealMatrix | undefined): ReturnType<typeof zeros> =>
    given ? sparse.toDense(given) : zeros((Cp ?? Cv)?.rows ?? forces.cols, n);
  const energy = lazy(() => sparseCholesky(combination([0.5, E], [0.5, transposed(E)]))!);
  const solver = pencilSolver(E, partsOf(combination([1, J], [-1, R])));
  const applyE = (X: Dense): ComplexMatrix => applyParts(partsOf(E), X);
  return {
    order: 2 * n,
    isReal: true,
    J: partsOf(J),
    R: partsOf(R),
    B: stack(forces, zeros(n, forces.cols)),
    C: sideBySide(Cp || Cv ? outputs(Cv) : transpose(forces), outputs(Cp)),
    applyQ: (X) => complexMatrix.mapParts(X, (part) => energy().solve(part)),
    energyWeights: diagonalOf(E).map((value) => 1 / value),
    energyFactor() {
      const [inverse, L] = triangularRoot(sparse.toDense(E));
      return { L, inverse };
    },
    resolventAt(frequency) {
      const solve = solver(frequency);
      return (X, adjoint) => (adjoint ? solve(applyE(X), true) : applyE(solve(X)));
    },
  };
}

export function checkedPlant(model: DissipativeHamiltonianModel | SecondOrderModel): Plant {
  if (model.kind === 'second-order') return structurePlant(model);
  requireHermitian('J', partsOf(model.J), -1);
  for (const name of ['R', 'Q'] as const) requireHermitian(name, partsOf(model[name]), 1);
  requireSemidefinite('R', partsOf(model.R));
  requireDefinite('Q', partsOf(model.Q));
  return hamiltonianPlant(model);
}

/** G(s) = output (sI - A)⁻¹ input, and the perturbed A is A ± input Δ output (Theorem 3.1). */
export function ports(plant: Plant, perturbed: Perturbed): { input: Dense; output: Dense } {
  if (perturbed === 'Q') return { input: applyFlow(plant, plant.B), output: plant.C };
  return { input: plant.B, output: complexMatrix.adjoint(plant.applyQ(complexMatrix.adjoint(plant.C))) };
}
