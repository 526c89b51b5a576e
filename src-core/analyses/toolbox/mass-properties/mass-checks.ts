/** The evidence for the mass properties of a solid. */
import { type Context } from '../../../base/context';
import { column, entry, identity, matrixOf, scaleSides } from '../../../linalg/matrix';
import { multiplyVector, timesTranspose, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot, indices, maxAbs, sum, vectorOf, type Vector } from '../../../linalg/vector';
import type { CompiledFormula } from '../../../numerics/formula/compile';
import { checkAtMost, type Check } from '../../analysis';
import { mismatch } from '../../shared/stated-figures';
import type { Cover } from '../shared/solids/cover';
import { checkComparison, compare, secondIntegration } from '../shared/solids/second-opinion';

/** Well above the rounding of a few products. */
const ALGEBRA = 1e-10;

export interface MassFields {
  method: string;
  clipped: boolean;
  evaluations: number;
  volume: number;
  mass: number;
  massError: number;
  centroid: number[];
  inertia: Matrix;
  principalMoments: Float64Array;
  principalAxes: Matrix;
  massMatrix: Matrix;
}

const cross = (a: Vector, b: Vector): Float64Array =>
  Float64Array.of(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);

/** With d measured from the stated centroid, ∫ρd is 0 and ∫ρ(|d|²I - dd') is the inertia. */
export function checkMoments(
  { volume, mass, massError, centroid, inertia, evaluations }: MassFields,
  cover: Cover,
  density: CompiledFormula,
  tolerance: number,
  context: Context,
): Check[] {
  const evaluate = (p: Float64Array, out: Float64Array): void => {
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
  };
  const estimate = secondIntegration(cover, { count: 11, evaluate }, evaluations, context);
  const moments = indices(3).map((i) => entry(inertia, i, i));
  const products = [entry(inertia, 0, 1), entry(inertia, 0, 2), entry(inertia, 1, 2)];
  // As in the run, moments are judged against the polar moment ∫ρ|d|², so a part that is 0 by symmetry passes.
  const polar = sum(estimate.values.slice(5, 8)) / 2;
  const scales = [0, 0, ...vectorOf(3, () => Math.sqrt(estimate.values[1] * polar)), ...vectorOf(6, () => polar)];
  const comparison = compare([volume, mass, 0, 0, 0, ...moments, ...products], estimate, tolerance, scales);
  if (!(massError >= 0)) comparison.differences[1] = Infinity;
  return [
    checkComparison('Inertia', 'the moments and products of inertia', comparison, 5),
    checkComparison('Volume and mass', 'the volume and the mass', comparison, 0, 2),
    checkComparison('Centroid', 'the centroid', comparison, 2, 5),
  ];
}

export function checkPrincipalAxes({ inertia, principalMoments, principalAxes: V }: MassFields): Check {
  const handedness = dot(cross(column(V, 0), column(V, 1)), column(V, 2));
  const defects = [
    mismatch(timesTranspose(scaleSides(null, V, principalMoments), V).data, inertia.data),
    mismatch(transposeTimes(V, V).data, identity(3).data),
    mismatch(principalMoments, principalMoments.toSorted()),
    handedness - 1,
  ];
  return checkAtMost(
    'Principal axes',
    maxAbs(defects),
    ALGEBRA,
    'How far the axes are from a right-handed frame in which the rising principal moments give the inertia.',
  );
}

/** Column j is the momentum, and its moment about the reference point, when that point has a unit velocity j. */
export function checkMassMatrix({ mass, centroid, inertia, massMatrix }: MassFields, about: number[]): Check {
  const arm = centroid.map((value, a) => value - about[a]);
  const momenta = indices(6).map((j) => {
    const motion = column(identity(6), j);
    const spin = motion.subarray(3);
    const momentum = cross(spin, arm).map((velocity, a) => mass * (motion[a] + velocity));
    const ownSpin = multiplyVector(inertia, spin);
    return [...momentum, ...cross(arm, momentum).map((moment, a) => moment + ownSpin[a])];
  });
  const sizes = vectorOf(6, (j) => Math.sqrt(momenta[j][j]));
  const defects = matrixOf(6, 6, (i, j) => mismatch([entry(massMatrix, i, j)], [momenta[j][i]], sizes[i] * sizes[j]));
  return checkAtMost(
    'Mass matrix',
    maxAbs(defects.data),
    ALGEBRA,
    'How far the mass matrix is from giving the momenta of the six rigid motions.',
  );
}
