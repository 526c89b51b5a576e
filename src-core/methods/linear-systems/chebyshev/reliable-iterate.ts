/**
 * The iterate of a two-term iteration on Ax = b. If A is far from normal, the iteration amplifies
 * the rounding in b - Ax and would stall. So x is added to a running total from time to time, and
 * the same recurrence goes on for the small correction: the group update of Sleijpen and van der
 * Vorst, "Reliable updated residuals in hybrid Bi-CG methods", 1996.
 */
import { refuse } from '../../../base/errors';
import { applyToVector } from '../../../linalg/operations';
import type { SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, norm } from '../../../linalg/vector';
import { iterationKernels, type IterationKernels } from './kernels';

/**
 * The fall of the residual after which x joins the total: by then it is nearly final, and rounding
 * has not yet told.
 */
const GROUP_UPDATE_FALL = 1e-5;
/**
 * After the true residual has missed the tolerance, the aim is this share of it, to leave room for
 * the rounding of Ax.
 */
const SECOND_AIM = 1 / 4;
/** A true residual above this share of the last one has reached that rounding. */
const STALLED_SHARE = 0.9;

/** All residuals are relative to |b|. */
export class ReliableIterate {
  /** The correction to the total. */
  readonly x: Float64Array;
  readonly r: Float64Array;
  /** Once `hasConverged` says so, this is the answer. */
  readonly total: Float64Array;
  /** The residual at the start and after each step. */
  readonly history: number[];
  /** With A. */
  products = 0;
  /** The residual of the x to which `retreat` returns: within a factor of 2 of the least so far. */
  bestResidual = 1;

  private readonly kernels: IterationKernels;
  private readonly bNorm: number;
  private readonly bestX: Float64Array;
  private residualOfTotal = 1;
  private lastTrueResidual = Infinity;

  /** @param rows A'. */
  constructor(
    private readonly A: SparseMatrix,
    rows: SparseMatrix,
    private readonly b: Float64Array,
  ) {
    this.kernels = iterationKernels(rows);
    this.kernels.b.set(b);
    this.x = this.kernels.x;
    this.r = this.kernels.r;
    this.r.set(b);
    this.total = new Float64Array(b.length);
    this.bestX = new Float64Array(b.length);
    this.bNorm = norm(b);
    this.history = [this.bNorm ? 1 : 0];
  }

  get residual(): number {
    return this.history[this.history.length - 1];
  }

  get steps(): number {
    return this.history.length - 1;
  }

  timesA(v: Float64Array): Float64Array {
    this.products++;
    return applyToVector(this.A, v);
  }

  private computeResidual(): number {
    this.products++;
    return this.kernels.updateResidual() / this.bNorm;
  }

  /** Adds to x the step αr + β × the last step. */
  step(alpha: number, beta: number): void {
    this.kernels.advance(alpha, beta);
    this.history.push(this.computeResidual());
  }

  /** After x has changed in another way. */
  refreshResidual(): void {
    this.history[this.steps] = this.computeResidual();
  }

  /** Goes back to the best x. The residual must be refreshed afterwards. */
  retreat(): void {
    this.x.set(this.bestX);
  }

  /** From here on, the iteration solves for what the total leaves of b. */
  private addToTotal(): void {
    addScaledInPlace(this.total, 1, this.x);
    this.kernels.b.set(this.r);
    this.x.fill(0);
    this.bestX.fill(0);
    this.residualOfTotal = this.residual;
    this.bestResidual = this.residual;
  }

  /**
   * Makes the residual that of the whole answer. It refuses a tolerance that rounding puts out of
   * reach.
   */
  private takeTrueResidual(tolerance: number): void {
    addScaledInPlace(this.x, 1, this.total);
    this.total.fill(0);
    this.kernels.b.set(this.b);
    this.refreshResidual();
    const { residual } = this;
    if (residual > tolerance && residual > STALLED_SHARE * this.lastTrueResidual) {
      refuse(
        'not-converged',
        `The iteration does not converge below a residual of ${residual.toExponential(1)}, which is the rounding error of Ax. Raise the tolerance.`,
        'options.tolerance',
      );
    }
    this.lastTrueResidual = residual;
  }

  /** To be called after each step. It updates the total or the best x when that is due. */
  hasConverged(tolerance: number): boolean {
    const aim = this.lastTrueResidual < Infinity ? SECOND_AIM * tolerance : tolerance;
    if (this.residual <= aim) {
      if (this.residualOfTotal < 1) this.takeTrueResidual(tolerance);
      this.addToTotal();
      return this.residual <= tolerance;
    }
    if (this.residual < GROUP_UPDATE_FALL * this.residualOfTotal) {
      this.addToTotal();
    } else if (this.residual < this.bestResidual / 2) {
      this.bestResidual = this.residual;
      this.bestX.set(this.x);
    }
    return false;
  }
}
