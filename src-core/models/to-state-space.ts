/** The state-space form of the other dynamic models. What is sparse stays sparse, and nothing is inverted. */
import { refuse } from '../errors';
import { requireDenseOrder } from '../limits';
import { blockDiagonal, fromBlocks, identity, matrixOf, stack, zeros, sideBySide } from '../linalg/matrix';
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

/** With a monic denominator, and a numerator of the same length. */
function monicForm({ num, den }: Fraction): Fraction {
  if (num.length > den.length) {
    refuse(
      'unsupported-model',
      `The transfer function is improper: a numerator has degree ${num.length - 1}, above its denominator's ${den.length - 1}, so it has no states.`,
      'model.num',
    );
  }
  const padded = [...new Array<number>(den.length - num.length).fill(0), ...num];
  return { num: padded.map((c) => c / den[0]), den: den.map((c) => c / den[0]) };
}

/** Each once. */
const denominatorsOf = (monic: Fraction[]): number[][] => [
  ...new Map(monic.map(({ den }) => [String(den), den])).values(),
];

/** The controller form of one input's entries. Entries with the same denominator share their states. */
function realizeColumn(monic: Fraction[]): { A: Matrix; B: Matrix; C: Matrix; D: Matrix } {
  const blocks = denominatorsOf(monic).map((den) => {
    const n = den.length - 1;
    const shares = monic.map((entry) => String(entry.den) === String(den));
    return {
      A: matrixOf(n, n, (i, j) => (i === 0 ? -den[j + 1] : Number(i === j + 1))),
      B: matrixOf(n, 1, (i) => Number(i === 0)),
      C: matrixOf(monic.length, n, (i, j) => (shares[i] ? monic[i].num[j + 1] - monic[i].num[0] * den[j + 1] : 0)),
    };
  });
  return {
    A: blockDiagonal(...blocks.map(({ A }) => A)),
    B: stack(...blocks.map(({ B }) => B)),
    C: sideBySide(...blocks.map(({ C }) => C)),
    D: matrixOf(monic.length, 1, (i) => monic[i].num[0]),
  };
}

/** Nothing is cancelled, so the model need not be minimal. */
export function fromTransferFunction(model: TransferFunctionModel): StateSpaceModel {
  const entries = fractions(model);
  const byInput = entries[0].map((_, j) => entries.map((row) => monicForm(row[j])));
  requireDenseOrder(sum(byInput.flatMap(denominatorsOf).map((den) => den.length - 1)));
  const columns = byInput.map(realizeColumn);
  return {
    kind: 'state-space',
    A: blockDiagonal(...columns.map(({ A }) => A)),
    B: blockDiagonal(...columns.map(({ B }) => B)),
    C: fromBlocks([columns.map(({ C }) => C)]),
    D: fromBlocks([columns.map(({ D }) => D)]),
    dt: model.dt,
    ...signalLabelsOf(model),
  };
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
