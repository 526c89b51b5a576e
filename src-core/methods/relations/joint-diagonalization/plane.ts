/**
 * One step of SimQDiag: a shear and a rotation in the plane (p, q), applied to every matrix in
 * O(order) each.
 */
import * as complex from '../../../linalg/complex';
import { entry } from '../../../linalg/complex-matrix';
import { EPSILON, type Complex, type ComplexMatrix } from '../../../linalg/types';

/** A 2 × 2 matrix by rows. */
type Block = [Complex, Complex, Complex, Complex];

/** Jacobi's method converges quadratically: eight rounds of the three planes are more than it needs. */
const MAX_JACOBI_ROTATIONS = 24;

const { add, subtract, multiply, conjugate, scale, of } = complex;
const square = ({ re, im }: Complex): number => re * re + im * im;

const times = ([a, b, c, d]: Block, [e, f, g, h]: Block): Block => [
  add(multiply(a, e), multiply(b, g)),
  add(multiply(a, f), multiply(b, h)),
  add(multiply(c, e), multiply(d, g)),
  add(multiply(c, f), multiply(d, h)),
];
/** Of a block whose determinant is 1. */
const inverseOf = ([a, b, c, d]: Block): Block => [d, scale(b, -1), scale(c, -1), a];

const transposeOf = ([a, b, c, d]: Block): Block => [a, c, b, d];

/** ΣK and ΣG of Definition 5.3.14: what the rest of the rows and columns p and q adds to a shear. */
interface OuterSums {
  K: Complex;
  G: number;
}

function outerSums(B: readonly ComplexMatrix[], p: number, q: number, isReal: boolean): OuterSums {
  let realK = 0;
  let imaginaryK = 0;
  let G = 0;
  for (const { re, im, rows: m } of B) {
    for (let j = 0; j < m; j++) {
      if (j === p || j === q) continue;
      // The entries (p, j), (q, j), (j, p) and (j, q) are a + ie, b + if, c + ig and d + ih.
      const a = re[p + j * m];
      const b = re[q + j * m];
      const c = re[j + p * m];
      const d = re[j + q * m];
      realK += a * b - c * d;
      G += a * a + b * b + c * c + d * d;
      if (isReal) continue;
      const e = im[p + j * m];
      const f = im[q + j * m];
      const g = im[j + p * m];
      const h = im[j + q * m];
      realK += e * f - g * h;
      imaginaryK += e * b - a * f - c * h + g * d;
      G += e * e + f * f + g * g + h * h;
    }
  }
  return { K: of(realK, imaginaryK), G };
}

/**
 * Lowers the departure from normality (Theorem 5.3.17; for real matrices Corollary 5.3.30, with the
 * sign of Σc kept).
 */
function shearFor(blocks: Block[], { K, G }: OuterSums): Block {
  let c = K;
  for (const [pp, pq, qp, qq] of blocks) {
    const d = subtract(pp, qq);
    c = add(c, subtract(multiply(d, conjugate(qp)), multiply(conjugate(d), pq)));
  }
  const size = complex.abs(c);
  if (!(size > EPSILON ** 4)) return [of(1), of(0), of(0), of(1)];
  const u = scale(c, 1 / size);
  let weight = G;
  for (const [pp, pq, qp, qq] of blocks) {
    const xi = subtract(multiply(conjugate(u), pq), multiply(u, qp));
    weight += 2 * (square(subtract(pp, qq)) + square(xi));
  }
  const y = Math.atanh(-size / weight);
  return [of(Math.cosh(y)), scale(u, -Math.sinh(y)), scale(conjugate(u), -Math.sinh(y)), of(Math.cosh(y))];
}

/**
 * The top eigenvector of a symmetric 3 × 3 matrix, by Jacobi's rotations: a call to LAPACK would
 * cost more than the step.
 */
function topEigenvector(M: number[]): number[] {
  // M is by rows, and is overwritten. The rows of V become its eigenvectors.
  const V = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const turn = (A: number[], i: number, j: number, c: number, s: number): void => {
    const first = A[i];
    A[i] = c * first + s * A[j];
    A[j] = c * A[j] - s * first;
  };
  for (let step = 0; step < MAX_JACOBI_ROTATIONS; step++) {
    const i = step % 3;
    const j = (step + 1) % 3;
    const offDiagonal = Math.abs(M[1]) + Math.abs(M[2]) + Math.abs(M[5]);
    const trace = M[0] + M[4] + M[8];
    if (offDiagonal <= EPSILON * trace) break;
    if (M[3 * i + j] === 0) continue;
    const angle = Math.atan((2 * M[3 * i + j]) / (M[4 * i] - M[4 * j])) / 2;
    const c = Math.cos(angle);
    const s = Math.sin(angle);
    for (let k = 0; k < 3; k++) turn(M, 3 * i + k, 3 * j + k, c, s);
    for (let k = 0; k < 3; k++) turn(M, 3 * k + i, 3 * k + j, c, s);
    for (let k = 0; k < 3; k++) turn(V, 3 * i + k, 3 * j + k, c, s);
  }
  const top = [1, 2].reduce((best, k) => (M[4 * k] > M[4 * best] ? k : best), 0);
  const vector = V.slice(3 * top, 3 * top + 3);
  return vector[0] < 0 ? vector.map((value) => -value) : vector;
}

/**
 * Minimises the departure from diagonality. The real angle is that of Corollary 5.3.31. Theorem
 * 5.3.22 is best for one matrix only; for several, (cos 2θ, sin 2θ cos φ, sin 2θ sin φ) is the top
 * eigenvector of Re Σ hh*.
 */
function rotationFor(blocks: Block[], isReal: boolean): Block {
  const M = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (const [pp, pq, qp, qq] of blocks) {
    const h = [subtract(pp, qq), add(pq, qp), of(pq.im - qp.im, qp.re - pq.re)];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) M[3 * i + j] += h[i].re * h[j].re + h[i].im * h[j].im;
    }
  }
  const doubleAngle = Math.atan2(2 * M[1], M[0] - M[4]) / 2;
  const [x, y, z] = isReal ? [Math.cos(doubleAngle), Math.sin(doubleAngle), 0] : topEigenvector(M);
  const c = Math.sqrt((1 + x) / 2);
  const s = of(y / (2 * c), z / (2 * c));
  return [of(c), scale(s, -1), conjugate(s), of(c)];
}

/** Replaces two rows or two columns x and y of A, which start at i and j, by ax + by and cx + dy. */
function mixLines(A: ComplexMatrix, i: number, j: number, stride: number, block: Block, isReal: boolean): void {
  const { re, im, rows } = A;
  const { re: ar, im: ai } = block[0];
  const { re: br, im: bi } = block[1];
  const { re: cr, im: ci } = block[2];
  const { re: dr, im: di } = block[3];
  for (let k = 0; k < rows; k++, i += stride, j += stride) {
    const xr = re[i];
    const yr = re[j];
    if (isReal) {
      re[i] = ar * xr + br * yr;
      re[j] = cr * xr + dr * yr;
      continue;
    }
    const xi = im[i];
    const yi = im[j];
    re[i] = ar * xr - ai * xi + br * yr - bi * yi;
    im[i] = ar * xi + ai * xr + br * yi + bi * yr;
    re[j] = cr * xr - ci * xi + dr * yr - di * yi;
    im[j] = cr * xi + ci * xr + dr * yi + di * yr;
  }
}

/** B becomes T⁻¹BT and P becomes PT. The matrices must have had a joint norm of about 1. */
export function transformPlane(
  B: readonly ComplexMatrix[],
  P: ComplexMatrix,
  p: number,
  q: number,
  isReal: boolean,
): void {
  const blocks = B.map((A): Block => [entry(A, p, p), entry(A, p, q), entry(A, q, p), entry(A, q, q)]);
  const sums = outerSums(B, p, q, isReal);
  // Rounding error must not steer the step: between equal eigenvalues it would turn P at random.
  const coupling = blocks.reduce((total, [, pq, qp]) => total + square(pq) + square(qp), complex.abs(sums.K));
  if (coupling <= EPSILON ** 2) return;
  const shear = shearFor(blocks, sums);
  const sheared = blocks.map((block) => times(inverseOf(shear), times(block, shear)));
  const T = times(shear, rotationFor(sheared, isReal));
  const onRows = inverseOf(T);
  const onColumns = transposeOf(T);
  const m = P.rows;
  for (const A of B) mixLines(A, p, q, m, onRows, isReal);
  for (const A of [...B, P]) mixLines(A, p * m, q * m, 1, onColumns, isReal);
}
