/** Relations as table cells. */
import type { Formula, Table } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { indices } from '../../../linalg/vector';
import type { Data, Judged } from '../../../methods/relations/evidence';
import { productKey, type Found } from '../../../methods/relations/search/found';
import { termBounds } from '../../../methods/relations/tabulate';
import { monic } from '../../../models/border-basis';
import { compareTerms, divisorsOf, monomial } from '../../../numerics/multivariate/order-ideal';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { polynomialToFormula, polynomialToTex, polynomialToText } from '../../../numerics/multivariate/write';

const MAX_TYPESET_TERMS = 6;
export const MAX_LISTED = 30;
export const COPY_NOTE = `A formula shows its ${MAX_TYPESET_TERMS} largest terms; a copy has them all, with every digit.`;

/** @param extents How large each variable gets, which decides the terms that are typeset. */
export function formulaOf(p: Multivariate, names: readonly string[], extents: readonly number[]): Formula {
  const sizes = termBounds(p, extents);
  const largest = indices(sizes.length)
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MAX_TYPESET_TERMS);
  const terms = largest.map((t) => p.terms[t]).sort((a, b) => compareTerms(b.exponents, a.exponents));
  const rest = terms.length < sizes.length ? ' + \\ldots' : '';
  return { text: polynomialToText(p, names), tex: polynomialToTex({ ...p, terms }, names, 5) + rest };
}

export const extentsOf = ({ center, width }: Data): number[] => center.map((c, k) => complex.abs(c) + width[k]);

export function equationOf(p: Multivariate, names: readonly string[], extents: readonly number[]): Formula {
  const { text, tex } = formulaOf(p, names, extents);
  return { text: `${text} = 0`, tex: `${tex} = 0` };
}

export function unitsNote(names: readonly string[], units: readonly string[] | undefined): string {
  const known = names.flatMap((name, k) => (units?.[k] ? [`${name} in ${units[k]}`] : []));
  return known.length > 0 ? `With ${known.join(', ')}. ` : '';
}

/** The relations that are neither forced nor led by a multiple of an earlier border term. */
export function lawsOf(found: Found, relations: readonly Judged[]): Judged[] {
  const inside = new Set(found.ideal.map((term, k) => productKey(term, found.idealGenerators[k])));
  return relations.filter(
    ({ forced, borderTerm, generator }) =>
      !forced && divisorsOf(borderTerm).every((term) => inside.has(productKey(term, generator))),
  );
}

/** @param note Says what the relations are. There is no table without any. */
export function relationTable(
  id: string,
  title: string,
  relations: readonly Judged[],
  data: Data,
  note: string,
): Table[] {
  if (relations.length === 0) return [];
  const rows = relations
    .slice(0, MAX_LISTED)
    .map(({ borderTerm, physical, residual }, k) => [
      k + 1,
      equationOf(monic({ borderTerm, polynomial: physical })?.polynomial ?? physical, data.names, extentsOf(data)),
      polynomialToFormula(monomial(borderTerm), data.names),
      residual,
    ]);
  const cut = relations.length > rows.length ? ` The first ${rows.length} of ${relations.length} are listed.` : '';
  const columns = ['No.', 'Relation', 'Border term', 'Residual, scaled'].map((label) => ({ label }));
  return [{ id, title, columns, rows, note: note + cut }];
}
