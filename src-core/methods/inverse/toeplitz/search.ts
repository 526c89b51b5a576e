/** The record of a search for a generator, over all of its starts and methods. */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { conditionNumber } from '../../../linalg/svd';
import { minimum, vectorOf } from '../../../linalg/vector';
import type { ToeplitzIterate, ToeplitzProblem } from './problem';
import { classDistance, type ByParity } from './structure';

/** All in the user's units. */
export interface ToeplitzAnswer {
  generator: Float64Array;
  wanted: ByParity;
  achieved: ByParity;
  /** The distance between those two. */
  residual: number;
  /** Of the eigenvalues' Jacobian. */
  condition: number;
  /** That distance at the first start, and after each tangent step. */
  history: number[];
}

export class ToeplitzSearch {
  /** Normalised. */
  private readonly errors: number[] = [];

  constructor(
    readonly problem: ToeplitzProblem,
    readonly tolerance: number,
    private readonly context: Context,
  ) {}

  randomStart(): Float64Array {
    const { structure } = this.problem;
    return structure.withUnitNorm(vectorOf(structure.order, (at) => (at === 0 ? 0 : this.context.random.normal())));
  }

  /** Records the first start of all, and says whether that is an answer already. */
  recordStart(start: ToeplitzIterate, targets: ByParity): boolean {
    return this.errors.length === 0 && this.recordStep(start.values, targets);
  }

  /** Says whether these eigenvalues meet the tolerance. */
  recordStep(values: ByParity, targets: ByParity): boolean {
    const error = classDistance(values, targets);
    const digitsGained = Math.log(error) / Math.log(this.tolerance);
    this.context.progress(Math.min(1, Math.max(0, digitsGained)), `Step ${this.errors.length}`);
    this.errors.push(error);
    return error < this.tolerance;
  }

  /**
   * Judges the generator as it is reported, after its rounding to the user's units. Null targets go
   * by rank.
   */
  answerWith(normalized: Float64Array, targets: ByParity | null): ToeplitzAnswer {
    const { problem } = this;
    const { spread } = problem;
    const generator = problem.restoreGenerator(normalized);
    const { values, vectors } = problem.decompose(problem.normalizeGenerator(generator));
    const wanted = targets ?? problem.targetsByRank(values);
    return {
      generator,
      wanted: wanted.map((list) => problem.restoreValues(list)),
      achieved: values.map((list) => problem.restoreValues(list)),
      residual: classDistance(values, wanted) * spread,
      condition: conditionNumber(problem.structure.jacobian(vectors)),
      history: spread ? this.errors.map((error) => error * spread) : [0],
    };
  }

  giveUp(advice: string): never {
    const best = minimum(this.errors) * this.problem.spread;
    refuse('not-converged', `The iteration did not converge: its best error was ${formatNumber(best)}. ${advice}`);
  }
}
