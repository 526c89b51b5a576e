/**
 * Algorithms 1.1 and 1.2 of Bloor Riley, Webb and Baker, "A Riemannian gradient descent method for the least squares
 * inverse eigenvalue problem", and Gauss-Newton damped in the same metric. All stop when |Rp| is below the tolerance.
 */
import { solveTriangular } from '../../../linalg/lu';
import { add, fromColumns, scaleSides, subtract, transpose } from '../../../linalg/matrix';
import { multiplyVector, timesTranspose } from '../../../linalg/product';
import { forEachEntry, toDense } from '../../../linalg/sparse/matrix';
import { svd } from '../../../linalg/svd';
import { norm } from '../../../linalg/vector';
import type { Point, Problem } from './problem';

/** One iteration. Without a point, it found no step to take. */
export type Stepper = (from: Point) => { point?: Point; converged: boolean };

/** After a rise, the damping is at least this. */
const MIN_DAMPING = 1e-8;

/** Rp for lift and projection: the targets are put into the decomposition, and that matrix is projected on the family. */
export function liftAndProject({ family, targets, penalty, R }: Problem, { x, full }: Point): Float64Array {
  const { values, vectors, places } = full!;
  const lifted = values.slice();
  places.forEach((place, k) => (lifted[place] = targets[Math.floor(k / family.copies)]));
  const Z = subtract(timesTranspose(scaleSides(null, vectors, lifted), vectors), toDense(family.A0));
  const products = family.basis.map((A) => {
    let total = 0;
    forEachEntry(A, (i, j, value) => (total += value * Z.data[i + j * Z.rows]));
    return total / family.copies;
  });
  let right = fromColumns([products]);
  if (penalty) right = add(right, fromColumns([multiplyVector(transpose(penalty.matrix), penalty.target)]));
  const present = multiplyVector(R, x);
  return solveTriangular(R, 'upper', right, true).data.map((value, j) => value - present[j]);
}

/** Rp for p = -B⁻¹J'r. */
export function riemannianGradient(problem: Problem, point: Point): Float64Array {
  return multiplyVector(transpose(problem.scaledJacobian(point)), point.residual).map((value) => -value);
}

export function fixedSteps(
  problem: Problem,
  direction: typeof liftAndProject,
  factor: number,
  tolerance: number,
): Stepper {
  return (from) => {
    const step = direction(problem, from).map((value) => factor * value);
    return { point: problem.visit(problem.moved(from.x, step)), converged: norm(step) <= tolerance };
  };
}

/** p = -(J'J + μs²B)⁻¹J'r, with s the largest singular value of JR⁻¹. The objective never rises. */
export function gaussNewton(problem: Problem, tolerance: number): Stepper {
  let mu = 1;
  return (from) => {
    const { U, values, V } = svd(problem.scaledJacobian(from));
    const components = multiplyVector(transpose(U), from.residual);
    for (; ; mu = Math.max(10 * mu, MIN_DAMPING)) {
      const step = multiplyVector(
        V,
        values.map((s, k) => (s ? (-s * components[k]) / (s ** 2 + mu * values[0] ** 2) : 0)),
      );
      const point = problem.visit(problem.moved(from.x, step));
      const converged = norm(step) <= tolerance;
      if (point.objective <= from.objective) {
        mu = Math.max(mu / 10, Number.EPSILON);
        return { point, converged };
      }
      if (converged || mu === Infinity) return { converged };
    }
  };
}
