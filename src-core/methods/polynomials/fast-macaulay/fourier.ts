/**
 * Makes a Macaulay matrix in the monomial basis Cauchy-like: sections 3.1 and 4.1.1 of Govindarajan
 * and others (2024).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexMatrix, ComplexVector } from '../../../linalg/types';
import { indexOfMaximum, indices } from '../../../linalg/vector';
import type { CauchyForm } from './cauchy';
import { BivariateMacaulay } from './matrix';

const evenAngles = (count: number, start: number): number[] =>
  indices(count).map((k) => start + (2 * Math.PI * k) / count);

/**
 * For each block of columns, the longest first, even angles that start in the widest gap that the
 * others leave.
 */
function columnAngles(degree: number, rowAngles: number[]): number[][] {
  const taken = [...rowAngles];
  return indices(degree + 1).map((j) => {
    const p = degree + 1 - j;
    const period = (2 * Math.PI) / p;
    const reduced = Float64Array.from(taken, (angle) => angle % period).sort();
    const gaps = reduced.map((angle, k) => (reduced[k + 1] ?? reduced[0] + period) - angle);
    const widest = indexOfMaximum(gaps);
    const angles = evenAngles(p, reduced[widest] + gaps[widest] / 2);
    taken.push(...angles);
    return angles;
  });
}

const onCircle = (angle: number): Complex => complex.polar(1, angle);

/** The unitary matrix with ν_k^(-j) / √p in row j and column k, for p nodes ν at these angles. */
function fourierBlock(angles: number[]): ComplexMatrix {
  const p = angles.length;
  return complexMatrix.matrixOf(p, p, (j, k) => complex.polar(p ** -0.5, -j * angles[k]));
}

/** Some rows of M, times Ψ. */
function timesPsi(rows: ComplexVector[], psi: ComplexMatrix[], starts: number[]): ComplexMatrix {
  const products = psi.map((block, j) => {
    const entryAt = (b: number, i: number): Complex => complex.of(rows[b].re[starts[j] + i], rows[b].im[starts[j] + i]);
    return complexMatrix.multiply(complexMatrix.matrixOf(rows.length, block.rows, entryAt), block);
  });
  return complexMatrix.fromBlocks([products]);
}

/**
 * Each block of M is Toeplitz, so the generators come from the first and the last row of each block
 * of rows.
 */
export function cauchyFormOfMonomials(M: BivariateMacaulay): CauchyForm {
  const rowAngles = M.blocks.flatMap(({ height }) => evenAngles(height, 0));
  const angles = columnAngles(M.degree, rowAngles);
  const nu = angles.flat().map(onCircle);
  const psi = angles.map(fourierBlock);
  const firstRows = M.blocks.map((block) => M.row(block, 0));
  const lastRows = M.blocks.map((block) => M.row(block, block.height - 1));
  const first = timesPsi(firstRows, psi, M.starts);
  const last = timesPsi(lastRows, psi, M.starts);
  const G = complexMatrix.zeros(M.rows, M.blocks.length);
  M.blocks.forEach(({ top, height }, b) => {
    complexMatrix.column(G, b).re.fill(height ** -0.5, top, top + height);
  });
  const H = complexMatrix.transpose(complexMatrix.subtract(last, complexMatrix.scaleColumns(first, nu)));
  return { mu: rowAngles.map(onCircle), nu, G, H, psi };
}
