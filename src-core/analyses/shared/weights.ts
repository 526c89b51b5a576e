/**
 * Weights of a quadratic cost, and covariances: a matrix, a diagonal, or a number that stands for
 * its multiple of I.
 */
import type * as z from 'zod';
import { refuseOption } from '../../base/errors';
import { diagonalMatrix, identity, scale, symmetricPart, zeros } from '../../linalg/matrix';
import { isSymmetric } from '../../linalg/operations';
import { sizeText, type Matrix } from '../../linalg/types';
import { denseMatrix } from '../../values/schemas';

/** A weight that was typed or exported is symmetric to about this share. */
const SYMMETRY_TOLERANCE = 1e-10;

const FORMS = 'A matrix, its diagonal, or one number.';

/** An option for `weightMatrix` to read. */
export function weightOption(label: string, advice?: string): z.ZodType<Matrix> {
  return denseMatrix().meta({ label, help: advice ? `${FORMS} ${advice}` : FORMS });
}

/** The same, for a weight that may be left out. */
export function optionalWeight(label: string): z.ZodOptional<z.ZodType<Matrix>> {
  return denseMatrix()
    .optional()
    .meta({ label, help: `${FORMS} Zero if empty.` });
}

/** A missing weight is zero. `each` names what its rows stand for: "state". */
export function weightMatrix(name: string, given: Matrix | undefined, size: number, each: string): Matrix {
  if (!given) return zeros(size);
  if (given.data.length === 1) return scale(identity(size), given.data[0]);
  const isVector = Math.min(given.rows, given.cols) === 1;
  if (isVector && given.data.length === size) return diagonalMatrix(given.data);
  if (given.rows !== size || given.cols !== size) {
    refuseOption(
      name,
      `${name} has the wrong size: it is ${sizeText(given)}, but must be ${size} × ${size}, ` +
        `with a row for each ${each}. A diagonal or one number will do too.`,
    );
  }
  if (!isSymmetric(given, SYMMETRY_TOLERANCE)) refuseOption(name, `${name} must be symmetric.`);
  return symmetricPart(given);
}

/** A missing matrix is zero, and a vector may stand either way. `layout` explains the size in a refusal. */
export function sizedMatrix(
  name: string,
  given: Matrix | undefined,
  rows: number,
  cols: number,
  layout: string,
): Matrix {
  if (!given) return zeros(rows, cols);
  if (given.rows === rows && given.cols === cols) return given;
  const isTransposed = given.rows === cols && given.cols === rows;
  if (isTransposed && Math.min(rows, cols) === 1) return { rows, cols, data: given.data };
  refuseOption(name, `${name} has the wrong size: it is ${sizeText(given)}, but must be ${rows} × ${cols}, ${layout}.`);
}
