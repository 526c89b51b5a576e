/**
 * The eigenvalues nearest a target of a large first- or second-order model, P(λ)x = 0, with P given by its coefficients
 * from the lowest power up: [-A, E] or [K, C, M]. Any of them may be singular or complex. Arnoldi's method runs on the
 * shifted and inverted companion form, which needs one sparse LU of P(σ) alone (Tisseur and Meerbergen, "The quadratic
 * eigenvalue problem", 2001).
 */
import { refuse } from '../../base/errors';
import { requireDenseEntries } from '../../base/limits';
import { createRandom } from '../../base/random';
import { powerOfTwo } from '../balance';
import * as complex from '../complex';
import * as complexMatrix from '../complex-matrix';
import type { Dense } from '../complex-matrix';
import type { Eigensystem } from '../eigen';
import { factorComplexLU } from '../lu';
import { add, block, scale, scaleSides, setBlock, stack, zeros } from '../matrix';
import { apply, diagonalOf, mapEntries, oneNormOf, scaleSymmetrically, transposed } from '../operations';
import { complexQR } from '../qr';
import { randomMatrix } from '../random-matrix';
import { isComplex, type AnyMatrix, type Complex, type ComplexMatrix, type Matrix, type RealMatrix } from '../types';
import { indices, sortedIndices, vectorOf } from '../vector';
import { groupCopies, largestEigenvalues, SAME } from './arnoldi';
import { MatrixFamily, type SparseFactors } from './factor';
import type { SearchOptions } from './lowest-modes';
import * as sparse from './matrix';

/** The eigenvalues' distances from the shift may span this ratio; the farthest loses as many digits. */
const WIDEST_RANGE = 1e4;
const MAX_SHIFTS = 6;

export interface NearestEigenvalues extends Eigensystem {
  /** |P(λ)x| over Σ|λ|^k |P_k||x|, with each coordinate of a second-order model at its own scale. */
  backwardErrors: Float64Array;
}

/** A real matrix and, if it has one, its imaginary part. */
type Parts = [re: RealMatrix, im?: RealMatrix];

const lengthOf = (x: Dense): number => complexMatrix.frobeniusNorm(complexMatrix.from(x));

/** Σ factor × term, real if all of them are. */
function combine(...terms: [factor: Complex, term: Dense][]): Dense {
  const empty = zeros(terms[0][1].rows, terms[0][1].cols);
  if (terms.some(([factor, term]) => factor.im !== 0 || 'im' in term)) {
    return terms.reduce(
      (total: Dense, [factor, term]) => complexMatrix.add(total, complexMatrix.scale(term, factor)),
      empty,
    );
  }
  return terms.reduce((total, [factor, term]) => add(total, term as Matrix, factor.re), empty);
}

const mapDense = (X: Dense, change: (part: Matrix) => Matrix): Dense =>
  'im' in X ? complexMatrix.mapParts(X, change) : change(X);

function times([re, im]: Parts, X: Dense): Dense {
  const product = mapDense(X, (part) => apply(re, part));
  return im ? combine([complex.of(1), product], [complex.of(0, 1), mapDense(X, (part) => apply(im, part))]) : product;
}

/** A matrix polynomial of degree 1 or 2. One of degree 2 is scaled on both sides, to make its coordinates alike. */
export class SparsePolynomial {
  readonly order: number;
  private readonly degree: number;
  private readonly isComplex: boolean;
  private readonly terms: Parts[];
  private readonly norms: number[];
  private readonly family: MatrixFamily;
  private readonly scales: Float64Array;
  /** The size of a typical eigenvalue. */
  private readonly typical: number;

  constructor(coefficients: readonly AnyMatrix[]) {
    const n = coefficients[0].rows;
    this.order = n;
    this.degree = coefficients.length - 1;
    this.isComplex = coefficients.some(isComplex);
    const sizes = coefficients.map(oneNormOf);
    const ratio = (sizes[0] / sizes[this.degree]) ** (1 / this.degree);
    this.typical = ratio > 0 && ratio < Infinity ? ratio : 1;
    const diagonals = coefficients.map((term) => diagonalOf(sparse.realPart(term)));
    const diagonalSize = (i: number): number =>
      diagonals.reduce((total, part, k) => total + Math.abs(part[i]) * this.typical ** k, 0);
    this.scales = vectorOf(n, (i) => (this.degree === 2 ? powerOfTwo((diagonalSize(i) || sizes[0] || 1) ** -0.5) : 1));
    const scaled = coefficients.map((term) => {
      const A = sparse.from(term);
      const [re, im] = [A.values, A.imaginary].map(
        (values) => values && scaleSymmetrically({ ...A, values }, this.scales).values,
      );
      return { ...A, values: re!, imaginary: im };
    });
    this.terms = scaled.map((A) => [sparse.realPart(A), A.imaginary && sparse.imaginaryPart(A)]);
    this.norms = scaled.map(oneNormOf);
    this.family = new MatrixFamily(scaled, { refine: false });
  }

  /**
   * At least the `count` nearest eigenvalues, by rising distance, with every copy and with unit right vectors; fewer if the
   * rest are infinite. A real model's conjugate pairs count as two, and are not split if the target is real.
   */
  nearest(target: Complex, count: number, options: SearchOptions = {}): NearestEigenvalues {
    requireDenseEntries('The table of eigenvectors', 4 * this.order, count);
    // Far enough from an eigenvalue at the target, even a double one, for P to be regular beyond rounding.
    const leastOffset = 1e-6 * this.typical;
    let offset = 0;
    let wanted = count;
    let singularShifts = 0;
    for (let shifts = 1; ;) {
      const shift = complex.add(target, complex.of(offset));
      const found = this.search(shift, wanted, options);
      const mayMove = shifts < MAX_SHIFTS;
      if (found === 'singular' && ++singularShifts === 4) {
        refuse(
          'singular',
          'The model is singular at every frequency: some motion has neither mass, damping nor stiffness.',
        );
      }
      if (typeof found === 'string') {
        if (shifts++ >= MAX_SHIFTS || (found === 'unconverged' && offset > 200 * leastOffset)) {
          refuse(
            'not-converged',
            'The eigenvalues did not converge: too many lie at about the same distance. Ask for fewer, or use a dense method.',
          );
        }
        offset = 137 * offset || leastOffset;
        continue;
      }
      const distances = found.values.map((value) => complex.distance(value, shift));
      const near = distances[0] ?? Infinity;
      const far = distances.at(-1) ?? 0;
      const isShort = found.values.length < wanted;
      if (mayMove && (far > WIDEST_RANGE * near || (isShort && offset === 0 && near < 1e-2 * leastOffset))) {
        // The factor is irregular so as not to land on another eigenvalue of an evenly spaced spectrum.
        offset = Math.max(1.37 * offset, far > WIDEST_RANGE * near ? 0.0113 * far : leastOffset);
        wanted = Math.max(wanted, count + 2);
        shifts++;
        continue;
      }
      const reaches = found.values.map((value) => complex.distance(value, target));
      const order = sortedIndices(reaches);
      const reach = reaches[order[Math.min(count, order.length) - 1]];
      // All that lies within `far` of the shift is known, which must cover the disc about the target.
      const isCovered = reach + offset <= far * (1 + SAME) || reach <= 1e-2 * offset;
      if (isShort || offset === 0 || isCovered)
        return this.finish(
          found,
          order.filter((k, rank) => rank < count || reaches[k] <= reach * (1 + SAME)),
        );
      wanted = Math.ceil(1.5 * found.values.length);
    }
  }

  /**
   * Left vectors Y for eigenpairs from `nearest`, with y^H P(λ) = 0, by inverse iteration: one LU for each eigenvalue.
   * They are scaled so that Y^H P'(λ) X = I among the copies of each; those of a defective eigenvalue have length 1.
   */
  leftVectors({ values, vectors }: Eigensystem): ComplexMatrix {
    const left = complexMatrix.zeros(this.order, values.length);
    const adjoints = this.terms.map(([re, im]): Parts => [
      transposed(re),
      im && mapEntries(transposed(im), (value) => -value),
    ]);
    const inverseScales = this.scales.map((value) => 1 / value);
    for (const group of groupCopies(values, (value) => SAME * complex.abs(value) + 1e-14 * this.typical)) {
      const value = values[group[0]];
      const X = complexMatrix.mapParts(complexMatrix.select(vectors, null, group), (part) =>
        scaleSides(inverseScales, part, null),
      );
      let factors = this.family.complexLU(this.powers(value));
      for (
        let nudge = 1e-14 * (complex.abs(value) || this.typical);
        factors.singular && nudge < this.typical;
        nudge *= 100
      ) {
        factors.release();
        factors = this.family.complexLU(this.powers(complex.add(value, complex.of(nudge))));
      }
      let Y = complexQR(factors.solve(X, true)).Q;
      // The first step leaves a tiny residual. A second one parts copies more cleanly, but spoils a defective vector.
      const slopes = this.derivative(this.terms, value, X);
      const isDefective =
        factorComplexLU(complexMatrix.multiply(complexMatrix.adjoint(Y), slopes)).reciprocalCondition() < 1e-12;
      if (!isDefective) {
        Y = complexQR(factors.solve(this.derivative(adjoints, complex.conjugate(value), Y), true)).Q;
        const pairing = factorComplexLU(complexMatrix.multiply(complexMatrix.adjoint(Y), slopes));
        if (!pairing.singular) Y = complexMatrix.adjoint(pairing.solve(complexMatrix.adjoint(Y)));
      }
      factors.release();
      Y = complexMatrix.mapParts(Y, (part) => scaleSides(this.scales, part, null));
      if (isDefective) Y = complexMatrix.normalizeColumns(Y);
      for (const part of [complexMatrix.realPart, complexMatrix.imaginaryPart]) {
        group.forEach((k, copy) => setBlock(part(left), 0, k, part(complexMatrix.column(Y, copy))));
      }
    }
    return left;
  }

  private powers(s: Complex): Complex[] {
    return [complex.of(1), s, complex.multiply(s, s)].slice(0, this.degree + 1);
  }

  /** P'(s) X. */
  private derivative(terms: Parts[], s: Complex, X: Dense): Dense {
    const first = times(terms[1], X);
    return this.degree === 1 ? first : combine([complex.of(1), first], [complex.scale(s, 2), times(terms[2], X)]);
  }

  /** The finite eigenvalues nearest the shift, nearest first, with vectors in the scaled coordinates. */
  private search(shift: Complex, count: number, options: SearchOptions): Eigensystem | 'singular' | 'unconverged' {
    const { order: n, degree, terms } = this;
    const inComplex = this.isComplex || shift.im !== 0;
    const powers = this.powers(shift);
    const factors = (
      inComplex ? this.family.complexLU(powers) : this.family.lu(powers.map(({ re }) => re))
    ) as SparseFactors<Dense, Dense>;
    try {
      if (factors.singular || this.isSwampedByRounding(factors, powers)) return 'singular';
      const solveNegated = (B: Dense): Dense => mapDense(factors.solve(B), (part) => scale(part, -1));
      // The companion vector is [x; (λ - σ) x / g]. With g² = 1/|P(σ)⁻¹M| its operator is balanced.
      const g = degree === 2 ? powerOfTwo(this.dominance((x) => factors.solve(times(terms[2], x))) ** -0.5) : 1;
      const step = (z: Dense): Dense => {
        if (degree === 1) return solveNegated(times(terms[1], z));
        const [x, y] = [0, n].map((top) => mapDense(z, (part) => block(part, top, top + n)));
        const inertia = times(terms[2], combine([complex.scale(shift, 2), x], [complex.of(g), y]));
        const halves = [
          solveNegated(combine([complex.of(1), times(terms[1], x)], [complex.of(1), inertia])),
          combine([complex.of(1 / g), x]),
        ];
        return inComplex ? complexMatrix.fromBlocks(halves.map((half) => [half])) : stack(...(halves as Matrix[]));
      };
      const inverted = largestEigenvalues({ order: degree * n, isComplex: inComplex, apply: step }, count, options);
      if (!inverted) return 'unconverged';
      const shapes = inverted.values.map((theta, k) => {
        const top = degree === 2 && g * complex.abs(theta) < 1 ? n : 0;
        return complexMatrix.normalizeColumns(complexMatrix.block(inverted.vectors, top, top + n, k, k + 1));
      });
      // Rounding splits a chain of infinite eigenvalues into huge finite ones, whose vectors the leading term all but kills.
      const isInfinite = (k: number): boolean =>
        complex.abs(inverted.values[k]) < 1e-4 * complex.abs(inverted.values[0]) &&
        terms.slice(1).every((term, power) => lengthOf(times(term, shapes[k])) <= 1e-7 * this.norms[power + 1]);
      const finite = indices(shapes.length).filter((k) => !isInfinite(k));
      return {
        values: finite.map((k) => complex.add(shift, complex.divide(complex.of(1), inverted.values[k]))),
        vectors: complexMatrix.fromBlocks([[complexMatrix.zeros(n, 0), ...finite.map((k) => shapes[k])]]),
      };
    } finally {
      factors.release();
    }
  }

  /** True if one step of refinement changes a solution in its first two digits, a test that no scaling affects. */
  private isSwampedByRounding(factors: SparseFactors<Dense, Dense>, powers: Complex[]): boolean {
    const b = randomMatrix(createRandom(), this.order, 1);
    const x = factors.solve(b);
    const residual = combine([complex.of(1), this.evaluate(powers, x)], [complex.of(-1), b]);
    return !(lengthOf(factors.solve(residual)) <= 1e-2 * lengthOf(x));
  }

  /** P(s) X, from the powers of s. */
  private evaluate(powers: Complex[], X: Dense): Dense {
    return combine(...this.terms.map((term, power): [Complex, Dense] => [powers[power], times(term, X)]));
  }

  /** A rough modulus of an operator's largest eigenvalue, from a few steps of the power method. */
  private dominance(operator: (x: Dense) => Dense): number {
    let [x, growth]: [Dense, number] = [randomMatrix(createRandom(), this.order, 1), 1];
    for (let step = 0; step < 3 && growth > 0; step++) {
      x = operator(combine([complex.of(1 / lengthOf(x)), x]));
      growth = lengthOf(x);
    }
    return growth || this.typical ** -2;
  }

  private finish(found: Eigensystem, chosen: number[]): NearestEigenvalues {
    const values = chosen.map((k) => found.values[k]);
    const X = complexMatrix.select(found.vectors, null, chosen);
    const backwardErrors = vectorOf(values.length, (k) => {
      const powers = this.powers(values[k]);
      const residual = this.evaluate(powers, complexMatrix.column(X, k));
      return (
        lengthOf(residual) /
        (this.norms.reduce((total, size, power) => total + size * complex.abs(powers[power]), 0) || 1)
      );
    });
    const vectors = complexMatrix.normalizeColumns(
      complexMatrix.mapParts(X, (part) => scaleSides(this.scales, part, null)),
    );
    return { values, vectors, backwardErrors };
  }
}
