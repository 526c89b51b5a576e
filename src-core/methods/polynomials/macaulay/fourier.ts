/** Makes a Macaulay matrix in the monomial basis Cauchy-like: sections 3.1 and 4.1.1 of Govindarajan and others (2024). */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexVector } from '../../../linalg/types';
import { indexOfMaximum, indices } from '../../../linalg/vector';
import type { Transformed } from './cauchy';
import type { BivariateMacaulay } from './matrix';

const evenAngles = (count: number, start: number): number[] =>
  indices(count).map((k) => start + (2 * Math.PI * k) / count);

/** For each block of columns, the longest first, even angles that start in the widest gap that the others leave. */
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

export function fourierTransformed(M: BivariateMacaulay): Transformed {
  const rowAngles = M.blocks.flatMap(({ height }) => evenAngles(height, 0));
  const angles = columnAngles(M.degree, rowAngles);
  const onCircle = (angle: number): Complex => complex.polar(1, angle);
  const nu = angles.flat().map(onCircle);
  const psi = angles.map((block) =>
    complexMatrix.matrixOf(block.length, block.length, (j, k) => complex.polar(block.length ** -0.5, -j * block[k])),
  );
  /** A row of each row block, times Ψ. */
  const transformed = (rows: ComplexVector[]): complexMatrix.Dense =>
    complexMatrix.fromBlocks([
      psi.map((part, j) =>
        complexMatrix.multiply(
          complexMatrix.matrixOf(rows.length, part.rows, (b, i) =>
            complex.of(rows[b].re[M.starts[j] + i], rows[b].im[M.starts[j] + i]),
          ),
          part,
        ),
      ),
    ]);
  const first = transformed(M.blocks.map((block) => M.row(block, 0)));
  const last = transformed(M.blocks.map((block) => M.row(block, block.height - 1)));
  const G = complexMatrix.zeros(M.rows, M.blocks.length);
  M.blocks.forEach(({ top, height }, b) => complexMatrix.column(G, b).re.fill(height ** -0.5, top, top + height));
  const H = complexMatrix.transpose(complexMatrix.subtract(last, complexMatrix.scaleColumns(first, nu)));
  return { mu: rowAngles.map(onCircle), nu, G, H, psi };
}
