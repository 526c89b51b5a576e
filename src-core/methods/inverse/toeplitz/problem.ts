/**
 * The inverse Toeplitz eigenvalue problem, shifted and scaled so that the targets have the mean 0
 * and the norm 1.
 */
import type { Matrix } from '../../../linalg/types';
import { norm, sortedIndices, sum } from '../../../linalg/vector';
import { allClasses, type ByParity, type ToeplitzStructure } from './structure';

/** A normalised generator, and its eigenpairs by class. */
export interface ToeplitzIterate {
  generator: Float64Array;
  values: ByParity;
  vectors: Matrix[];
}

export class ToeplitzProblem {
  readonly mean: number;
  /** The norm of the targets less their mean. */
  readonly spread: number;
  /** Normalised and rising. */
  readonly targets: Float64Array;

  constructor(
    readonly structure: ToeplitzStructure,
    rising: Float64Array,
  ) {
    // Summed from the lowest, so that equal targets have exactly that mean and no spread.
    const lowest = rising[0];
    this.mean = lowest + sum(rising.map((value) => value - lowest)) / rising.length;
    this.spread = norm(rising.map((value) => value - this.mean));
    this.targets = this.normalizeValues(rising);
  }

  normalizeValues(values: Float64Array): Float64Array {
    return values.map((value) => (value - this.mean) / (this.spread || 1));
  }

  restoreValues(values: Float64Array): Float64Array {
    return values.map((value) => value * this.spread + this.mean);
  }

  /** Only the first entry, which is the diagonal, takes the shift. */
  normalizeGenerator(generator: Float64Array): Float64Array {
    return generator.map((value, at) => (at === 0 ? value - this.mean : value) / (this.spread || 1));
  }

  restoreGenerator(generator: Float64Array): Float64Array {
    return generator.map((value, at) => value * this.spread + (at === 0 ? this.mean : 0));
  }

  decompose(generator: Float64Array): ToeplitzIterate {
    const classes = this.structure.eigensystems(generator);
    return {
      generator,
      values: classes.map(({ values }) => values),
      vectors: classes.map(({ vectors }) => vectors),
    };
  }

  /** Gives each target the class that `values` have at the same overall rank. */
  targetsByRank(values: ByParity): ByParity {
    const ordered = new Float64Array(this.targets.length);
    for (const [rank, place] of sortedIndices(allClasses(values)).entries()) ordered[place] = this.targets[rank];
    let end = 0;
    return values.map(({ length }) => {
      end += length;
      return ordered.slice(end - length, end);
    });
  }
}
