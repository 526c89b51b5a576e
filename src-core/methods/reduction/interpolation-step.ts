/**
 * The step that both H2-optimal methods repeat: project so as to match G and its slope at the
 * mirrored poles. O(n² r).
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigen } from '../../linalg/eigen';
import { factorComplexLU, factorLU } from '../../linalg/lu';
import { fromColumns, transpose } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import { qr } from '../../linalg/qr';
import { triangularize, type Schur } from '../../linalg/schur';
import { adjointSchur, triangularResolvent } from '../../linalg/shifted-triangular';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../linalg/types';
import { allFinite, indices, maximum } from '../../linalg/vector';
import type { System } from '../../models/system';
import { pairByDistance } from '../../numerics/assignment';

/** A model as Σ outputs[:, k] inputs[k, :] / (s - poles[k]). */
export interface PoleResidueForm {
  poles: Complex[];
  outputs: ComplexMatrix;
  inputs: ComplexMatrix;
}

/** By the eigenvectors of A. O(n³). */
export function poleResidueForm({ A, B, C }: Pick<System, 'A' | 'B' | 'C'>): PoleResidueForm {
  const { values, vectors } = eigen(A);
  const factors = factorComplexLU(vectors);
  // A defective iterate has no residues; any directions will do to move it on.
  return {
    poles: values,
    outputs: complexMatrix.multiply(C, vectors),
    inputs: factors.singular ? complexMatrix.from(B) : factors.solve(B),
  };
}

/**
 * An orthonormal real basis of one vector a pole, of which a pair gives its real and imaginary
 * parts; null if one is not finite. Directions of several columns give these stacked as one vector.
 */
type Span = (poles: readonly Complex[], direction: (index: number) => complexMatrix.Dense) => Matrix | null;

/** The spans of (-λI - A)⁻¹BX and of (-λI - A')⁻¹C'Y, from one Schur form. */
export interface MirrorSolver {
  inputSpan: Span;
  outputSpan: Span;
}

function mirroredSpan({ T, Z }: Schur<ComplexMatrix>, F: Matrix): Span {
  const inSchurBasis = complexMatrix.multiply(complexMatrix.adjoint(Z), F);
  const solve = triangularResolvent(T);
  return (poles, direction) => {
    const upper = indices(poles.length).filter((k) => poles[k].im >= 0);
    const solved = upper.map((k) =>
      solve(complex.scale(poles[k], -1), complexMatrix.multiply(inSchurBasis, direction(k))),
    );
    const { re, im } = complexMatrix.multiply(Z, complexMatrix.fromBlocks([solved]));
    const length = re.length / upper.length;
    const columns = upper.flatMap((k, j) => {
      const parts = poles[k].im > 0 ? [re, im] : [re];
      return parts.map((part) => part.subarray(j * length, (j + 1) * length));
    });
    return columns.every(allFinite) ? qr(fromColumns(columns)).Q : null;
  };
}

/** `schur` is that of the system's A. */
export function createMirrorSolver({ B, C }: System, schur: Schur): MirrorSolver {
  const form = triangularize(schur);
  return { inputSpan: mirroredSpan(form, B), outputSpan: mirroredSpan(adjointSchur(form), transpose(C)) };
}

/** ((W'V)⁻¹W'AV, (W'V)⁻¹W'B), given AV; null if W'V is singular. */
export function obliqueProjection(W: Matrix, V: Matrix, AV: Matrix, B: Matrix): { A: Matrix; B: Matrix } | null {
  const factors = factorLU(transposeTimes(W, V));
  if (factors.reciprocalCondition() < EPSILON ** 2) return null;
  return { A: factors.solve(transposeTimes(W, AV)), B: factors.solve(transposeTimes(W, B)) };
}

/** One step of IRKA, along each pole's residue directions. */
export function tangentialStep(
  system: System,
  solver: MirrorSolver,
  { poles, inputs, outputs }: PoleResidueForm,
): System | null {
  const V = solver.inputSpan(poles, (k) => complexMatrix.transpose(complexMatrix.block(inputs, k, k + 1)));
  const W = solver.outputSpan(poles, (k) => complexMatrix.column(outputs, k));
  const projected = V && W && obliqueProjection(W, V, multiply(system.A, V), system.B);
  return projected && { ...system, ...projected, C: multiply(system.C, V) };
}

/** The largest relative move of a pole. */
export function poleChange(before: readonly Complex[], after: readonly Complex[]): number {
  const partners = Array.from(pairByDistance(before, after), (k) => after[k]);
  return maximum(before.map((pole, k) => complex.distance(pole, partners[k]) / (complex.abs(partners[k]) || 1)));
}
