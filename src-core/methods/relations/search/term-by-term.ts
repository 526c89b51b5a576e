/**
 * The searches that decide on one term at a time, from Limbeck, "Computation of Approximate Border
 * Bases and Applications", 2013: ABM (Algorithms 22 and 23), BB ABM (25), their subideal forms
 * (26), NBM (29) and Buchberger-Möller (18). They differ in the best relation for a term and in the
 * test that it must pass. Terms are visited in increasing order, which the thesis's examples follow
 * though its text says decreasing.
 */
import type { Context } from '../../../base/context';
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import { sum } from '../../../linalg/vector';
import { compareTerms, divisorsOf, multiplesOf } from '../../../numerics/multivariate/order-ideal';
import {
  addExponents,
  constantExponents,
  isZeroPolynomial,
  monomial,
  productOf,
  scaled,
  sumOf,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { compressValues, RESIDUAL_ROUNDING, TriangularColumns, type BestRelation } from './columns';
import { createNoiseTest, type NoiseTest } from './nbm';
import { combineTerms, productKey, requireSearchSize, type FoundRelation, type FoundRelations } from './relations';

interface TermSearchSettings {
  method: 'abm' | 'bb-abm' | 'nbm' | 'bm';
  /** The largest residual of a relation. One at the level of rounding always passes. */
  tolerance: number;
  /** Whether a multiple of a border term must lead a relation, which keeps the order ideal closed. */
  strict: boolean;
  maxDegree?: number;
  /** For `nbm`: the accuracy of each scaled column. */
  noise?: Float64Array;
  /** Terms that add no more than this to a relation's root mean square are dropped from it. */
  prune?: number;
  /** Every relation is then a combination of their multiples. */
  generators?: Multivariate[];
}

/** A term times a generator. Without generators, the only one is 1. */
interface Product {
  term: Exponents;
  generator: number;
  /** The largest term of the polynomial, by which products are ordered. */
  leading: Exponents;
  polynomial: Multivariate;
}

function leadingTerm({ terms }: Multivariate): Exponents {
  const rising = terms.map(({ exponents }) => exponents).sort(compareTerms);
  return rising.at(-1)!;
}

class TermSearch {
  private readonly generators: { polynomial: Multivariate; leading: Exponents }[];
  private readonly noiseTest?: NoiseTest;
  private readonly ideal: Product[] = [];
  private readonly idealKeys = new Set<string>();
  private readonly idealResiduals: number[] = [];
  private readonly relations: FoundRelation[] = [];
  /** The products on the border that have not been visited. */
  private readonly waiting = new Map<string, Product>();

  constructor(
    private readonly U: Dense,
    private readonly settings: TermSearchSettings,
  ) {
    const one = constantExponents(U.cols);
    const polynomials = settings.generators ?? [monomial(one)];
    this.generators = polynomials.map((polynomial) => ({ polynomial, leading: leadingTerm(polynomial) }));
    if (settings.method === 'nbm') this.noiseTest = createNoiseTest(U, settings.noise!);
    for (const generator of polynomials.keys()) this.enqueue(one, generator);
  }

  run(context: Context): FoundRelations {
    const { maxDegree = Infinity } = this.settings;
    for (let degree = 0; this.waiting.size > 0 && degree <= maxDegree; degree++) {
      this.visitDegree(degree, (share) => context.progress(share, `Terms of degree ${degree}`));
    }
    return {
      ideal: this.ideal.map(({ term }) => term),
      idealGenerators: this.ideal.map(({ generator }) => generator),
      idealResiduals: this.idealResiduals,
      relations: this.relations,
      complete: this.waiting.size === 0,
    };
  }

  private enqueue(term: Exponents, generator: number): void {
    const factor = this.generators[generator];
    const leading = addExponents(term, factor.leading);
    const polynomial = productOf(monomial(term), factor.polynomial);
    this.waiting.set(productKey(term, generator), { term, generator, leading, polynomial });
  }

  /** One pass over the rows serves all the products of a degree. */
  private visitDegree(degree: number, report: (share: number) => void): void {
    const due = [...this.waiting.values()].filter(({ leading }) => sum(leading) === degree);
    if (due.length === 0) return;
    due.sort((a, b) => compareTerms(a.leading, b.leading) || a.generator - b.generator);
    const known = this.ideal.length;
    requireSearchSize(known, due.length, degree);
    const polynomials = [...this.ideal, ...due].map(({ polynomial }) => polynomial);
    const columns = compressValues(polynomials, this.U, (share) => report(share / 2));
    for (let j = 0; j < known; j++) columns.keep(j);
    due.forEach((product, k) => {
      report(0.5 + k / due.length / 2);
      this.visit(columns, known + k, product);
    });
  }

  /** The product, whose values are column j, either joins the order ideal or leads a relation. */
  private visit(columns: TriangularColumns, j: number, product: Product): void {
    const { method, tolerance, strict, prune } = this.settings;
    const { term, generator } = product;
    this.waiting.delete(productKey(term, generator));
    const best = this.bestRelation(columns, j);
    const isSmall = best.residual <= Math.max(tolerance, RESIDUAL_ROUNDING * columns.normOf(j));
    const vanishes = isSmall || this.isExplainedByNoise(term, best);
    const lacksDivisor = divisorsOf(term).some((divisor) => !this.idealKeys.has(productKey(divisor, generator)));
    const mustLead = lacksDivisor && (strict || method === 'bm');
    if (!vanishes && !mustLead) {
      this.addToIdeal(product, best.residual);
      columns.keep(j);
      return;
    }
    const polynomial =
      prune === undefined
        ? this.combine([...this.ideal, product], best)
        : this.prunedRelation(columns, j, product, best, prune);
    // In exact arithmetic the multiple of a border term vanishes too, so Buchberger-Möller forces
    // nothing.
    const forced = !vanishes && method !== 'bm';
    if (!isZeroPolynomial(polynomial)) this.relations.push({ borderTerm: term, generator, polynomial, forced });
  }

  private addToIdeal(product: Product, residual: number): void {
    const { term, generator, leading } = product;
    this.ideal.push(product);
    requireSearchSize(this.ideal.length, 0, sum(leading));
    this.idealKeys.add(productKey(term, generator));
    this.idealResiduals.push(residual);
    for (const multiple of multiplesOf(term)) this.enqueue(multiple, generator);
  }

  private bestRelation(columns: TriangularColumns, j: number): BestRelation {
    return this.settings.method === 'abm' ? columns.unitRelation(j) : columns.monicRelation(j);
  }

  private isExplainedByNoise(term: Exponents, best: BestRelation): boolean {
    if (!this.noiseTest || this.ideal.length === 0) return false;
    const idealTerms = this.ideal.map((product) => product.term);
    return this.noiseTest(idealTerms, term, best);
  }

  private combine(products: Product[], { coefficients }: BestRelation): Multivariate {
    if (this.settings.generators) {
      const parts = products.map(({ polynomial }, k) => scaled(polynomial, coefficients[k]));
      return sumOf(parts.reverse());
    }
    const terms = products.map(({ term }) => term);
    return combineTerms(terms, coefficients);
  }

  /** Without the terms that add little, and fitted again (Section 4.6). */
  private prunedRelation(
    columns: TriangularColumns,
    j: number,
    product: Product,
    { coefficients }: BestRelation,
    prune: number,
  ): Multivariate {
    const threshold = prune * Math.sqrt(this.U.rows);
    const matters = columns.kept.map((at, k) => complex.abs(coefficients[k]) * columns.normOf(at) > threshold);
    const usedColumns = columns.kept.filter((_, k) => matters[k]);
    const usedProducts = this.ideal.filter((_, k) => matters[k]);
    const refitted = this.bestRelation(columns.restrictedTo(usedColumns, j), usedColumns.length);
    return this.combine([...usedProducts, product], refitted);
  }
}

/**
 * Takes real or complex rows, best scaled to size 1. Gives an order ideal and a relation for each
 * term of its border, of unit norm for `abm` and monic otherwise. Refuses too many terms, and
 * powers that overflow. Each degree costs O(rows × terms²).
 */
export function searchTermByTerm(U: Dense, settings: TermSearchSettings, context: Context): FoundRelations {
  return new TermSearch(U, settings).run(context);
}
