/** One step of SimQDiag: a shear and a rotation in the plane (p, q), applied to every matrix in O(order) each. */
import * as complex from '../../../linalg/complex';
import { entry } from '../../../linalg/complex-matrix';
import { EPSILON, type Complex, type ComplexMatrix } from '../../../linalg/types';

/** A 2 × 2 matrix by rows. */
type Block = [Complex, Complex, Complex, Complex];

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

/** ΣK and ΣG of Definition 5.3.14: what the rest of the rows and columns p and q adds to a shear. */
function surroundings(B: readonly ComplexMatrix[], p: number, q: number, isReal: boolean): [Complex, number] {
  let x = 0;
  let y = 0;
  let G = 0;
  for (const { re, im, rows: m } of B) {
    for (let j = 0; j < m; j++) {
      if (j === p || j === q) continue;
      const a = re[p + j * m],
        b = re[q + j * m],
        c = re[j + p * m],
        d = re[j + q * m];
      x += a * b - c * d;
      G += a * a + b * b + c * c + d * d;
      if (isReal) continue;
      const e = im[p + j * m],
        f = im[q + j * m],
        g = im[j + p * m],
        h = im[j + q * m];
      x += e * f - g * h;
      y += e * b - a * f - c * h + g * d;
      G += e * e + f * f + g * g + h * h;
    }
  }
  return [of(x, y), G];
}

/** Lowers the departure from normality (Theorem 5.3.17; for real matrices Corollary 5.3.30, with the sign of Σc kept). */
function shearFor(blocks: Block[], K: Complex, G: number): Block {
  const c = blocks.reduce((total, [pp, pq, qp, qq]) => {
    const d = subtract(pp, qq);
    return add(total, subtract(multiply(d, conjugate(qp)), multiply(conjugate(d), pq)));
  }, K);
  const size = complex.abs(c);
  if (!(size > EPSILON ** 4)) return [of(1), of(0), of(0), of(1)];
  const u = scale(c, 1 / size);
  const weight = blocks.reduce(
    (total, [pp, pq, qp, qq]) =>
      total + 2 * (square(subtract(pp, qq)) + square(subtract(multiply(conjugate(u), pq), multiply(u, qp)))),
    G,
  );
  const y = Math.atanh(-size / weight);
  return [of(Math.cosh(y)), scale(u, -Math.sinh(y)), scale(conjugate(u), -Math.sinh(y)), of(Math.cosh(y))];
}

/** The top eigenvector of a symmetric 3 × 3 matrix, by Jacobi's rotations: a call to LAPACK would cost more than the step. */
function topEigenvector(M: number[]): number[] {
  const V = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const turn = (A: number[], i: number, j: number, c: number, s: number): void => {
    const first = A[i];
    A[i] = c * first + s * A[j];
    A[j] = c * A[j] - s * first;
  };
  for (let step = 0; step < 24; step++) {
    const i = step % 3;
    const j = (step + 1) % 3;
    if (Math.abs(M[1]) + Math.abs(M[2]) + Math.abs(M[5]) <= EPSILON * (M[0] + M[4] + M[8])) break;
    if (M[3 * i + j] === 0) continue;
    const angle = Math.atan((2 * M[3 * i + j]) / (M[4 * i] - M[4 * j])) / 2;
    const c = Math.cos(angle);
    const s = Math.sin(angle);
    for (let k = 0; k < 3; k++) turn(M, 3 * i + k, 3 * j + k, c, s);
    for (let k = 0; k < 3; k++) turn(M, 3 * k + i, 3 * k + j, c, s);
    for (let k = 0; k < 3; k++) turn(V, 3 * i + k, 3 * j + k, c, s);
  }
  const top = [1, 2].reduce((best, k) => (M[4 * k] > M[4 * best] ? k : best), 0);
  return V.slice(3 * top, 3 * top + 3).map((value) => (V[3 * top] < 0 ? -value : value));
}

/**
 * Minimises the departure from diagonality. The real angle is that of Corollary 5.3.31. Theorem 5.3.22 is best for one
 * matrix only; for several, (cos 2θ, sin 2θ cos φ, sin 2θ sin φ) is the top eigenvector of Re Σ hh*.
 */
function rotationFor(blocks: Block[], isReal: boolean): Block {
  const M = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (const [pp, pq, qp, qq] of blocks) {
    const h = [subtract(pp, qq), add(pq, qp), of(pq.im - qp.im, qp.re - pq.re)];
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) M[3 * i + j] += h[i].re * h[j].re + h[i].im * h[j].im;
  }
  const twice = Math.atan2(2 * M[1], M[0] - M[4]) / 2;
  const [x, y, z] = isReal ? [Math.cos(twice), Math.sin(twice), 0] : topEigenvector(M);
  const c = Math.sqrt((1 + x) / 2);
  const s = of(y / (2 * c), z / (2 * c));
  return [of(c), scale(s, -1), conjugate(s), of(c)];
}

/** Replaces the lines x and y of A, which start at i and j, by ax + by and cx + dy. */
function mix(
  { re, im, rows }: ComplexMatrix,
  i: number,
  j: number,
  stride: number,
  [a, b, c, d]: Block,
  isReal: boolean,
): void {
  const ar = a.re,
    ai = a.im,
    br = b.re,
    bi = b.im,
    cr = c.re,
    ci = c.im,
    dr = d.re,
    di = d.im;
  for (let k = 0; k < rows; k++, i += stride, j += stride) {
    const xr = re[i],
      yr = re[j];
    if (isReal) {
      re[i] = ar * xr + br * yr;
      re[j] = cr * xr + dr * yr;
      continue;
    }
    const xi = im[i],
      yi = im[j];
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
  const [K, G] = surroundings(B, p, q, isReal);
  // Rounding error must not steer the step: between equal eigenvalues it would turn P at random.
  const coupling = blocks.reduce((total, [, pq, qp]) => total + square(pq) + square(qp), complex.abs(K));
  if (coupling <= EPSILON ** 2) return;
  const S = shearFor(blocks, K, G);
  const T = times(
    S,
    rotationFor(
      blocks.map((block) => times(inverseOf(S), times(block, S))),
      isReal,
    ),
  );
  const left = inverseOf(T);
  const right = [T[0], T[2], T[1], T[3]] as Block;
  const m = P.rows;
  for (const A of B) mix(A, p, q, m, left, isReal);
  for (const A of [...B, P]) mix(A, p * m, q * m, 1, right, isReal);
}
