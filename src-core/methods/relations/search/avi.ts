/**
 * AVI, which takes the approximate kernel of a whole degree at once (Limbeck, Algorithm 21). A
 * pivot among the terms of the order ideal leaves it, and is substituted out of the earlier
 * relations. One SVD for each degree and each repair.
 */
import type { Context } from '../../../base/context';
import * as complex from '../../../linalg/complex';
import { column, select } from '../../../linalg/matrix';
import { svd } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { addScaledInPlace, dot, indices, norm, scaleInPlace, sum, vectorOf } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import { borderOf, compareTerms, keysOf } from '../../../numerics/multivariate/order-ideal';
import {
  coefficientOf,
  constantExponents,
  exponentKey,
  monomial,
  normalized,
  scaled,
  sumOf,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { compressValues, RESIDUAL_ROUNDING } from './columns';
import {
  combineTerms,
  refuseVanishingConstant,
  requireSearchSize,
  type FoundRelation,
  type FoundRelations,
} from './relations';

interface AviSettings {
  /** ε: singular values up to it belong to the kernel. */
  tolerance: number;
  /** τ: the least pivot of the echelon form. */
  pivotTolerance?: number;
  maxDegree?: number;
}

interface EchelonRow {
  pivot: number;
  row: Float64Array;
}

/** A tenth of ε, and at most 0.001. With exact data the pivots only have to stand clear of rounding. */
function defaultPivotTolerance(epsilon: number): number {
  return epsilon === 0 ? Math.sqrt(Number.EPSILON) : Math.min(0.001, epsilon / 10);
}

/** The R of a QR by Gram-Schmidt, twice, in which a column is a pivot only if τ of it is new. */
function staircaseOf(rows: Float64Array[], tau: number): EchelonRow[] {
  const Q: Float64Array[] = [];
  const R: EchelonRow[] = [];
  const n = rows[0]?.length ?? 0;
  for (let j = 0; j < n; j++) {
    const a = vectorOf(rows.length, (i) => rows[i][j]);
    for (let pass = 0; pass < 2; pass++) {
      Q.forEach((q, i) => {
        const part = dot(a, q);
        R[i].row[j] += part;
        addScaledInPlace(a, -part, q);
      });
    }
    const lambda = norm(a);
    if (lambda < tau || Q.length === rows.length) continue;
    Q.push(a.map((value) => value / lambda));
    const row = new Float64Array(n);
    row[j] = lambda;
    R.push({ pivot: j, row });
  }
  return R;
}

/** The stabilised reduced row echelon form (Algorithm 20). Its rows have norm 1. */
function echelonForm(rows: Float64Array[], tau: number): EchelonRow[] {
  const R = staircaseOf(rows, tau);
  for (let i = R.length - 1; i >= 0; i--) {
    const { pivot, row } = R[i];
    for (const above of R.slice(0, i)) {
      addScaledInPlace(above.row, -above.row[pivot] / row[pivot], row);
      above.row[pivot] = 0;
    }
    scaleInPlace(row, 1 / norm(row));
  }
  return R;
}

function approximateKernel(A: Matrix, epsilon: number): Float64Array[] {
  const { values, V } = svd(A, true);
  const limit = Math.max(epsilon, RESIDUAL_ROUNDING * values[0]);
  const small = indices(A.cols).filter((j) => (values[j] ?? 0) <= limit);
  return small.map((j) => column(V, j));
}

/** g without the border term of the relation. */
function substituteOut(g: Multivariate, { borderTerm, polynomial }: BorderRelation): Multivariate {
  const own = coefficientOf(g, borderTerm);
  if (!own) return g;
  const pivot = coefficientOf(polynomial, borderTerm)!;
  const rest = sumOf([g, scaled(polynomial, -own.re / pivot.re)]);
  const key = exponentKey(borderTerm);
  return normalized({ ...rest, terms: rest.terms.filter(({ exponents }) => exponentKey(exponents) !== key) });
}

/**
 * Adds to `relations` those among the terms until none is left, and gives the terms that stay
 * independent.
 * @param R The compressed values of the `terms`, which rise from the constant.
 */
function takeRelations(
  terms: Exponents[],
  R: Matrix,
  epsilon: number,
  tau: number,
  relations: FoundRelation[],
): Exponents[] {
  // The largest term comes first, so that it is the first choice for a pivot.
  let falling = indices(terms.length).reverse();
  for (;;) {
    const rising = falling.map((j) => terms[j]).reverse();
    const rows = echelonForm(approximateKernel(select(R, null, falling), epsilon), tau);
    if (rows.length === 0) return rising;
    const earlier = [...relations];
    for (const { pivot, row } of rows) {
      const coefficients = Array.from(row, (c) => complex.of(c)).reverse();
      const polynomial = combineTerms(rising, coefficients);
      const relation = { borderTerm: terms[falling[pivot]], polynomial, forced: false, generator: 0 };
      for (const other of earlier) other.polynomial = substituteOut(other.polynomial, relation);
      relations.push(relation);
    }
    const pivots = new Set(rows.map(({ pivot }) => pivot));
    falling = falling.filter((_, k) => !pivots.has(k));
    if (!falling.includes(0)) refuseVanishingConstant();
  }
}

/** For each term, the least residual of a relation of unit norm with the terms before it. */
function residualsOfIdeal(ideal: Exponents[], U: Matrix): number[] {
  const columns = compressValues(ideal.map(monomial), U);
  return ideal.map((_, j) => {
    const { residual } = columns.unitRelation(j);
    columns.keep(j);
    return residual;
  });
}

/**
 * Needs real rows within [-1, 1]. Gives relations of unit norm, which the repairs can take above
 * the tolerance. Refuses too many terms, and a tolerance at which the constant vanishes.
 */
export function searchByAvi(U: Matrix, settings: AviSettings, context: Context): FoundRelations {
  const { tolerance, maxDegree = Infinity, pivotTolerance = defaultPivotTolerance(tolerance) } = settings;
  let ideal: Exponents[] = [constantExponents(U.cols)];
  const relations: FoundRelation[] = [];
  const borderAt = (degree: number): Exponents[] => borderOf(ideal).filter((term) => sum(term) === degree);
  let degree = 1;
  let due = borderAt(degree);
  while (degree <= maxDegree && due.length > 0) {
    requireSearchSize(ideal.length, due.length, degree);
    const terms = [...ideal, ...due];
    const stage = `Terms of degree ${degree}`;
    const { R } = compressValues(terms.map(monomial), U, (share) => context.progress(share, stage));
    ideal = takeRelations(terms, R, tolerance, pivotTolerance, relations);
    degree++;
    due = borderAt(degree);
  }
  requireSearchSize(ideal.length, 0, degree - 1);

  // A repair can take a term off the border, and its relation goes with it.
  const border = keysOf(borderOf(ideal));
  const onBorder = relations.filter(({ borderTerm }) => border.has(exponentKey(borderTerm)));
  return {
    ideal,
    idealGenerators: ideal.map(() => 0),
    idealResiduals: residualsOfIdeal(ideal, U),
    relations: onBorder.sort((a, b) => compareTerms(a.borderTerm, b.borderTerm)),
    complete: due.length === 0,
  };
}
