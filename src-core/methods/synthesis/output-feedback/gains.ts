/**
 * Every K₀ for which A - BK₀C has the wanted poles. The characteristic polynomial is linear in the minors of K₀, so the
 * poles confine them to a subspace, on which their quadratic relations are solved by the method of Bender and Telen.
 */
import type { Context } from '../../../base/context';
import { Refusal, refuse } from '../../../base/errors';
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
  shift,
  subtract,
  transpose,
} from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import { randomMatrix } from '../../../linalg/random-matrix';
import { leastSquares, singularValues, svd } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { indices, maximum, norm, sum, vectorOf } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { polynomialFromRoots } from '../../../numerics/polynomial';
import { findAllRoots } from '../../polynomials/all-roots';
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
): { points: { minors: Complex[]; real: boolean; multiplicity: number }[]; warnings: string[] } {
  const at = (t: Complex[]): Complex[] =>
    complex.toList(complexMatrix.multiply(Z, { rows: Z.cols, cols: 1, ...complex.toVector([complex.of(1), ...t]) }));
  if (Z.cols === 1) return { points: [{ minors: at([]), real: true, multiplicity: 1 }], warnings: [] };
  try {
    const { solutions, warnings } = findAllRoots(minorRelations(inputs, outputs, Z, context.random), context, {
      tuple: 'incremental',
    });
    return {
      points: solutions.map(({ point, real, multiplicity }) => ({ minors: at(point), real, multiplicity })),
      warnings,
    };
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
    const minors = minorsOf(K);
    const error = miss(K);
    const slopes = indices(K.data.length).map((k) =>
      minorsOf({ ...K, data: K.data.with(k, K.data[k] + 1) }).map((value, a) => value - minors[a]),
    );
    const { X } = leastSquares(multiply(L, fromColumns(slopes)), fromColumns([error]));
    const next = subtract(K, { ...K, data: X.data });
    if (norm(miss(next)) < norm(error)) K = next;
  }
  return K;
}

/** Where the poles gather: at 0, or at z = 1 after quick sampling. Polynomials are taken in the distance from there. */
export function originOf(poles: readonly Complex[], dt?: number): number {
  const spread = (origin: number): number => sum(poles.map((pole) => complex.distance(pole, complex.of(origin))));
  return dt && spread(1) < spread(0) ? 1 : 0;
}

export interface Gains {
  real: Matrix[];
  nonReal: ComplexMatrix[];
  /** All solutions of the equations, with their multiplicities and those at infinity. */
  solutionCount: number;
  warnings: string[];
}

/** The plant must have as many gains as states. */
export function findGains(system: System, given: readonly Complex[], context: Context): Gains {
  const origin = originOf(given, system.dt);
  const poles = given.map(({ re, im }) => complex.of(re - origin, im));
  const balanced = balanceSystem({ ...system, A: shift(system.A, -origin) });
  const n = system.A.rows;
  const m = system.B.cols;
  const p = system.C.rows;
  const pace = sum(poles.map(complex.abs)) / n || frobeniusNorm(balanced.A) || 1;
  const inputScales = vectorOf(m, (j) => 1 / (norm(column(balanced.B, j)) || 1));
  const outputScales = vectorOf(p, (i) => 1 / (norm(row(balanced.C, i)) || 1));
  const A = scale(balanced.A, 1 / pace);
  const B = scaleSides(null, balanced.B, inputScales);
  const C = scaleSides(outputScales, balanced.C, null);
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
  const unscaled = (K: Matrix): Matrix => scale(scaleSides(inputScales, K, outputScales), pace);
  const gainAt = (minors: Complex[]): ComplexMatrix =>
    complexMatrix.matrixOf(m, p, (i, j) => complex.divide(minors[1 + i + j * m], minors[0]));
  const gains = finite
    .filter(({ real }) => real)
    .map(({ minors }) => unscaled(polish({ miss, L }, complexMatrix.realPart(gainAt(minors)))));
  return {
    real: gains,
    nonReal: finite.filter(({ real }) => !real).map(({ minors }) => complexMatrix.mapParts(gainAt(minors), unscaled)),
    solutionCount: sum(points.map(({ multiplicity }) => multiplicity)),
    warnings,
  };
}
