/**
 * Every K₀ for which A - BK₀C has the wanted poles. The characteristic polynomial is linear in the minors of K₀, so the
 * poles confine them to a subspace, on which their quadratic relations are solved by the method of Bender and Telen.
 */
import { refuse, Refusal } from '../../../errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import {
  column,
  columnRange,
  frobeniusNorm,
  fromColumns,
  fromRows,
  row,
  scale,
  scaleSides,
  subtract,
  transpose,
} from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import { leastSquares, singularValues, svd } from '../../../linalg/svd';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, maximum, norm, sum, vectorOf } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { polynomialFromRoots } from '../../../numerics/polynomial';
import { randomMatrix } from '../../../numerics/random';
import type { Context } from '../../analysis';
import { findAllRoots } from '../all-roots';
import { minorCount, minorRelations, minorsOf } from './minors';

/** A point whose empty minor is below this share of the others is an infinite gain. */
const INFINITE = 1e-9;
const DEPENDENT = 1e-12;
const POLISHING_STEPS = 2;

interface Equations {
  /** The characteristic polynomial's coefficients less the wanted ones, from the closed loop's eigenvalues. */
  miss(K: Matrix): Float64Array;
  /** The same as a linear map of the minors. */
  L: Matrix;
}

/** The points Z (1, t) at which the minors obey their relations. */
function solveRelations(
  inputs: number,
  outputs: number,
  Z: Matrix,
  context: Context,
): { points: { minors: Complex[]; real: boolean }[]; warnings: string[] } {
  const at = (t: Complex[]): Complex[] =>
    complex.toList(complexMatrix.multiply(Z, { rows: Z.cols, cols: 1, ...complex.toVector([complex.of(1), ...t]) }));
  if (Z.cols === 1) return { points: [{ minors: at([]), real: true }], warnings: [] };
  try {
    const { solutions, warnings } = findAllRoots(minorRelations(inputs, outputs, Z, context.random), context, {
      tuple: 'incremental',
    });
    return { points: solutions.map(({ point, real }) => ({ minors: at(point), real })), warnings };
  } catch (error) {
    if (!(error instanceof Refusal) || (error.code !== 'no-solution' && error.code !== 'invalid-option')) throw error;
    refuse(
      'no-solution',
      'The plant is degenerate for these poles: infinitely many gains, finite or not, solve its equations. Change a pole, a sensor or an actuator.',
    );
  }
}

/** Newton's method. A minor is affine in each entry, so a unit difference is its derivative. */
function polish({ miss, L }: Equations, start: Matrix): Matrix {
  let K = start;
  for (let step = 0; step < POLISHING_STEPS; step++) {
    const [minors, error] = [minorsOf(K), miss(K)];
    const slopes = indices(K.data.length).map((k) =>
      minorsOf({ ...K, data: K.data.with(k, K.data[k] + 1) }).map((value, a) => value - minors[a]),
    );
    const { X } = leastSquares(multiply(L, fromColumns(slopes)), fromColumns([error]));
    const next = subtract(K, { ...K, data: X.data });
    if (norm(miss(next)) < norm(error)) K = next;
  }
  return K;
}

/** `finiteCount` includes the complex gains. The plant must have as many gains as states. */
export function findGains(
  system: System,
  poles: readonly Complex[],
  context: Context,
): { gains: Matrix[]; finiteCount: number; warnings: string[] } {
  const balanced = balanceSystem(system);
  const [n, m, p] = [system.A.rows, system.B.cols, system.C.rows];
  const pace = sum(poles.map(complex.abs)) / n || frobeniusNorm(balanced.A) || 1;
  const inputScales = vectorOf(m, (j) => 1 / (norm(column(balanced.B, j)) || 1));
  const outputScales = vectorOf(p, (i) => 1 / (norm(row(balanced.C, i)) || 1));
  const [A, B, C] = [
    scale(balanced.A, 1 / pace),
    scaleSides(null, balanced.B, inputScales),
    scaleSides(outputScales, balanced.C, null),
  ];
  const wanted = polynomialFromRoots(poles.map((pole) => complex.scale(pole, 1 / pace)));
  const miss = (K: Matrix): Float64Array => {
    const got = polynomialFromRoots(eigenvalues(subtract(A, multiply(B, K, C))));
    return vectorOf(n, (k) => got[k + 1] - wanted[k + 1]);
  };
  const samples = indices(3 * minorCount(m, p)).map(() => randomMatrix(context.random, m, p));
  const L = transpose(leastSquares(fromRows(samples.map(minorsOf)), fromRows(samples.map(miss))).X);
  if (singularValues(columnRange(L, 1))[n - 1] <= DEPENDENT * Math.max(1, frobeniusNorm(L))) {
    refuse(
      'no-solution',
      'The gains cannot move the poles independently. A mode is uncontrollable or unobservable, or the poles are tied ' +
        'together, as their sum is when no output is a velocity at an actuator (CB = 0).',
    );
  }
  // A random rotation keeps every solution away from the infinity of the coordinates t.
  const Z = multiply(columnRange(svd(L, true).V, n), qr(randomMatrix(context.random, L.cols - n)).Q);
  const { points, warnings } = solveRelations(m, p, Z, context);
  const finite = points.filter(({ minors }) => complex.abs(minors[0]) > INFINITE * maximum(minors.map(complex.abs)));
  const gains = finite
    .filter(({ real }) => real)
    .map(({ minors }) =>
      polish({ miss, L }, { rows: m, cols: p, data: vectorOf(m * p, (k) => minors[k + 1].re / minors[0].re) }),
    )
    .map((K) => scale(scaleSides(inputScales, K, outputScales), pace));
  return { gains, finiteCount: finite.length, warnings };
}
