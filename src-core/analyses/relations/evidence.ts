/** The result fields, checks and warnings of a search, all computed from its relations and the data. */
import { counted, formatNumber } from '../../figures/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import type { Complex } from '../../linalg/types';
import { indices, maxAbs } from '../../linalg/vector';
import { monic } from '../../models/border-basis';
import { publishPolynomial, type PublishedPolynomial } from '../../numerics/multivariate/given';
import { missingDivisor, termText } from '../../numerics/multivariate/order-ideal';
import {
  coefficientNorm,
  exponentKey,
  mapCoefficients,
  type Exponents,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';
import { checkAtMost, type Check } from '../analysis';
import { defectOf, multiplicationMatrices } from './multiplication';
import { partOf, physicalForms, spreadOver, type Scaling } from './samples';
import type { Found, Relation } from './search/found';
import { residualsOf, tabulator } from './tabulate';

/** The data of a search, in the user's units (X) and scaled (U). */
export interface Data extends Scaling {
  X: Dense;
  U: Dense;
  /** As formulas hold them. */
  names: string[];
}

export interface Judged extends Relation {
  physical: Multivariate;
  residual: number;
}

export interface RelationFields {
  center: number[] | Complex[];
  width: number[];
  orderIdeal: Exponents[];
  orderIdealGenerators?: number[];
  complete: boolean;
  defect: number | null;
  relations: (PublishedPolynomial & {
    borderTerm: Exponents;
    generator?: number;
    residual: number;
    forced: boolean;
    physical: PublishedPolynomial;
  })[];
}

const SPOT_ROWS = 50;
/** Dividing by a border coefficient this small magnifies the noise a thousand times. */
const TINY_BORDER = 1e-3;
/** The share of its terms' size within which a relation counts as exact. */
const EXACT = 1e-10;

const realIfAll = (values: Complex[]): number[] | Complex[] =>
  values.every(({ im }) => im === 0) ? values.map(({ re }) => re) : values;

/** Each polynomial's norm at some rows before its terms cancel, as a root mean square. */
function grossSizes(polynomials: Multivariate[], U: Dense): number[] {
  const spot = complexMatrix.from(partOf(U, spreadOver(U.rows, SPOT_ROWS), null));
  const { rows, cols } = spot;
  const moduli = polynomials.map((p) => mapCoefficients(p, (c) => complex.of(complex.abs(c))));
  return residualsOf(moduli, { rows, cols, data: complexMatrix.moduli(spot).data }).map(
    (size) => size / Math.sqrt(rows),
  );
}

export function checkPhysicalForms(polynomials: Multivariate[], physical: Multivariate[], { X, U }: Data): Check {
  const rows = spreadOver(X.rows, SPOT_ROWS);
  const gaps = complexMatrix.columnNorms(
    complexMatrix.subtract(tabulator(polynomials)(partOf(U, rows, null)), tabulator(physical)(partOf(X, rows, null))),
  );
  const sizes = grossSizes(polynomials, U).map((size, j) => Math.max(size, coefficientNorm(polynomials[j])));
  return checkAtMost(
    'Formulas in your units',
    sizes.reduce((most, size, j) => Math.max(most, gaps[j] / Math.sqrt(rows.length) / (size || 1)), 0),
    1e-6,
    `How far the formulas in the table's units differ from the scaled ones, at ${counted(rows.length, 'row')}.`,
    'Their terms cancel, as when a column varies little about a large value. Use the scaled formulas with center and width.',
  );
}

function checkResiduals(relations: Judged[], U: Dense, tolerance: number): Check {
  const laws = relations.filter(({ forced }) => !forced);
  const sizes = grossSizes(
    laws.map(({ polynomial }) => polynomial),
    U,
  );
  const allowed = sizes.map((size) => Math.max(tolerance, EXACT * size * Math.sqrt(U.rows)));
  return checkAtMost(
    'Residuals',
    laws.reduce((most, { residual }, j) => Math.max(most, residual === 0 ? 0 : residual / allowed[j]), 0),
    1 + 1e-6,
    'The largest residual of a relation that is not forced, evaluated on the rows, over the tolerance or else rounding.',
    'Pruning, the repairs of avi, or terms of very unlike size have raised it: judge each relation by its own residual.',
  );
}

function tinyBorderWarning(relations: Judged[], names: string[]): string[] {
  const weak = relations.filter(({ forced, borderTerm, polynomial }) => {
    const key = exponentKey(borderTerm);
    const lead = polynomial.terms.find(({ exponents }) => exponentKey(exponents) === key)?.coefficient;
    return !forced && (!lead || complex.abs(lead) < TINY_BORDER * coefficientNorm(polynomial));
  });
  if (weak.length === 0) return [];
  return [
    `The border coefficient is tiny in ${counted(weak.length, 'relation')}, first that of ${termText(weak[0].borderTerm, names)}: ` +
      'the terms before it nearly obey a relation themselves, which makes the defect large. Try a larger tolerance.',
  ];
}

function unscaledWarning({ U, names }: Data): string[] {
  const columns = indices(U.cols).map((k) => complexMatrix.column(complexMatrix.from(U), k));
  const sizes = columns.map(({ re, im }) => Math.max(maxAbs(re), maxAbs(im)));
  const k = sizes.findIndex((size) => size > 1e3 || (size > 0 && size < 1e-3));
  if (k < 0) return [];
  return [
    `${names[k]} reaches ${formatNumber(sizes[k])} and is not scaled, so its units decide what counts as a relation.`,
  ];
}

/** @param tolerance Undefined where no single bound holds for the residuals. */
export function judge(
  found: Found,
  data: Data,
  { tolerance, hasGenerators = false }: { tolerance?: number; hasGenerators?: boolean },
): { fields: RelationFields; relations: Judged[]; checks: Check[]; warnings: string[] } {
  const { U, names } = data;
  const polynomials = found.relations.map(({ polynomial }) => polynomial);
  const [physical, residuals] = [physicalForms(polynomials, data), residualsOf(polynomials, U)];
  const relations = found.relations.map((relation, j) => ({
    ...relation,
    physical: physical[j],
    residual: residuals[j],
  }));
  const isPrebasis = found.complete && !hasGenerators && !missingDivisor(found.ideal);
  const monics = isPrebasis ? relations.flatMap((relation) => monic(relation) ?? []) : [];
  const hasDefect = isPrebasis && monics.length === relations.length;
  const defect = hasDefect ? defectOf(multiplicationMatrices({ ideal: found.ideal, relations: monics })) : NaN;
  const warnings = [
    ...unscaledWarning(data),
    ...(hasGenerators || !tolerance ? [] : tinyBorderWarning(relations, names)),
  ];
  if (found.ideal.length >= U.rows && relations.length > 0)
    warnings.push(
      'There are as many independent terms as rows, so the last relations only pass through the rows. They are no evidence of a law.',
    );
  return {
    fields: {
      center: realIfAll(data.center),
      width: data.width,
      orderIdeal: found.ideal,
      orderIdealGenerators: hasGenerators ? found.idealGenerators : undefined,
      complete: found.complete,
      defect: Number.isFinite(defect) ? defect : null,
      relations: relations.map(({ polynomial, physical, borderTerm, generator, residual, forced }) => ({
        ...publishPolynomial(polynomial, names),
        borderTerm,
        generator: hasGenerators ? generator : undefined,
        residual,
        forced,
        physical: publishPolynomial(physical, names),
      })),
    },
    relations,
    checks: [
      ...(tolerance === undefined ? [] : [checkResiduals(relations, U, tolerance)]),
      checkPhysicalForms(polynomials, physical, data),
    ],
    warnings,
  };
}
