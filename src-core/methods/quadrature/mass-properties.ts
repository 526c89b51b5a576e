/** The mass, centroid and inertia of a solid, from the moments of its density. */
import type { Context } from '../../base/context';
import { refuseOption } from '../../base/errors';
import { symmetricEigen } from '../../linalg/eigen';
import { column, entry, fromRows, matrixOf } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { dot, sum, type Vector } from '../../linalg/vector';
import type { CompiledFormula } from '../../numerics/formula/compile';
import { integrateAdaptively } from './adaptive';
import type { Cover } from './cover';
import type { Integral, Integrand } from './integrand';

/** The first pass need only find the centroid and the size of the moments. */
const ROUGH_TOLERANCE = 0.1;
/** The volume, the mass, three first moments, three squares and three products, in this order. */
export const MOMENT_COUNT = 11;

export interface MassSettings {
  density: CompiledFormula;
  /** The point to which the mass matrix refers. */
  about: number[];
  tolerance: number;
}

export interface MassProperties {
  volume: number;
  mass: number;
  massError: number;
  centroid: number[];
  /** About the centroid. */
  inertia: Matrix;
  /** Rising. */
  principalMoments: Float64Array;
  /** As columns, right-handed. */
  principalAxes: Matrix;
  /** For three translations and three rotations. */
  massMatrix: Matrix;
}

/** Of the density ρ, with d measured from some origin. */
interface Moments {
  volume: number;
  mass: number;
  /** ∫ρd / ∫ρ. */
  offset: number[];
  /** ∫ρdᵢ². */
  squares: number[];
  /** ∫ρdᵢdⱼ, for xy, xz and yz. */
  products: number[];
}

export function cross(a: Vector, b: Vector): Float64Array {
  return Float64Array.of(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

/**
 * The volume and the mass are judged against themselves, and the first and the second moments
 * against these.
 */
export function momentScales(first: number, second: number): number[] {
  return [0, 0, first, first, first, ...new Array<number>(6).fill(second)];
}

function momentIntegrand(density: CompiledFormula, origin: number[], scales: number[]): Integrand {
  function evaluate(p: Float64Array, out: Float64Array): void {
    const rho = density(p);
    if (!(rho >= 0 && rho < Infinity))
      refuseOption('density', `The density is negative or not finite at (${p.join(', ')}).`);
    const x = p[0] - origin[0];
    const y = p[1] - origin[1];
    const z = p[2] - origin[2];
    out[0] = 1;
    out[1] = rho;
    out[2] = rho * x;
    out[3] = rho * y;
    out[4] = rho * z;
    out[5] = rho * x * x;
    out[6] = rho * y * y;
    out[7] = rho * z * z;
    out[8] = rho * x * y;
    out[9] = rho * x * z;
    out[10] = rho * y * z;
  }

  return { count: MOMENT_COUNT, evaluate, scales };
}

function momentsOf({ values }: Integral): Moments {
  const [volume, mass] = values;
  const offset = values.slice(2, 5).map((moment) => moment / mass);
  return { volume, mass, offset, squares: values.slice(5, 8), products: values.slice(8) };
}

/** The inertia tensor about the centroid. */
function inertiaOf({ mass, offset, squares, products }: Moments): Matrix {
  function centralMoment(i: number, j: number): number {
    const aboutOrigin = i === j ? squares[i] : products[i + j - 1];
    return aboutOrigin - mass * (offset[i] * offset[j]);
  }

  return matrixOf(3, 3, (i, j) => {
    if (i !== j) return -centralMoment(i, j);
    const next = (i + 1) % 3;
    const last = (i + 2) % 3;
    return centralMoment(next, next) + centralMoment(last, last);
  });
}

/**
 * [mI, -mC; mC, J + mC'C], where Cv is the cross product with v of the arm from the reference point
 * to the centroid.
 */
function rigidMassMatrix(mass: number, inertia: Matrix, [x, y, z]: number[]): Matrix {
  const C = fromRows([
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ]);
  return matrixOf(6, 6, (row, col) => {
    const i = row % 3;
    const j = col % 3;
    if (row < 3 && col < 3) return i === j ? mass : 0;
    if (row < 3) return -mass * entry(C, i, j);
    if (col < 3) return mass * entry(C, i, j);
    return entry(inertia, i, j) + mass * dot(column(C, i), column(C, j));
  });
}

/**
 * Needs: a finite density that is nowhere negative and not zero everywhere. It refuses any other.
 * Returns: the properties, the integral that they come from, and the evaluations of both passes.
 * Tolerance: relative to the volume, to the mass, and for the moments to the polar moment about the
 * centroid.
 * Method: moments about a far point would cancel every digit, so a rough pass finds the centroid
 * first, and a second takes the moments about it. Both are `integrateAdaptively`.
 */
export function massProperties(
  cover: Cover,
  { density, about, tolerance }: MassSettings,
  context: Context,
): { properties: MassProperties; integral: Integral; evaluations: number } {
  const middle = cover.bounds.map(([low, high]) => (low + high) / 2);
  const roughIntegrand = momentIntegrand(density, middle, momentScales(Infinity, Infinity));
  const roughIntegral = integrateAdaptively(cover, roughIntegrand, ROUGH_TOLERANCE, context);
  const rough = momentsOf(roughIntegral);
  if (!(rough.mass > 0)) refuseOption('density', 'The solid has no mass: it is empty, or its density is zero.');

  const origin = middle.map((value, axis) => value + rough.offset[axis]);
  const polarMoment = Math.abs(sum(rough.squares) - rough.mass * dot(rough.offset, rough.offset));
  const scales = momentScales(Math.sqrt(rough.mass * polarMoment), polarMoment);
  const integral = integrateAdaptively(cover, momentIntegrand(density, origin, scales), tolerance, context);
  const moments = momentsOf(integral);

  const { volume, mass } = moments;
  const centroid = origin.map((value, axis) => value + moments.offset[axis]);
  const inertia = inertiaOf(moments);
  const { values: principalMoments, vectors: principalAxes } = symmetricEigen(inertia);
  column(principalAxes, 2).set(cross(column(principalAxes, 0), column(principalAxes, 1)));
  const arm = centroid.map((value, axis) => value - about[axis]);
  const massMatrix = rigidMassMatrix(mass, inertia, arm);
  const massError = integral.errors[1];
  return {
    properties: {
      volume,
      mass,
      massError,
      centroid,
      inertia,
      principalMoments,
      principalAxes,
      massMatrix,
    },
    integral,
    evaluations: roughIntegral.evaluations + integral.evaluations,
  };
}
