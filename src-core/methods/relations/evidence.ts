/** The result fields and warnings of a search, computed from its relations and the data. */
import { counted, formatNumber } from '../../base/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import type { Complex } from '../../linalg/types';
import { indices, maxAbs } from '../../linalg/vector';
import { monic } from '../../models/border-basis';
import { missingDivisor, termText } from '../../numerics/multivariate/order-ideal';
import {
  coefficientNorm,
  exponentKey,
  type Exponents,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';
import { publishPolynomial, type PublishedPolynomial } from '../../values/polynomials';
import { defectOf, multiplicationMatrices } from './multiplication';
import { physicalForms, type Scaling } from './samples';
import type { Found, Relation } from './search/found';
import { residualsOf } from './tabulate';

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

/** Dividing by a border coefficient this small magnifies the noise a thousand times. */
const TINY_BORDER = 1e-3;

const realIfAll = (values: Complex[]): number[] | Complex[] =>
  values.every(({ im }) => im === 0) ? values.map(({ re }) => re) : values;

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
): { fields: RelationFields; relations: Judged[]; warnings: string[] } {
  const { U, names } = data;
  const polynomials = found.relations.map(({ polynomial }) => polynomial);
  const physical = physicalForms(polynomials, data);
  const residuals = residualsOf(polynomials, U);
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
    warnings,
  };
}
