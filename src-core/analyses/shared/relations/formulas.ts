/** Relations as table cells. */
import { indices } from '../../../linalg/vector';
import { termBounds } from '../../../methods/relations/table/tabulate';
import type { Formula } from '../../../numerics/formula/tex';
import { compareTerms } from '../../../numerics/multivariate/order-ideal';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { polynomialToTex, polynomialToText } from '../../../numerics/multivariate/write';

/** What fits a line of a report. */
const TYPESET = { terms: 6, digits: 5 };
export const MAX_RELATIONS_LISTED = 30;
export const COPY_NOTE = `A formula shows its ${TYPESET.terms} largest terms; a copy has them all, with every digit.`;

/** @param extents How large each variable gets, which decides the terms that are typeset. */
export function shortFormula(p: Multivariate, names: readonly string[], extents: readonly number[]): Formula {
  const sizes = termBounds(p, extents);
  const falling = indices(sizes.length).sort((a, b) => sizes[b] - sizes[a]);
  const terms = falling.slice(0, TYPESET.terms).map((t) => p.terms[t]);
  terms.sort((a, b) => compareTerms(b.exponents, a.exponents));
  const rest = terms.length < p.terms.length ? ' + \\ldots' : '';
  return { text: polynomialToText(p, names), tex: polynomialToTex({ ...p, terms }, names, TYPESET.digits) + rest };
}

/** The same, set equal to zero. */
export function shortEquation(p: Multivariate, names: readonly string[], extents: readonly number[]): Formula {
  const { text, tex } = shortFormula(p, names, extents);
  return { text: `${text} = 0`, tex: `${tex} = 0` };
}

/** What to add to a table's note if it does not list all of so many relations. */
export function listedNote(count: number): string {
  return count > MAX_RELATIONS_LISTED ? ` The first ${MAX_RELATIONS_LISTED} of ${count} are listed.` : '';
}
