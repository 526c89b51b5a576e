/** Ways to evaluate a transfer matrix, as Kenney, Stubberud and Laub review them (1993, §2). */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { hessenbergSweep, modalSweep } from '../../../linalg/kernels/sweep';
import { factorComplexLU } from '../../../linalg/lu';
import { column, copy } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { hessenberg } from '../../../linalg/schur';
import { conditionNumber } from '../../../linalg/svd';
import {
  type Complex,
  type ComplexMatrix,
  type ComplexTensor,
  type ComplexVector,
  type Matrix,
} from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import type { Fraction } from '../../../models/transfer-function';
import { pointAt } from '../roots/poles';
import { evaluateFraction } from './fraction';

/** G at points of the complex plane, as [point][output][input]. At a pole the entries are not finite. */
export type Evaluator = (points: ComplexVector) => ComplexTensor;

export function pointsAt(frequencies: Vector, dt?: number): ComplexVector {
  return complex.toVector(Array.from(frequencies, (frequency) => pointAt(frequency, dt)));
}

export function emptyResponse(points: number, outputs: number, inputs: number): ComplexTensor {
  return { shape: [points, outputs, inputs], ...complex.zeroVector(points * outputs * inputs) };
}

/** The transfer matrix at the k-th point. */
export function responseAt({ shape: [, p, m], re, im }: ComplexTensor, k: number): ComplexMatrix {
  const from = k * p * m;
  const to = (k + 1) * p * m;
  return complexMatrix.transpose({ rows: m, cols: p, re: re.subarray(from, to), im: im.subarray(from, to) });
}

function setResponseAt(response: ComplexTensor, k: number, G: ComplexMatrix): void {
  const { re, im } = complexMatrix.transpose(G);
  response.re.set(re, k * re.length);
  response.im.set(im, k * im.length);
}

export function valueAt(evaluate: Evaluator, s: Complex): ComplexMatrix {
  return responseAt(evaluate(complex.toVector([s])), 0);
}

/** An evaluator from a function of one point, which gives null at a pole. */
export function pointwise(outputs: number, inputs: number, at: (s: Complex) => ComplexMatrix | null): Evaluator {
  return (points) => {
    const response = emptyResponse(points.re.length, outputs, inputs);
    response.re.fill(NaN);
    complex.toList(points).forEach((s, k) => {
      const G = at(s);
      if (G) setResponseAt(response, k, G);
    });
    return response;
  };
}

function withFeedthrough(response: ComplexTensor, D: Matrix): ComplexTensor {
  const { re } = complexMatrix.transpose(D);
  for (let start = 0; start < response.re.length; start += re.length)
    for (let k = 0; k < re.length; k++) response.re[start + k] += re[k];
  return response;
}

/** Reduces A once in O(n³); then O(n²) a point. Laub, "Efficient multivariable frequency response computations", 1981. */
export function hessenbergEvaluator({ A, B, C, D }: System): Evaluator {
  const { H, Q } = hessenberg(A);
  const sweep = hessenbergSweep(H, transposeTimes(Q, B), multiply(C, Q));
  return (points) => withFeedthrough(sweep(points), D);
}

/** G(s) = left diag(1/(s - pole)) right + D. */
export interface ModalForm {
  poles: Complex[];
  left: ComplexMatrix;
  right: ComplexMatrix;
  D: Matrix;
  /** κ₂ of the eigenvectors, which multiplies the rounding errors. `right` is meaningless if this is huge. */
  condition: number;
}

export function modalForm({ A, B, C, D }: System): ModalForm {
  const { values: poles, vectors } = eigen(A);
  // A pair (x, x̄) is √2 (Re x, Im x) times a unitary matrix, so real arithmetic gives the same singular values.
  const realVectors = copy(complexMatrix.realPart(vectors));
  poles.forEach(({ im }, j) => {
    if (im !== 0)
      column(realVectors, j).set(complexMatrix.column(vectors, j)[im > 0 ? 're' : 'im'].map((x) => Math.SQRT2 * x));
  });
  const condition = conditionNumber(realVectors);
  const factors = factorComplexLU(vectors);
  const right = factors.singular ? complexMatrix.from(B) : factors.solve(B);
  return { poles, left: complexMatrix.multiply(C, vectors), right, D, condition };
}

/** O(n) a point and channel. */
export function modalEvaluator({ poles, left, right, D }: ModalForm): Evaluator {
  const spectrum = complex.toVector(poles);
  return (points) => withFeedthrough(modalSweep(spectrum, left, right, points), D);
}

export function hornerEvaluator(entries: Fraction[][]): Evaluator {
  const outputs = entries.length;
  const inputs = entries[0].length;
  return pointwise(outputs, inputs, (s) =>
    complexMatrix.matrixOf(outputs, inputs, (i, j) => evaluateFraction(entries[i][j], s)?.value ?? complex.of(NaN)),
  );
}
