/** What the Toeplitz iterations share: normalised targets, starts, and the record of a run. */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import type { Matrix } from '../../../linalg/types';
import { norm, sortedIndices, sum, vectorOf } from '../../../linalg/vector';
import { distance, joined, type Classes, type Structure } from './structure';

export interface Iterate {
  generator: Float64Array;
  values: Classes;
  vectors: Matrix[];
}

/** Deals ascending targets into the classes that `values` have at the same overall rank. */
export function dealByRank(targets: Float64Array, values: Classes): Classes {
  const dealt = new Float64Array(targets.length);
  sortedIndices(joined(values)).forEach((place, rank) => (dealt[place] = targets[rank]));
  let at = 0;
  return values.map(({ length }) => dealt.slice(at, (at += length)));
}

/** Trench's start before scaling: 1/r² at odd r. */
export const trenchColumn = (n: number): Float64Array => vectorOf(n, (r) => (r % 2 ? 1 / r ** 2 : 0));

export class Search {
  readonly mean: number;
  /** The norm of the targets less their mean. */
  readonly spread: number;
  /** Normalised and ascending. */
  readonly targets: Float64Array;
  /** Normalised errors: the first start's, then one for each tangent step. */
  readonly history: number[] = [];

  constructor(
    readonly structure: Structure,
    ascending: Float64Array,
    readonly tolerance: number,
    private readonly context: Context,
  ) {
    this.mean = ascending[0] + sum(ascending.map((value) => value - ascending[0])) / ascending.length;
    this.spread = norm(ascending.map((value) => value - this.mean));
    this.targets = this.normalize(ascending);
  }

  normalize(values: Float64Array): Float64Array {
    return values.map((value) => (value - this.mean) / (this.spread || 1));
  }

  fromUser(generator: Float64Array): Float64Array {
    return generator.map((value, at) => (at ? value : value - this.mean) / (this.spread || 1));
  }

  toUser(generator: Float64Array): Float64Array {
    return generator.map((value, at) => value * this.spread + (at ? 0 : this.mean));
  }

  randomStart(): Float64Array {
    return this.structure.normalized(vectorOf(this.structure.order, (at) => (at ? this.context.random.normal() : 0)));
  }

  visit(generator: Float64Array): Iterate {
    const parts = this.structure.decompose(generator);
    return { generator, values: parts.map(({ values }) => values), vectors: parts.map(({ vectors }) => vectors) };
  }

  /** Whether a start is an answer already. Only the first start enters the history. */
  begin(start: Iterate, targets: Classes): boolean {
    return this.history.length === 0 && this.record(start.values, targets) < this.tolerance;
  }

  record(values: Classes, targets: Classes): number {
    const error = distance(values, targets);
    const share = Math.log(error) / Math.log(this.tolerance);
    this.context.progress(Math.min(1, Math.max(0, share)), `Step ${this.history.length}`);
    this.history.push(error);
    return error;
  }

  giveUp(advice: string): never {
    const best = this.history.reduce((a, b) => Math.min(a, b)) * this.spread;
    refuse('not-converged', `The iteration did not converge: its best error was ${formatNumber(best)}. ${advice}`);
  }
}
