/**
 * Modal reduction in which sweeps on a Hessenberg form find the kept subspace: they go on until the
 * subdiagonal entry beside the kept block vanishes, by the ratio of the moduli across the gap at
 * each sweep (Theorem 4). Wu and Narasimhamurthi, "A new algorithm for modal approach to
 * reduced-order modeling", 1976: MR, SMR for a symmetric A, and AMR for named poles.
 *
 * Unlike the paper's, this does not spare an eigensolver. The model's Schur form has already split
 * off what is not stable and chosen the poles to keep; it gives AMR its shifts, and confirms the
 * block that the sweeps isolate. With every pole kept, or none, nothing is swept and the Schur form
 * gives the model.
 */
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { formatNumber } from '../../base/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import { block, columnRange, diagonal, frobeniusNorm, scale, sideBySide } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import { svd } from '../../linalg/svd';
import type { Complex, Matrix } from '../../linalg/types';
import { indexOfMinimum, sum, vectorOf } from '../../linalg/vector';
import { pairByDistance } from '../../numerics/assignment';
import { solveSylvester } from '../../numerics/equations/sylvester';
import { uncoupleBlocks, type Subspace } from '../../numerics/spectral-split';
import { HessenbergIteration } from './hessenberg-sweeps';
import { modalReduction } from './modal';
import type { Reduction } from './reduction';
import { restrict, type StableSplit } from './stable-split';

/** Enough to converge where the moduli across the gap differ by 2 %. */
const MAX_SWEEPS = 2000;
/** Of the watched entry, over |A|. */
const TOLERANCE = 1e-14;
/** Of |A|: what may still couple the kept modes to the others in the model itself. */
const UNCOUPLED = 1e-10;
/**
 * The kept block's mean (40) is a good shift only once the block has begun to separate, by sweeps
 * and by this entry.
 */
const SHIFT_AFTER = { sweeps: 3, below: 1e-2 };

/** No shift (MR), the kept block's mean (40), or the kept poles in turn (AMR). */
export type Shifts = 'none' | 'mean' | 'exact';

/** True if the trailing block's poles are the chosen ones. */
function holdsChosen(
  { H }: HessenbergIteration,
  poles: readonly Complex[],
  chosen: readonly boolean[],
  cut: number,
): boolean {
  const found = eigenvalues(complexMatrix.block(H, cut, H.rows, cut));
  const nearest = (pole: Complex): number => indexOfMinimum(poles.map((other) => complex.distance(pole, other)));
  return (
    found.every((pole) => chosen[nearest(pole)]) && Array.from(pairByDistance(found, poles)).every((k) => chosen[k])
  );
}

/** Null if the sweeps ran out, or if shifts brought other modes to the end. */
function iterate(
  { stable: { A }, schur }: StableSplit,
  chosen: readonly boolean[],
  shifts: Shifts,
  history: number[],
  context: Context,
): HessenbergIteration | null {
  const kept = schur.values.filter((_, k) => chosen[k]);
  const cut = A.rows - kept.length;
  // A random start reaches every mode, which replaces the paper's search (IN1 and SIG).
  const iteration = new HessenbergIteration(A, vectorOf(A.rows, context.random.normal));
  for (let sweeps = 0; sweeps < MAX_SWEEPS; sweeps++) {
    const useMean = shifts === 'mean' && sweeps >= SHIFT_AFTER.sweeps && iteration.subdiagonal(cut) < SHIFT_AFTER.below;
    const mean = useMean ? sum(diagonal(complexMatrix.realPart(iteration.H)).subarray(cut)) / kept.length : 0;
    iteration.sweep(shifts === 'exact' ? kept[sweeps % kept.length] : complex.of(mean));
    history.push(iteration.subdiagonal(cut));
    context.progress(sweeps / MAX_SWEEPS, `Sweep ${sweeps + 1}`);
    if (!(iteration.subdiagonal(cut) <= TOLERANCE)) continue;
    if (holdsChosen(iteration, schur.values, chosen, cut)) return iteration;
    if (shifts === 'mean') return null;
  }
  return null;
}

/**
 * An orthogonal matrix whose last `count` columns span those of `left`, which come in conjugate
 * pairs if complex.
 */
function realBasis({ left }: HessenbergIteration, count: number): Matrix {
  const last = complexMatrix.normalizeColumns(complexMatrix.block(left, 0, left.rows, left.cols - count));
  const { U } = svd(sideBySide(complexMatrix.realPart(last), complexMatrix.imaginaryPart(last)), true);
  return sideBySide(columnRange(U, count), columnRange(U, 0, count));
}

/**
 * The kept modes lie in the last columns of Z. The paper's steps 5 and 6 need distinct poles;
 * Sylvester's equation does not.
 */
function keptSubspace(T: Matrix, Z: Matrix, cut: number): Subspace {
  const T11 = block(T, 0, cut, 0, cut);
  const T12 = block(T, 0, cut, cut);
  const T22 = block(T, cut, T.rows, cut);
  const X = solveSylvester(T11, scale(T22, -1), scale(T12, -1));
  return uncoupleBlocks(T, Z, cut, X, []).others;
}

function couplingWarnings(coupling: number): string[] {
  if (coupling <= UNCOUPLED) return [];
  return [
    'The sweeps have lost digits: ' +
      `the kept modes are still coupled to the others by ${formatNumber(coupling, 2)} of A. ` +
      'Use the method modal.',
  ];
}

/**
 * `chosen` says of each pole of the stable part whether it stays. Refuses if the sweeps run out.
 * O(n²) a sweep.
 */
export function modalIteration(
  split: StableSplit,
  chosen: readonly boolean[],
  shifts: Shifts,
  context: Context,
): Reduction {
  const { A } = split.stable;
  const n = A.rows;
  const count = chosen.filter(Boolean).length;
  const history: number[] = [];
  // With every pole kept, or none, there is no entry to watch.
  if (count === 0 || count === n) return { ...modalReduction(split, chosen), report: { iterations: 0, history } };

  let iteration = iterate(split, chosen, shifts, history, context);
  if (!iteration && shifts === 'mean') iteration = iterate(split, chosen, 'none', history, context);
  if (!iteration) {
    refuse(
      'not-converged',
      `The iteration did not converge in ${MAX_SWEEPS} sweeps: ` +
        'there is no gap between the kept poles and the others. ' +
        'Choose another order, or the method modal.',
    );
  }

  const Z = realBasis(iteration, count);
  const T = transposeTimes(Z, multiply(A, Z));
  const cut = n - count;
  const kept = keptSubspace(T, Z, cut);
  return {
    system: restrict(split.stable, kept),
    W: kept.W,
    report: { iterations: history.length, history },
    changes: history,
    warnings: couplingWarnings(frobeniusNorm(block(T, cut, n, 0, cut)) / iteration.size),
  };
}
