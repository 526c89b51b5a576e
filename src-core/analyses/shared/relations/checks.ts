/** The checks of a search for relations, from the table and the published fields. */
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { complexQR } from '../../../linalg/qr';
import { singularValues } from '../../../linalg/svd';
import { indices, maximum, minimum, sum } from '../../../linalg/vector';
import type { RelationFields } from '../../../methods/relations/evidence';
import { defectMiss } from '../../../methods/relations/neighbours';
import { applyScaling, partOf, spreadOver } from '../../../methods/relations/samples';
import { productKey } from '../../../methods/relations/search/found';
import { residualsOf, tabulator } from '../../../methods/relations/tabulate';
import { monic } from '../../../models/border-basis';
import { divisorsOf, monomial, multiplesOf } from '../../../numerics/multivariate/order-ideal';
import {
  coefficientNorm,
  degreeOf,
  mapCoefficients,
  productOf,
  unitExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { fromPublished, type PublishedPolynomial } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';

const SPOT_ROWS = 50;
/** The share of its terms' size within which a relation counts as exact. */
const EXACT = 1e-10;
/** So many relations or models are evaluated on every row again. */
export const MAX_EVALUATED = 4;
/** Rows × terms², up to which a check factors the terms' values. Beyond it that would cost as much as the search. */
export const MAX_OPERATIONS = 3e6;

/** The rows in the user's units (X), and scaled as the result says (U). */
export interface Table {
  X: Dense;
  U: Dense;
}

export interface Search {
  method: string;
  /** Undefined where no single bound holds for the residuals. */
  tolerance?: number;
  maxDegree?: number;
  generators?: Multivariate[];
}

export type Formula = PublishedPolynomial & { physical: PublishedPolynomial };

export function readPublished({ center, width }: RelationFields, X: Dense): Table {
  const centres = center.map((value) => (typeof value === 'number' ? complex.of(value) : value));
  return { X, U: applyScaling(X, { center: centres, width }) };
}

export const isTerm = (exponents: Exponents): boolean =>
  exponents.every((power) => Number.isInteger(power) && power >= 0);

export const isFormula = ({ exponents, physical }: Formula): boolean =>
  exponents.every(isTerm) && physical.exponents.every(isTerm);

/** The first item, and some others at random. */
export function sampleOf<Item>(items: readonly Item[], random: Random): Item[] {
  if (items.length <= MAX_EVALUATED) return [...items];
  return indices(MAX_EVALUATED).map((k) => items[k === 0 ? 0 : random.integer(items.length)]);
}

/** Each polynomial's size at some rows before its terms cancel, as a root mean square. */
export function grossSizes(polynomials: Multivariate[], U: Dense): number[] {
  const spot = complexMatrix.moduli(complexMatrix.from(partOf(U, spreadOver(U.rows, SPOT_ROWS), null)));
  const moduli = polynomials.map((p) => mapCoefficients(p, (c) => complex.of(complex.abs(c))));
  return residualsOf(moduli, spot).map((size) => size / Math.sqrt(spot.rows));
}

/** Some rows, and points between them, where exact relations do not vanish and so can be told apart. */
function spotPoints(X: Dense): Dense {
  const rows = spreadOver(X.rows, SPOT_ROWS);
  const spot = partOf(X, rows, null);
  const between = complexMatrix.scale(complexMatrix.add(spot, partOf(X, rows.toReversed(), null)), complex.of(0.5));
  return complexMatrix.realIfPossible(complexMatrix.fromBlocks([[spot], [between]]));
}

/** How far each formula in the user's units is from the scaled one. `forgiven` is a share of its own terms. */
export function physicalMisses(formulas: readonly Formula[], { X, U }: Table, forgiven: number = 0): number[] {
  if (formulas.length === 0) return [];
  const polynomials = formulas.map((formula) => fromPublished(formula, X.cols));
  const physical = formulas.map((formula) => fromPublished(formula.physical, X.cols));
  const spot = spotPoints(U);
  const gaps = complexMatrix.columnNorms(
    complexMatrix.subtract(tabulator(polynomials)(spot), tabulator(physical)(spotPoints(X))),
  );
  const rounding = forgiven > 0 ? grossSizes(physical, X) : physical.map(() => 0);
  return grossSizes(polynomials, U).map((size, j) => {
    const gap = Math.max(0, gaps[j] / Math.sqrt(spot.rows) - forgiven * rounding[j]);
    return gap / (Math.max(size, coefficientNorm(polynomials[j])) || 1);
  });
}

export function checkPhysicalForms(formulas: readonly Formula[], table: Table): Check[] {
  if (formulas.length === 0) return [];
  return [
    checkAtMost(
      'Formulas in your units',
      maximum(physicalMisses(formulas, table)),
      1e-6,
      `How far the formulas in the table's units differ from the scaled ones, at ${counted(Math.min(table.X.rows, SPOT_ROWS), 'row')} and between them.`,
      'Their terms cancel, as when a column varies little about a large value. Use the scaled formulas with center and width.',
    ),
  ];
}

export function checkResiduals({ relations }: RelationFields, { U }: Table, tolerance: number): Check[] {
  const laws = relations.filter(({ forced }) => !forced);
  if (laws.length === 0) return [];
  const sizes = grossSizes(
    laws.map((law) => fromPublished(law, U.cols)),
    U,
  );
  const allowed = sizes.map((size) => Math.max(tolerance, EXACT * size * Math.sqrt(U.rows)));
  return [
    checkAtMost(
      'Residuals',
      maximum(laws.map(({ residual }, j) => (residual === 0 ? 0 : residual / allowed[j]))),
      1 + 1e-6,
      'The largest residual of a relation that is not forced, evaluated on the rows, over the tolerance or else rounding.',
      'Pruning, the repairs of avi, or terms of very unlike size have raised it: judge each relation by its own residual.',
    ),
  ];
}

function termFaults(fields: RelationFields, { maxDegree = Infinity, generators }: Search): number {
  const { orderIdeal, orderIdealGenerators, relations, complete } = fields;
  if (!orderIdeal.every(isTerm) || !relations.every(isFormula)) return 1;
  const generatorOf = (k: number): number => orderIdealGenerators?.[k] ?? 0;
  const degrees = generators?.map((p) => degreeOf(p)) ?? [0];
  const one = unitExponents(fields.width.length, -1);
  const candidates = [
    ...degrees.map((_, generator) => ({ term: one, generator })),
    ...orderIdeal.flatMap((term, k) =>
      multiplesOf(term).map((multiple) => ({ term: multiple, generator: generatorOf(k) })),
    ),
  ];
  const isDue = ({ term, generator }: (typeof candidates)[number]): boolean =>
    sum(term) + degrees[generator] <= maxDegree;
  const due = new Set(candidates.filter(isDue).map(({ term, generator }) => productKey(term, generator)));
  const inside = new Set(orderIdeal.map((term, k) => productKey(term, generatorOf(k))));
  const settled = [...inside, ...relations.map(({ borderTerm, generator = 0 }) => productKey(borderTerm, generator))];
  const strays = settled.filter((key) => !due.delete(key)).length;
  // The relation of a product that other generators' products repeat is 0, and is left out.
  const missing = degrees.length > 1 ? 0 : due.size;
  const wronglyForced = relations.filter(
    ({ forced, borderTerm, generator = 0 }) =>
      forced && divisorsOf(borderTerm).every((divisor) => inside.has(productKey(divisor, generator))),
  );
  return strays + missing + wronglyForced.length + Number(complete !== candidates.every(isDue));
}

export function checkTerms(fields: RelationFields, search: Search): Check {
  return checkTermFaults(termFaults(fields, search));
}

export function checkTermFaults(faults: number): Check {
  return checkAtMost(
    'Every term accounted for',
    faults,
    0,
    'Each multiple of an independent term, up to the highest degree, must be independent or lead one relation. So many are not.',
    'A relation is missing or misplaced. Try another method.',
  );
}

/** No law may hide among the independent terms. The bound is the tolerance on a relation of unit norm, or on a monic one. */
export function checkIndependence(
  { orderIdeal, orderIdealGenerators }: RelationFields,
  { U }: Table,
  { method, tolerance, generators }: Search,
): Check[] {
  const isAffordable = U.rows * orderIdeal.length ** 2 <= MAX_OPERATIONS;
  if (!tolerance || method === 'avi' || orderIdeal.length === 0 || !isAffordable) return [];
  const products = orderIdeal.map((term, k) =>
    generators ? productOf(monomial(term), generators[orderIdealGenerators![k]]) : monomial(term),
  );
  const values = tabulator(products)(U);
  let least = 0;
  if (values.cols <= values.rows) {
    const { R } = complexQR(values);
    least =
      method === 'abm'
        ? singularValues(R).at(-1)!
        : minimum(indices(R.cols).map((j) => complex.abs(complexMatrix.entry(R, j, j))));
  }
  return [
    checkAtMost(
      'No law overlooked',
      tolerance / least,
      1 + 1e-3,
      'The tolerance over the least residual that a relation among the independent terms can have.',
      'Those terms obey a law too. Scale the columns, or change the tolerance slightly.',
    ),
  ];
}

/** How far stated 2-norms over the rows are from the polynomials' own, beyond the rounding of their terms. */
export function residualMisses(polynomials: Multivariate[], stated: readonly number[], rows: Dense): number[] {
  const rounding = grossSizes(polynomials, rows).map((size) => 1e-6 * size * Math.sqrt(rows.rows));
  return residualsOf(polynomials, rows).map(
    (residual, j) => Math.abs(residual - stated[j]) / (residual + rounding[j] || 1),
  );
}

export function statedMisses(
  { relations, orderIdeal, defect }: RelationFields,
  { U }: Table,
  random: Random,
): number[] {
  const sample = sampleOf(relations, random);
  const misses = residualMisses(
    sample.map((relation) => fromPublished(relation, U.cols)),
    sample.map(({ residual }) => residual),
    U,
  );
  if (defect === null) return misses;
  const monics = relations.map((relation) =>
    monic({ borderTerm: relation.borderTerm, polynomial: fromPublished(relation, U.cols) }),
  );
  if (!monics.every((relation) => relation !== undefined)) return [...misses, 1];
  return [...misses, ...defectMiss({ ideal: orderIdeal, relations: monics }, defect)];
}

export function checkStated(misses: readonly number[], what: string): Check[] {
  if (misses.length === 0) return [];
  return [
    checkAtMost(
      'Stated figures',
      maximum(misses),
      1e-6,
      `How far the stated ${what} are from values computed again from the formulas.`,
    ),
  ];
}
