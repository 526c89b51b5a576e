/**
 * AVI, which takes the approximate kernel of a whole degree at once (Limbeck, Algorithm 21). A pivot among the terms of
 * the order ideal leaves it, and is substituted out of the earlier relations. One SVD for each degree and each repair.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { column, select } from '../../../linalg/matrix';
import { svd } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { addScaledInPlace, dot, indices, norm, scaleInPlace, sum, vectorOf } from '../../../linalg/vector';
import { borderOf, compareTerms, keysOf, monomial } from '../../../numerics/multivariate/order-ideal';
import {
  exponentKey,
  normalized,
  scaled,
  sumOf,
  unitExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { compress, ROUNDING } from './columns';
import { combine, requireRoom, type Found, type Relation } from './found';

/** The stabilised reduced row echelon form (Algorithm 20): a column is a pivot only if τ of it is new. Rows have norm 1. */
function echelonForm(rows: Float64Array[], tau: number): { pivot: number; row: Float64Array }[] {
  const Q = [] as Float64Array[];
  const R = [] as { pivot: number; row: Float64Array }[];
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
    R.push({ pivot: j, row: new Float64Array(n).fill(lambda, j, j + 1) });
  }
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
  const limit = Math.max(epsilon, ROUNDING * values[0]);
  return indices(A.cols).flatMap((j) => ((values[j] ?? 0) <= limit ? [column(V, j)] : []));
}

/** g without the border term of `by`. */
function eliminate(g: Multivariate, by: Relation): Multivariate {
  const key = exponentKey(by.borderTerm);
  const [own, pivot] = [g, by.polynomial].map(({ terms }) =>
    terms.find(({ exponents }) => exponentKey(exponents) === key),
  );
  if (!own) return g;
  const rest = sumOf([g, scaled(by.polynomial, -own.coefficient.re / pivot!.coefficient.re)]);
  return normalized({ ...rest, terms: rest.terms.filter(({ exponents }) => exponentKey(exponents) !== key) });
}

export function searchByDegree(U: Matrix, epsilon: number, tau: number, maxDegree: number, context: Context): Found {
  let ideal: Exponents[] = [unitExponents(U.cols, -1)];
  const relations: Relation[] = [];
  const dueAt = (degree: number): Exponents[] => borderOf(ideal).filter((term) => sum(term) === degree);
  let degree = 1;
  for (let due; degree <= maxDegree && (due = dueAt(degree)).length > 0; degree++) {
    requireRoom(ideal.length, due.length, degree);
    const terms = [...ideal, ...due];
    const { R } = compress(terms.map(monomial), U, (share) => context.progress(share, `Terms of degree ${degree}`));
    let left = indices(terms.length).reverse();
    for (let rows; (rows = echelonForm(approximateKernel(select(R, null, left), epsilon), tau)).length > 0;) {
      const rising = left.map((j) => terms[j]).reverse();
      const earlier = [...relations];
      for (const { pivot, row } of rows) {
        const polynomial = combine(rising, Array.from(row, (c) => complex.of(c)).reverse());
        const relation = { borderTerm: terms[left[pivot]], polynomial, forced: false, generator: 0 };
        for (const other of earlier) other.polynomial = eliminate(other.polynomial, relation);
        relations.push(relation);
      }
      const pivots = new Set(rows.map(({ pivot }) => pivot));
      left = left.filter((_, k) => !pivots.has(k));
      if (!left.includes(0))
        refuseOption('tolerance', 'At this tolerance even the constant 1 counts as zero. Lower it.');
    }
    ideal = left.map((j) => terms[j]).reverse();
  }
  requireRoom(ideal.length, 0, degree - 1);
  const border = keysOf(borderOf(ideal));
  const columns = compress(ideal.map(monomial), U);
  const idealResiduals = ideal.map((_, j) => {
    const { residual } = columns.unitRelation(j);
    columns.keep(j);
    return residual;
  });
  return {
    ideal,
    idealGenerators: ideal.map(() => 0),
    idealResiduals,
    relations: relations
      .filter(({ borderTerm }) => border.has(exponentKey(borderTerm)))
      .sort((a, b) => compareTerms(a.borderTerm, b.borderTerm)),
    complete: dueAt(degree).length === 0,
  };
}
