/** Adaptive integration over a cover, refining until the sum of the error estimates is small. */
import { locate, type Cover } from '../../analyses/toolbox/shared/solids/cover';
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { minimum, sum, vectorOf } from '../../linalg/vector';
import { children, cutWeights, level, volumeOf, type Tetrahedron } from './rules';

export interface Integrand {
  count: number;
  evaluate(p: Float64Array, out: Float64Array): void;
  /** What each component's error is relative to. Left out, the sum of its absolute values. */
  scales?: number[];
}
export interface Integral {
  values: number[];
  errors: number[];
  evaluations: number;
  history: { evaluations: number; error: number }[];
}
interface Piece {
  t: Tetrahedron;
  n: number;
  depth: number;
  cut: boolean;
  values: number[];
  errors: number[];
}

export const MAX_PIECES = 1_500_000;
/** Forty halvings leave 1e-12 of the size. */
export const DEEPEST = 40;
/** Refining on suspicion multiplies the nodes by eight, so it is tried only on pieces that have up to so many. */
const MAX_SUSPECT_NODES = 500_000;

/** The least of the largest values that together make this share of the sum. */
function leastOfLargest(values: Float64Array, share: number): number {
  const rising = values.toSorted();
  let k = rising.length - 1;
  for (let left = share * sum(values) - rising[k]; left > 0 && k > 0; left -= rising[k]) k--;
  return rising[k];
}

/** Marks with 1 the pieces whose nodes have been halved least often; undefined if those are too many to refine. */
function coarsestOf(pieces: Piece[]): Float64Array | undefined {
  const halvings = vectorOf(pieces.length, (k) => pieces[k].depth + pieces[k].n);
  const fewest = minimum(halvings);
  const marks = halvings.map((count) => Number(count === fewest));
  const nodes = sum(marks.map((mark, k) => (mark * level(pieces[k].n).nodes.length) / 3));
  return nodes > 0 && nodes <= MAX_SUSPECT_NODES ? marks : undefined;
}

/** While `isDoubtful` rejects values whose estimates are within the tolerance, the coarsest pieces are refined. */
export function integrate(
  { tetrahedra, shape }: Cover,
  f: Integrand,
  tolerance: number,
  { progress }: Context,
  isDoubtful: (values: number[]) => boolean = () => false,
): Integral {
  const [H, out, W0, W1, W2] = [969, f.count, 35, 35, 35].map((length) => new Float64Array(length));
  const points = Array.from(H, () => new Float64Array(3));
  const zeros = Array.from(out);
  let evaluations = 0;
  function measure(t: Tetrahedron, n: number, depth: number): Piece | undefined {
    const { nodes, row } = level(n);
    const size = nodes.length / 3;
    let inside = 0;
    for (let k = 0; k < size; k++) {
      const p = locate(t, nodes, k, points[k]);
      if ((H[k] = shape ? shape(p) : -1) <= 0) inside++;
    }
    if (!inside) return undefined;
    const cut = inside < size;
    const volume = volumeOf(t);
    const coarser = level(n - 1).row[n - 1];
    if (cut) [W0, W1, W2].forEach((weights, i) => cutWeights(i, H, weights));
    const values = zeros.slice();
    const errors = zeros.slice();
    let failures = 0;
    for (let k = 0; k < (cut ? 35 : size); k++) {
      if (H[k] > 0) continue;
      const weight = cut ? (4 * W2[k] - W1[k]) / 3 : row[n][k];
      const change = cut ? (weight - (4 * W1[k] - W0[k]) / 3) / 3 : weight - (k < coarser.length ? coarser[k] : 0);
      f.evaluate(points[k], out);
      evaluations++;
      if (!Number.isFinite(out[0])) {
        failures++;
        continue;
      }
      for (let c = 0; c < f.count; c++) {
        values[c] += weight * out[c];
        errors[c] += change * out[c];
      }
    }
    if (failures === size)
      refuse(
        'invalid-option',
        `The integrand is not finite on a whole piece of the solid, near (${points[0].join(', ')}).`,
        'options',
      );
    for (let c = 0; c < f.count; c++) {
      values[c] *= volume;
      errors[c] = Math.abs(errors[c]) * volume;
    }
    return { t, n, depth, cut, values, errors };
  }
  let pieces = tetrahedra.flatMap((t) => measure(t, 2, 0) ?? []);
  const history: Integral['history'] = [];
  for (;;) {
    const [values, errors, sizes] = [0, 1, 2].map(() => new Array<number>(f.count).fill(0));
    for (const piece of pieces)
      for (let c = 0; c < f.count; c++) {
        values[c] += piece.values[c];
        errors[c] += piece.errors[c];
        sizes[c] += Math.abs(piece.values[c]);
      }
    const scales = sizes.map((size, c) => f.scales?.[c] || size || 1);
    const relative = (list: number[]): number => list.reduce((most, value, c) => Math.max(most, value / scales[c]), 0);
    const error = relative(errors);
    history.push({ evaluations, error });
    const suspects = error <= tolerance && isDoubtful(values) ? coarsestOf(pieces) : undefined;
    if (error <= tolerance && !suspects) return { values, errors, evaluations, history };
    const gained = Math.log(history[0].error / error) / Math.log(history[0].error / tolerance);
    progress(gained > 0 && gained < 1 ? gained : 0, 'Refining');
    // A round refines the worst pieces, which hold half of the estimate, or less near the end.
    const worst = suspects ?? vectorOf(pieces.length, (k) => relative(pieces[k].errors));
    const least = suspects ? 1 : leastOfLargest(worst, Math.min(0.5, 1.5 * (1 - tolerance / error) + 0.01));
    const next: Piece[] = [];
    for (const [k, piece] of pieces.entries()) {
      if (worst[k] < least) {
        next.push(piece);
        continue;
      }
      if (piece.depth >= DEEPEST || Math.max(next.length, pieces.length) > MAX_PIECES || !Number.isFinite(error))
        refuse(
          'not-converged',
          'The integral does not converge. It may be infinite, or the tolerance too small.',
          'options.tolerance',
        );
      const { t, n, depth, cut } = piece;
      const refined =
        !cut && n < 4 ? [measure(t, n + 1, depth)] : children(t).map((child) => measure(child, cut ? 2 : 3, depth + 1));
      for (const part of refined) if (part) next.push(part);
    }
    pieces = next;
  }
}
