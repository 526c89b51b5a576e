/**
 * A transfer matrix at many complex points, on the SIMD kernels. Results have the shape [point, output, input]; their
 * entries are not finite where a point is exactly a pole.
 */
import * as complexMatrix from '../complex-matrix';
import { column, entry, matrixOf, scale, stack, zeros } from '../matrix';
import type { ComplexMatrix, ComplexTensor, ComplexVector, Matrix } from '../types';
import { withWorkspace, type Workspace } from './workspace';

function zeroResponse(points: number, outputs: number, inputs: number): ComplexTensor {
  const size = points * outputs * inputs;
  return { shape: [points, outputs, inputs], re: new Float64Array(size), im: new Float64Array(size) };
}

export const evenCeiling = (count: number): number => count + (count % 2);

/** Lays out each column as the kernels want a complex vector, below `top` zeros. */
export function putColumns(space: Workspace, A: complexMatrix.Dense, stride: number, top: number = 0): number {
  const address = space.zeros(2 * stride * A.cols);
  const target = space.doubles(address, 2 * stride * A.cols);
  [complexMatrix.realPart(A), complexMatrix.imaginaryPart(A)].forEach((part, half) => {
    for (let j = 0; j < A.cols; j++) target.set(column(part, j), (2 * j + half) * stride + top);
  });
  return address;
}

/** The transpose with rows and columns in reverse order, which keeps a matrix upper Hessenberg. */
function flipped(A: Matrix): Matrix {
  return matrixOf(A.cols, A.rows, (i, j) => entry(A, A.rows - 1 - j, A.cols - 1 - i));
}

/**
 * C (sI - H)⁻¹ B for an upper Hessenberg H, by Gaussian elimination with partial pivoting (Laub, "Efficient
 * multivariable frequency response computations", 1981). About 4n²(1 + min(inputs, outputs)) operations a point. The
 * matrices are laid out once, since a search asks for one point at a time.
 */
export function hessenbergSweep(H: Matrix, B: Matrix, C: Matrix): (points: ComplexVector) => ComplexTensor {
  const n = H.rows;
  const outputs = C.rows;
  const inputs = B.cols;
  // An input costs O(n²) and an output O(n), so with more inputs the flipped system is solved.
  const flip = inputs > outputs;
  if (flip) [H, B, C] = [flipped(H), flipped(C), flipped(B)];
  const p = C.rows;
  const m = B.cols;
  const stride = evenCeiling(p + n);
  const negated = scale(stack(C, H, zeros(stride - p - n, n)), -1);
  return (points) => {
    const response = zeroResponse(points.re.length, outputs, inputs);
    if (n === 0 || response.re.length === 0) return response;
    return withWorkspace((space) => {
      const stacked = space.put(negated.data);
      const original = putColumns(space, B, stride, p);
      const sides = space.allocate(2 * stride * m);
      const w = space.allocate(2 * stride);
      const start = space.doubles(original, 2 * stride * m);
      const solved = space.doubles(sides, 2 * stride * m);
      for (let k = 0; k < points.re.length; k++) {
        solved.set(start);
        space.kernels.hessenbergPoint(n, m, p, stride, stacked, sides, w, points.re[k], points.im[k]);
        for (let j = 0; j < m; j++) {
          for (let i = 0; i < p; i++) {
            const at = k * p * m + (flip ? p * m - 1 - (j * p + i) : i * m + j);
            response.re[at] = solved[2 * j * stride + i];
            response.im[at] = solved[(2 * j + 1) * stride + i];
          }
        }
      }
      return response;
    });
  };
}

/** left diag(1/(s - pole)) right, in 8n operations a channel and point. */
export function modalSweep(
  poles: ComplexVector,
  left: ComplexMatrix,
  right: ComplexMatrix,
  points: ComplexVector,
): ComplexTensor {
  const n = poles.re.length;
  const p = left.rows;
  const m = right.cols;
  const response = zeroResponse(points.re.length, p, m);
  if (n === 0 || response.re.length === 0) return response;
  const stride = evenCeiling(n);
  return withWorkspace((space) => {
    const [roots, rows, columns] = [
      { rows: n, cols: 1, re: poles.re, im: poles.im },
      complexMatrix.transpose(left),
      right,
    ].map((A) => putColumns(space, A, stride));
    const work = space.zeros(4 * stride);
    const outRe = space.allocate(p * m);
    const outIm = space.allocate(p * m);
    const re = space.doubles(outRe, p * m);
    const im = space.doubles(outIm, p * m);
    for (let k = 0; k < points.re.length; k++) {
      space.kernels.modalPoint(n, m, p, stride, roots, rows, columns, work, points.re[k], points.im[k], outRe, outIm);
      response.re.set(re, k * p * m);
      response.im.set(im, k * p * m);
    }
    return response;
  });
}
