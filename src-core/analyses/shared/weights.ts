/** Weights of a quadratic cost, and covariances: a matrix, a diagonal, or a number that stands for its multiple of I. */
import type * as z from 'zod';
import { refuseOption } from '../../base/errors';
import { cholesky } from '../../linalg/cholesky';
import { diagonal, diagonalMatrix, identity, scale, shift, symmetricPart, zeros } from '../../linalg/matrix';
import { isSymmetric, scaleSymmetrically } from '../../linalg/operations';
import { EPSILON, sizeText, type Matrix } from '../../linalg/types';
import { denseMatrix } from '../../values/schemas';

const FORMS = 'A matrix, its diagonal, or one number.';

/** An option for `weightMatrix` to read. */
export function weightOption(label: string, advice?: string): z.ZodType<Matrix> {
  return denseMatrix().meta({ label, help: advice ? `${FORMS} ${advice}` : FORMS });
}

export function optionalWeight(label: string): z.ZodOptional<z.ZodType<Matrix>> {
  return denseMatrix()
    .optional()
    .meta({ label, help: `${FORMS} Zero if empty.` });
}

/** A missing weight is zero. `each` names what its rows stand for: "state". */
export function weightMatrix(name: string, given: Matrix | undefined, size: number, each: string): Matrix {
  if (!given) return zeros(size);
  if (given.data.length === 1) return scale(identity(size), given.data[0]);
  if (Math.min(given.rows, given.cols) === 1 && given.data.length === size) return diagonalMatrix(given.data);
  if (given.rows !== size || given.cols !== size) {
    refuseOption(
      name,
      `${name} has the wrong size: it is ${sizeText(given)}, but must be ${size} × ${size}, with a row for each ${each}. A diagonal or one number will do too.`,
    );
  }
  if (!isSymmetric(given, 1e-10)) refuseOption(name, `${name} must be symmetric.`);
  return symmetricPart(given);
}

/** A missing matrix is zero. */
export function sizedMatrix(
  name: string,
  given: Matrix | undefined,
  rows: number,
  cols: number,
  layout: string,
): Matrix {
  if (!given) return zeros(rows, cols);
  if (given.rows === rows && given.cols === cols) return given;
  if (Math.min(rows, cols) === 1 && given.rows === cols && given.cols === rows) return { rows, cols, data: given.data };
  refuseOption(name, `${name} has the wrong size: it is ${sizeText(given)}, but must be ${rows} × ${cols}, ${layout}.`);
}

/** Beyond rounding, with each row at its own scale. */
export function isPositiveDefinite(R: Matrix): boolean {
  const d = diagonal(R).map((value) => 1 / Math.sqrt(value));
  return d.every(Number.isFinite) && cholesky(shift(scaleSymmetrically(R, d), -10 * R.rows * EPSILON)) !== null;
}

export function requirePositiveDefinite(name: string, R: Matrix, advice: string): void {
  if (!isPositiveDefinite(R)) refuseOption(name, `${name} must be positive definite: ${advice}`);
}
