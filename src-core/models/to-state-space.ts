/** The state-space form of the other dynamic models. What is sparse stays sparse, and nothing is inverted. */
import { refuse } from '../base/errors';
import { requireDenseOrder } from '../base/limits';
import { add, blockDiagonal, identity, matrixOf, sideBySide, stack, zeros } from '../linalg/matrix';
import { apply, combination, isZero, transposed } from '../linalg/operations';
import * as sparse from '../linalg/sparse/matrix';
import { isSparse, type AnyMatrix, type Matrix, type RealMatrix } from '../linalg/types';
import { sum } from '../linalg/vector';
import type { DissipativeHamiltonianModel } from './dissipative-hamiltonian';
import { requireSquare } from './kind';
import { signalLabelsOf } from './labels';
import type { MatrixModel } from './matrix';
import type { SecondOrderModel } from './second-order';
import type { StateSpaceModel } from './state-space';
import { fractions, type Fraction, type TransferFunctionModel } from './transfer-function';

/** States q, then q', with E = diag(I, M). */
export function fromSecondOrder(model: SecondOrderModel): StateSpaceModel {
  const { M, K, C, B, Cp, Cv, coordinateNames: names } = model;
  const n = M.rows;
  const join = (grid: (RealMatrix | null)[][]): RealMatrix => {
    const whole = sparse.fromBlocks(grid);
    return isSparse(M) || isSparse(K) ? whole : sparse.toDense(whole);
  };
  const negated = (A: RealMatrix | undefined): RealMatrix => (A ? combination([-1, A]) : sparse.empty(n));
  const outputs = (Cp ?? Cv)?.rows;
  return {
    kind: 'state-space',
    A: join([
      [null, sparse.identity(n)],
      [negated(K), negated(C)],
    ]),
    E: join([
      [sparse.identity(n), null],
      [null, M],
    ]),
    B: B && join([[sparse.empty(n, B.cols)], [B]]),
    C: outputs === undefined ? undefined : join([[Cp ?? sparse.empty(outputs, n), Cv ?? sparse.empty(outputs, n)]]),
    ...signalLabelsOf(model),
    coordinateNames: names && [...names, ...names.map((name) => `${name} rate`)],
  };
}

export function requireProper({ num, den }: Fraction): void {
  if (num.length <= den.length) return;
  refuse(
    'unsupported-model',
    `The transfer function is improper: a numerator has degree ${num.length - 1}, above its denominator's ${den.length - 1}, so it has no states.`,
    'model.num',
  );
}

/** The entries of one input that share a denominator, and so their states. The other outputs have the numerator [0]. */
export interface SharedDenominator {
  den: number[];
  nums: number[][];
}

function byDenominator(entries: Fraction[]): SharedDenominator[] {
  const keys = entries.map(({ den }) => String(den.map((c) => c / den[0])));
  return [...new Set(keys)].map((key) => {
    const { den } = entries[keys.indexOf(key)];
    const nums = entries.map((entry, i) => (keys[i] === key ? entry.num.map((c) => c * (den[0] / entry.den[0])) : [0]));
    return { den, nums };
  });
}

type Matrices = Record<'A' | 'B' | 'C' | 'D', Matrix>;

/** Gives each input's denominators states of their own, by `realize`. Nothing is cancelled. */
export function realizeByColumns(
  model: TransferFunctionModel,
  realize: (entries: SharedDenominator) => Matrices,
): Matrices {
  const entries = fractions(model);
  entries.flat().forEach(requireProper);
  const byInput = entries[0].map((_, j) => byDenominator(entries.map((row) => row[j])));
  requireDenseOrder(sum(byInput.flat().map(({ den }) => den.length - 1)));
  const columns = byInput.map((groups) => groups.map(realize));
  return {
    A: blockDiagonal(...columns.flat().map(({ A }) => A)),
    B: blockDiagonal(...columns.map((parts) => stack(...parts.map(({ B }) => B)))),
    C: sideBySide(...columns.flat().map(({ C }) => C)),
    D: sideBySide(...columns.map((parts) => parts.map(({ D }) => D).reduce((total, D) => add(total, D)))),
  };
}

function controllerForm({ den, nums }: SharedDenominator): Matrices {
  const n = den.length - 1;
  const a = den.map((c) => c / den[0]);
  const b = nums.map((num) => a.map((_, k) => (num[k - den.length + num.length] ?? 0) / den[0]));
  return {
    A: matrixOf(n, n, (i, j) => (i === 0 ? -a[j + 1] : Number(i === j + 1))),
    B: matrixOf(n, 1, (i) => Number(i === 0)),
    C: matrixOf(nums.length, n, (i, j) => b[i][j + 1] - b[i][0] * a[j + 1]),
    D: matrixOf(nums.length, 1, (i) => b[i][0]),
  };
}

/** The controller form, which need not be minimal. */
export function fromTransferFunction(model: TransferFunctionModel): StateSpaceModel {
  return { kind: 'state-space', ...realizeByColumns(model, controllerForm), dt: model.dt, ...signalLabelsOf(model) };
}

function requireReal(name: string, A: AnyMatrix): RealMatrix {
  if (isZero(sparse.imaginaryPart(A))) return sparse.realPart(A);
  refuse('unsupported-model', `${name} is complex, and this analysis takes real models only.`, `model.${name}`);
}

/** A = (J - R)Q, with the port's input matrix B and output y = CQx. */
export function fromDissipativeHamiltonian(model: DissipativeHamiltonianModel): StateSpaceModel {
  const n = model.J.rows;
  requireDenseOrder(n);
  const Q = sparse.toDense(requireReal('Q', model.Q));
  const B = model.B ? requireReal('B', model.B) : identity(n);
  const C = model.C ? requireReal('C', model.C) : transposed(B);
  const A = apply(combination([1, requireReal('J', model.J)], [-1, requireReal('R', model.R)]), Q);
  return { kind: 'state-space', A, B, C: apply(C, Q), D: zeros(C.rows, B.cols) };
}

/** x' = Ax. */
export function fromMatrix({ A }: MatrixModel): StateSpaceModel {
  requireSquare('A', A);
  return { kind: 'state-space', A: requireReal('A', A) };
}
