/** Gives states to a matrix of fractions, one input at a time. */
import { refuse } from '../base/errors';
import { requireDenseOrder } from '../base/limits';
import { add, blockDiagonal, matrixOf, sideBySide, stack } from '../linalg/matrix';
import type { Matrix } from '../linalg/types';
import { sum } from '../linalg/vector';
import type { Fraction } from './transfer-function';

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
export function realizeByColumns(entries: Fraction[][], realize: (entries: SharedDenominator) => Matrices): Matrices {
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

/** The companion matrix of the denominator, driven through its first state. */
export function controllerForm({ den, nums }: SharedDenominator): Matrices {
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
