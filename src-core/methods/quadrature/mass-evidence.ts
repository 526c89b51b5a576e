/** Second opinions on stated mass properties. */
import type { Random } from '../../base/random';
import { column, entry, fromColumns, identity } from '../../linalg/matrix';
import { multiplyVector } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { indices, sum } from '../../linalg/vector';
import type { CompiledFormula } from '../../numerics/formula/compile';
import type { Cover } from './cover';
import type { Integrand } from './integrand';
import { cross, MOMENT_COUNT, momentScales, type MassProperties, type MassSettings } from './mass-properties';
import { compareIntegrals, secondIntegration, type IntegralComparison } from './second-opinion';

/**
 * With d measured from the centroid: 1, ρ, ρd, and the diagonal and the upper triangle of
 * ρ(|d|²I - dd').
 */
function inertiaIntegrand(density: CompiledFormula, centroid: number[]): Integrand {
  function evaluate(p: Float64Array, out: Float64Array): void {
    const rho = density(p);
    const x = p[0] - centroid[0];
    const y = p[1] - centroid[1];
    const z = p[2] - centroid[2];
    out[0] = 1;
    out[1] = rho;
    out[2] = rho * x;
    out[3] = rho * y;
    out[4] = rho * z;
    out[5] = rho * (y * y + z * z);
    out[6] = rho * (x * x + z * z);
    out[7] = rho * (x * x + y * y);
    out[8] = -rho * x * y;
    out[9] = -rho * x * z;
    out[10] = -rho * y * z;
  }

  return { count: MOMENT_COUNT, evaluate };
}

/**
 * Integrates again by the lattice rule, about the stated centroid, where the first moments must be
 * 0.
 */
export function compareMoments(
  { volume, mass, centroid, inertia, evaluations }: MassProperties & { evaluations: number },
  cover: Cover,
  { density, tolerance }: MassSettings,
  random: Random,
): Record<'volumeAndMass' | 'centroid' | 'inertia', IntegralComparison> {
  const lattice = secondIntegration(cover, inertiaIntegrand(density, centroid), evaluations, random);
  const moments = indices(3).map((i) => entry(inertia, i, i));
  const products = [entry(inertia, 0, 1), entry(inertia, 0, 2), entry(inertia, 1, 2)];
  // As in the run, moments are judged against the polar moment ∫ρ|d|², so a part that is 0 by
  // symmetry passes.
  const polarMoment = sum(lattice.values.slice(5, 8)) / 2;
  const scales = momentScales(Math.sqrt(lattice.values[1] * polarMoment), polarMoment);
  const all = compareIntegrals([volume, mass, 0, 0, 0, ...moments, ...products], lattice, tolerance, scales);

  function part(from: number, to: number): IntegralComparison {
    return {
      ...all,
      differences: all.differences.slice(from, to),
      uncertainties: all.uncertainties.slice(from, to),
    };
  }

  return { volumeAndMass: part(0, 2), centroid: part(2, 5), inertia: part(5, MOMENT_COUNT) };
}

/**
 * Column j is the momentum, and its moment about the reference point, when that point has a unit
 * velocity j.
 */
export function momentaOfRigidMotions({ mass, centroid, inertia }: MassProperties, about: number[]): Matrix {
  const arm = centroid.map((value, axis) => value - about[axis]);
  const columns = indices(6).map((j) => {
    const motion = column(identity(6), j);
    const spin = motion.subarray(3);
    const momentum = cross(spin, arm).map((velocity, axis) => mass * (motion[axis] + velocity));
    const aboutCentroid = multiplyVector(inertia, spin);
    const aboutReference = cross(arm, momentum).map((moment, axis) => moment + aboutCentroid[axis]);
    return [...momentum, ...aboutReference];
  });
  return fromColumns(columns);
}
