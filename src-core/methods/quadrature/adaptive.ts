/** Adaptive integration over a solid, to a tolerance on the total error. */
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { minimum, sum, vectorOf } from '../../linalg/vector';
import type { Cover } from './cover';
import type { Integral, Integrand } from './integrand';
import { latticeIntegral, MIN_LATTICE_POINTS } from './lattice';
import { MAX_DEPTH, MAX_PIECES, PieceIntegrator, type Piece } from './pieces';
import { ruleLevel } from './rules';
import { compareIntegrals, isContradicted } from './second-opinion';

/**
 * Refining on suspicion multiplies the nodes by eight, so it is tried only on pieces that have up
 * to so many.
 */
const MAX_SUSPECT_NODES = 500_000;
/**
 * A round refines the worst pieces, which together hold this share of the error estimate: `factor`
 * times the share that has to go, and `least` more, but no more than `most`. Empirical.
 */
const REFINED_SHARE = { factor: 1.5, least: 0.01, most: 0.5 };

/** Says whether the piece at a place is to be refined. */
type Marking = (place: number) => boolean;

interface Totals {
  values: number[];
  errors: number[];
  /** What each error is relative to. */
  scales: number[];
}

function totalsOf(pieces: Piece[], f: Integrand): Totals {
  const values = new Array<number>(f.count).fill(0);
  const errors = values.slice();
  const magnitudes = values.slice();
  for (const piece of pieces) {
    for (let c = 0; c < f.count; c++) {
      values[c] += piece.values[c];
      errors[c] += piece.errors[c];
      magnitudes[c] += Math.abs(piece.values[c]);
    }
  }
  return {
    values,
    errors,
    scales: magnitudes.map((magnitude, c) => f.scales?.[c] || magnitude || 1),
  };
}

function largestRelative(errors: number[], scales: number[]): number {
  let largest = 0;
  for (let c = 0; c < errors.length; c++) largest = Math.max(largest, errors[c] / scales[c]);
  return largest;
}

/** The least of the largest values that together make this share of the sum. */
function thresholdFor(values: Float64Array, share: number): number {
  const rising = values.toSorted();
  let k = rising.length - 1;
  let lacking = share * sum(values) - rising[k];
  while (lacking > 0 && k > 0) {
    k--;
    lacking -= rising[k];
  }
  return rising[k];
}

/** @param excess The share of the total error estimate that has to go. */
function markWorst(pieces: Piece[], scales: number[], excess: number): Marking {
  const errors = vectorOf(pieces.length, (k) => largestRelative(pieces[k].errors, scales));
  const threshold = thresholdFor(
    errors,
    Math.min(REFINED_SHARE.most, REFINED_SHARE.factor * excess + REFINED_SHARE.least),
  );
  return (k) => !(errors[k] < threshold);
}

/** The pieces whose nodes lie farthest apart; undefined if those are too many to refine. */
function markCoarsest(pieces: Piece[]): Marking | undefined {
  const halvings = vectorOf(pieces.length, (k) => pieces[k].depth + pieces[k].level);
  const fewest = minimum(halvings);
  const isCoarsest = (k: number): boolean => halvings[k] === fewest;
  const nodes = sum(vectorOf(pieces.length, (k) => (isCoarsest(k) ? ruleLevel(pieces[k].level).nodeCount : 0)));
  return nodes > 0 && nodes <= MAX_SUSPECT_NODES ? isCoarsest : undefined;
}

function refuseDivergence(): never {
  refuse(
    'not-converged',
    'The integral does not converge. It may be infinite, or the tolerance too small.',
    'options.tolerance',
  );
}

function refineMarked(pieces: Piece[], isMarked: Marking, integrator: PieceIntegrator): Piece[] {
  const next: Piece[] = [];
  for (let k = 0; k < pieces.length; k++) {
    const piece = pieces[k];
    if (!isMarked(k)) {
      next.push(piece);
      continue;
    }
    if (piece.depth >= MAX_DEPTH || Math.max(next.length, pieces.length) > MAX_PIECES) refuseDivergence();
    for (const part of integrator.refine(piece)) {
      if (part) next.push(part);
    }
  }
  return next;
}

/**
 * Needs: an integrand that is finite in the solid, except at single points.
 * Returns: integrals whose error estimates, summed over the pieces, are within the tolerance
 * relative to their scales.
 * Fails: it refuses when the pieces become too many or too small.
 * Method: extrapolated trapezoidal rules on tetrahedra, of which the worst are refined in rounds.
 * Evenly spaced nodes can all meet an oscillation at one phase, and then agree on a wrong value. So
 * the coarsest pieces are refined further while a small lattice rule contradicts the result.
 * Reference: the rules are from Georg and Widmann, "Adaptive quadratures over volumes", 1990; their
 * own control of the refinement is `integrateLocally`.
 */
export function integrateAdaptively(
  cover: Cover,
  f: Integrand,
  tolerance: number,
  { progress, random }: Context,
): Integral {
  const integrator = new PieceIntegrator(f, cover.shape);
  const lattice = lazy(() => latticeIntegral(cover, f, MIN_LATTICE_POINTS, random));
  const history: Integral['history'] = [];
  let pieces = cover.tetrahedra.flatMap((t) => integrator.begin(t) ?? []);

  function chooseMarking({ values, scales }: Totals, error: number): Marking | undefined {
    if (error > tolerance) return markWorst(pieces, scales, 1 - tolerance / error);
    const isDoubtful = isContradicted(compareIntegrals(values, lattice(), tolerance, f.scales));
    return isDoubtful ? markCoarsest(pieces) : undefined;
  }

  for (;;) {
    const totals = totalsOf(pieces, f);
    const error = largestRelative(totals.errors, totals.scales);
    if (!Number.isFinite(error)) refuseDivergence();
    const { evaluations } = integrator;
    history.push({ evaluations, error });
    const marking = chooseMarking(totals, error);
    if (!marking) return { values: totals.values, errors: totals.errors, evaluations, history };

    const gained = Math.log(history[0].error / error) / Math.log(history[0].error / tolerance);
    progress(gained > 0 && gained < 1 ? gained : 0, 'Refining');
    pieces = refineMarked(pieces, marking, integrator);
  }
}
