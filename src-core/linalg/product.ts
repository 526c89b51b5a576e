/** Products of dense real matrices. */
import { withWorkspace } from './kernels/workspace';
import { real } from './lapack/call';
import { nativeBackend } from './lapack/choose';
import { transpose, zeros } from './matrix';
import type { Matrix } from './types';
import type { Vector } from './vector';

/** Up to this many multiplications, plain loops finish before the factors have been copied to the kernels. */
const MAX_BY_LOOPS = 1000;
/** Past this many, a native BLAS repays the cost of calling it. */
const MAX_BY_KERNELS = 50_000;

function byLoops(A: Matrix, B: Matrix): Matrix {
  const { rows, cols: inner, data: a } = A;
  const C = zeros(rows, B.cols);
  const c = C.data;
  for (let j = 0; j < B.cols; j++) {
    for (let k = 0; k < inner; k++) {
      const factor = B.data[k + j * inner];
      if (factor !== 0) for (let i = 0; i < rows; i++) c[i + j * rows] += a[i + k * rows] * factor;
    }
  }
  return C;
}

/** AB, where a flag says to take that factor's transpose. */
function product(A: Matrix, transposeA: boolean, B: Matrix, transposeB: boolean): Matrix {
  const [m, k] = transposeA ? [A.cols, A.rows] : [A.rows, A.cols];
  const [inner, n] = transposeB ? [B.cols, B.rows] : [B.rows, B.cols];
  if (k !== inner) throw new Error(`Cannot multiply ${m} × ${k} by ${inner} × ${n}`);
  if (m * n * k <= MAX_BY_LOOPS || (n === 1 && !transposeA)) {
    return byLoops(transposeA ? transpose(A) : A, transposeB ? transpose(B) : B);
  }
  const native = m * n * k > MAX_BY_KERNELS ? nativeBackend() : null;
  if (native) {
    const C = zeros(m, n);
    native.expectUse?.(C.data);
    const flagA = transposeA ? 'T' : 'N';
    const flagB = transposeB ? 'T' : 'N';
    native.call('dgemm', [flagA, flagB, m, n, k, real(1), A.data, A.rows, B.data, B.rows, real(0), C.data, m]);
    return C;
  }
  return withWorkspace((space) => {
    const a = space.put(A.data);
    const b = space.put(B.data);
    const c = space.zeros(m * n);
    const [aDown, aAcross] = transposeA ? [k, 1] : [1, m];
    const [bDown, bAcross] = transposeB ? [n, 1] : [1, k];
    space.kernels.addProduct(m, n, k, 1, a, aDown, aAcross, b, bDown, bAcross, c, m, 0);
    return { rows: m, cols: n, data: space.doubles(c, m * n).slice() };
  });
}

const multiplyTwo = (A: Matrix, B: Matrix): Matrix => product(A, false, B, false);

/** The product of all factors, taken from the left. */
export function multiply(first: Matrix, ...rest: Matrix[]): Matrix {
  return rest.reduce(multiplyTwo, first);
}

/** A'B. */
export function transposeTimes(A: Matrix, B: Matrix): Matrix {
  return product(A, true, B, false);
}

/** AB'. */
export function timesTranspose(A: Matrix, B: Matrix): Matrix {
  return product(A, false, B, true);
}

/** Ax. */
export function multiplyVector(A: Matrix, x: Vector): Float64Array {
  return multiplyTwo(A, { rows: x.length, cols: 1, data: x instanceof Float64Array ? x : Float64Array.from(x) }).data;
}
