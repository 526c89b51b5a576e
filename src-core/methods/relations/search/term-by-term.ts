/**
 * The searches that decide on one term at a time (Limbeck): ABM (Algorithms 22 and 23), BB ABM (25), their subideal
 * forms (26), NBM (29) and Buchberger-Möller (18). They differ in the best relation for a term and in the test that it
 * must pass. Terms are visited in increasing order, which the thesis's examples follow though its text says decreasing.
 */
import type { Context } from '../../../base/context';
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import { compareTerms, divisorsOf, monomial, multiplesOf } from '../../../numerics/multivariate/order-ideal';
import {
  addExponents,
  productOf,
  scaled,
  sumOf,
  unitExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { compress, ROUNDING, type Best, type Columns } from './columns';
import { combine, productKey, requireRoom, type Found, type Relation } from './found';
import { noiseTest } from './noise';

export interface Search {
  method: 'abm' | 'bb-abm' | 'nbm' | 'bm';
  tolerance: number;
  strict: boolean;
  maxDegree?: number;
  /** In the scaled variables. */
  noise?: Float64Array;
  prune?: number;
  generators?: Multivariate[];
}

/** A term times a generator. */
interface Product {
  term: Exponents;
  generator: number;
  leading: Exponents;
  polynomial: Multivariate;
}

export function searchTermByTerm(U: Dense, search: Search, context: Context): Found {
  const { method, tolerance, maxDegree = Infinity, prune } = search;
  const one = unitExponents(U.cols, -1);
  const generators = search.generators ?? [monomial(one)];
  const leads = generators.map(({ terms }) =>
    terms
      .map(({ exponents }) => exponents)
      .sort(compareTerms)
      .at(-1)!,
  );
  const isExplained = method === 'nbm' ? noiseTest(U, search.noise!) : undefined;
  const ideal = [] as Product[];
  const idealResiduals = [] as number[];
  const relations = [] as Relation[];
  const inside = new Set<string>();
  const waiting = new Map<string, Product>();

  function enqueue(term: Exponents, generator: number): void {
    const polynomial = productOf(monomial(term), generators[generator]);
    waiting.set(productKey(term, generator), {
      term,
      generator,
      leading: addExponents(term, leads[generator]),
      polynomial,
    });
  }
  const bestFor = (columns: Columns, j: number): Best =>
    method === 'abm' ? columns.unitRelation(j) : columns.monicRelation(j);
  const expand = (products: Product[], coefficients: Complex[]): Multivariate =>
    search.generators
      ? sumOf(products.map(({ polynomial }, k) => scaled(polynomial, coefficients[k])).reverse())
      : combine(
          products.map(({ term }) => term),
          coefficients,
        );

  /** Without the terms that add little, and fitted again (Section 4.6). */
  function pruned(columns: Columns, j: number, product: Product, { coefficients }: Best): Multivariate {
    const matters = columns.kept.map(
      (at, k) => complex.abs(coefficients[k]) * columns.sizeOf(at) > prune! * Math.sqrt(U.rows),
    );
    const used = columns.kept.filter((_, k) => matters[k]);
    const refitted = bestFor(columns.restrictedTo(used, j), used.length);
    return expand([...ideal.filter((_, k) => matters[k]), product], refitted.coefficients);
  }

  function visit(columns: Columns, j: number, product: Product): void {
    const { term, generator } = product;
    const best = bestFor(columns, j);
    const vanishes =
      best.residual <= Math.max(tolerance, ROUNDING * columns.sizeOf(j)) ||
      (ideal.length > 0 &&
        isExplained?.(
          ideal.map((other) => other.term),
          term,
          best,
        )) === true;
    const hasGap = divisorsOf(term).some((divisor) => !inside.has(productKey(divisor, generator)));
    // In exact arithmetic the multiple of a border term vanishes too, so Buchberger-Möller forces nothing.
    if (vanishes || (hasGap && (search.strict || method === 'bm'))) {
      const polynomial =
        prune === undefined ? expand([...ideal, product], best.coefficients) : pruned(columns, j, product, best);
      const forced = !vanishes && method !== 'bm';
      if (polynomial.terms.length > 0) relations.push({ borderTerm: term, generator, polynomial, forced });
      return;
    }
    requireRoom(ideal.push(product), 0, sum(product.leading));
    columns.keep(j);
    idealResiduals.push(best.residual);
    inside.add(productKey(term, generator));
    for (const multiple of multiplesOf(term)) enqueue(multiple, generator);
  }

  generators.forEach((_, generator) => enqueue(one, generator));
  for (let degree = 0; waiting.size > 0 && degree <= maxDegree; degree++) {
    const due = [...waiting.values()].filter(({ leading }) => sum(leading) === degree);
    if (due.length === 0) continue;
    due.sort((a, b) => compareTerms(a.leading, b.leading) || a.generator - b.generator);
    const before = ideal.length;
    requireRoom(before, due.length, degree);
    const report = (share: number): void => context.progress(share, `Terms of degree ${degree}`);
    const columns = compress(
      [...ideal, ...due].map(({ polynomial }) => polynomial),
      U,
      (share) => report(share / 2),
    );
    for (let j = 0; j < before; j++) columns.keep(j);
    due.forEach((product, k) => {
      report(0.5 + k / due.length / 2);
      waiting.delete(productKey(product.term, product.generator));
      visit(columns, before + k, product);
    });
  }
  return {
    ideal: ideal.map(({ term }) => term),
    idealGenerators: ideal.map(({ generator }) => generator),
    idealResiduals,
    relations,
    complete: waiting.size === 0,
  };
}
