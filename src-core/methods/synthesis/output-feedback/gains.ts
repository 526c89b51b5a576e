/**
 * Every K₀ for which A - BK₀C has the wanted poles. The characteristic polynomial is linear in the
 * minors of K₀, so the poles confine them to a subspace, on which their quadratic relations are
 * solved by the method of Bender and Telen. Brockett and Byrnes, "Multivariable Nyquist criteria,
 * root loci, and pole placement: a geometric viewpoint", 1981.
 */
import type { Context } from '../../../base/context';
import { Refusal, refuse } from '../../../base/errors';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { asColumn } from '../../../linalg/dense';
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
import { totalMultiplicity } from '../../polynomials/roots/point';
import { minorCount, minorRelations, minorsOf } from './minors';

/** A point whose empty minor is below this share of the others is an infinite gain. */
const INFINITE_GAIN = 1e-9;
/**
 * The conditions on the minors are dependent if their least singular value is below this share of
 * their norm.
 */
const DEPENDENT = 1e-12;
/** Newton's method starts from a gain that is good to many digits already. */
const NEWTON_STEPS = 2;
/** Random gains for each minor, from which the linear map is fitted. */
const SAMPLES_PER_MINOR = 3;

/** The plant in units in which the wanted poles, the columns of B and the rows of C are of size 1. */
interface ScaledPlant {
  /**
   * The characteristic polynomial's coefficients less the wanted ones, from the closed loop's
   * eigenvalues.
   */
  coefficientError(K: Matrix): Float64Array;
  toGivenUnits(K: Matrix): Matrix;
}

interface MinorSolution {
  minors: Complex[];
  real: boolean;
  multiplicity: number;
}

export interface StrictlyProperGains {
  real: Matrix[];
  nonReal: ComplexMatrix[];
  /** All solutions of the equations, with their multiplicities and those at infinity. */
  solutionCount: number;
  warnings: string[];
}

/**
 * Where the poles gather: at 0, or at z = 1 after quick sampling. Polynomials are taken in the
 * distance from there.
 */
function originOf(poles: readonly Complex[], dt?: number): number {
  const spread = (origin: number): number => sum(poles.map((pole) => complex.distance(pole, complex.of(origin))));
  return dt && spread(1) < spread(0) ? 1 : 0;
}

function scalePlant(system: System, wantedPoles: readonly Complex[]): ScaledPlant {
  const n = system.A.rows;
  const origin = originOf(wantedPoles, system.dt);
  const poles = wantedPoles.map(({ re, im }) => complex.of(re - origin, im));
  const balanced = balanceSystem({ ...system, A: shift(system.A, -origin) });
  const frequency = sum(poles.map(complex.abs)) / n || frobeniusNorm(balanced.A) || 1;
  const inputScales = vectorOf(system.B.cols, (j) => 1 / (norm(column(balanced.B, j)) || 1));
  const outputScales = vectorOf(system.C.rows, (i) => 1 / (norm(row(balanced.C, i)) || 1));
  const A = scale(balanced.A, 1 / frequency);
  const B = scaleSides(null, balanced.B, inputScales);
  const C = scaleSides(outputScales, balanced.C, null);
  const wanted = polynomialFromRoots(poles.map((pole) => complex.scale(pole, 1 / frequency)));
  return {
    coefficientError(K) {
      const achieved = polynomialFromRoots(eigenvalues(subtract(A, multiply(B, K, C))));
      return vectorOf(n, (k) => achieved[k + 1] - wanted[k + 1]);
    },
    toGivenUnits: (K) => scale(scaleSides(inputScales, K, outputScales), frequency),
  };
}

/**
 * The matrix L that takes the minors of an m × p gain to its coefficient error. Refuses unless it
 * has full rank.
 */
function linearConditions(plant: ScaledPlant, m: number, p: number, random: Random): Matrix {
  const samples = indices(SAMPLES_PER_MINOR * minorCount(m, p)).map(() => randomMatrix(random, m, p));
  const minors = fromRows(samples.map(minorsOf));
  const errors = fromRows(samples.map(plant.coefficientError));
  const L = transpose(leastSquares(minors, errors).X);
  const least = singularValues(columnRange(L, 1))[L.rows - 1];
  if (least <= DEPENDENT * Math.max(1, frobeniusNorm(L))) {
    refuse(
      'no-solution',
      'The gains cannot move the poles independently. A mode is uncontrollable or unobservable, or the poles are tied ' +
        'together, as their sum is when no output is a velocity at an actuator (CB = 0).',
    );
  }
  return L;
}

/** The points of L's null space that obey the relations among the minors. */
function solveForMinors(
  L: Matrix,
  m: number,
  p: number,
  context: Context,
): { solutions: MinorSolution[]; warnings: string[] } {
  // The minors are Z (1, t). A random rotation keeps every solution away from the infinity of the
  // coordinates t.
  const kernel = columnRange(svd(L, true).V, L.rows);
  const rotation = qr(randomMatrix(context.random, kernel.cols)).Q;
  const Z = multiply(kernel, rotation);
  function minorsAt(t: Complex[]): Complex[] {
    const weights = asColumn(complex.toVector([complex.of(1), ...t]));
    return complex.toList(complexMatrix.multiply(Z, weights));
  }
  if (Z.cols === 1) return { solutions: [{ minors: minorsAt([]), real: true, multiplicity: 1 }], warnings: [] };
  try {
    const relations = minorRelations(m, p, Z, context.random);
    const { solutions: roots, warnings } = findAllRoots(relations, context, { tuple: 'incremental' });
    const solutions = roots.map(({ point, real, multiplicity }) => ({ minors: minorsAt(point), real, multiplicity }));
    return { solutions, warnings };
  } catch (error) {
    // The solver refuses a curve of finite solutions as the first, and one at infinity as the second.
    const isDegenerate = error instanceof Refusal && (error.code === 'no-solution' || error.code === 'invalid-option');
    if (!isDegenerate) throw error;
    refuse(
      'no-solution',
      'The plant is degenerate for these poles: infinitely many gains, finite or not, solve its equations. Change a pole, a sensor or an actuator.',
    );
  }
}

/**
 * Newton's method, with only the steps that help. A minor is affine in each entry, so a unit
 * difference is its derivative.
 */
function refineGain({ coefficientError }: ScaledPlant, L: Matrix, start: Matrix): Matrix {
  let K = start;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const minors = minorsOf(K);
    const error = coefficientError(K);
    const derivatives = indices(K.data.length).map((k) => {
      const raised = { ...K, data: K.data.with(k, K.data[k] + 1) };
      return minorsOf(raised).map((value, a) => value - minors[a]);
    });
    const jacobian = multiply(L, fromColumns(derivatives));
    const { X } = leastSquares(jacobian, fromColumns([error]));
    const next = subtract(K, { ...K, data: X.data });
    if (norm(coefficientError(next)) < norm(error)) K = next;
  }
  return K;
}

function isFiniteGain({ minors }: MinorSolution): boolean {
  return complex.abs(minors[0]) > INFINITE_GAIN * maximum(minors.map(complex.abs));
}

/**
 * The plant must have as many gains as states; its feedthrough is ignored. Only the real gains are
 * refined.
 */
export function findStrictlyProperGains(
  system: System,
  poles: readonly Complex[],
  context: Context,
): StrictlyProperGains {
  const m = system.B.cols;
  const p = system.C.rows;
  const plant = scalePlant(system, poles);
  const L = linearConditions(plant, m, p, context.random);
  const { solutions, warnings } = solveForMinors(L, m, p, context);

  const real: Matrix[] = [];
  const nonReal: ComplexMatrix[] = [];
  for (const solution of solutions.filter(isFiniteGain)) {
    const { minors } = solution;
    const K = complexMatrix.matrixOf(m, p, (i, j) => complex.divide(minors[1 + i + j * m], minors[0]));
    if (solution.real) real.push(plant.toGivenUnits(refineGain(plant, L, complexMatrix.realPart(K))));
    else nonReal.push(complexMatrix.mapParts(K, plant.toGivenUnits));
  }
  return { real, nonReal, solutionCount: totalMultiplicity(solutions), warnings };
}
