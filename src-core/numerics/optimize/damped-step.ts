import { solveTriangular } from '../../linalg/lu';
import { block, column, fromBlocks, fromColumns, identity, scale, stack, transpose } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { triangularFactor } from '../../linalg/qr';
import type { Matrix } from '../../linalg/types';

/** The d with (J'J + μI)d = -J'r, by QR on the smaller side of J, so that J'J is never formed. */
export function dampedStep(J: Matrix, r: Float64Array, mu: number): Float64Array {
  const size = Math.min(J.rows, J.cols);
  const damping = scale(identity(size), Math.sqrt(mu));
  const right = fromColumns([r.map((entry) => -entry)]);

  if (J.rows < J.cols) {
    // d = -J'(JJ' + μI)⁻¹r, where R'R = JJ' + μI.
    const R = triangularFactor(stack(transpose(J), damping));
    const halfSolved = solveTriangular(R, 'upper', right, true);
    return transposeTimes(J, solveTriangular(R, 'upper', halfSolved)).data;
  }

  // The right side is factored along as a last column, so that Q is not needed.
  const augmented = fromBlocks([
    [J, right],
    [damping, null],
  ]);
  const R = triangularFactor(augmented);
  const rotatedRight = fromColumns([column(R, size).subarray(0, size)]);
  return solveTriangular(block(R, 0, size, 0, size), 'upper', rotatedRight).data;
}
