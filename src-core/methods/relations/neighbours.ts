/**
 * The defect of a border prebasis without its multiplication matrices, for the checks: xᵢxⱼt is rewritten by the
 * relations in both orders, for each term t of the order ideal, and the two results are compared.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Complex } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import type { Prebasis } from '../../models/border-basis';
import { multiplesOf } from '../../numerics/multivariate/order-ideal';
import { exponentKey } from '../../numerics/multivariate/polynomial';

/** (Variables × terms)² × terms, up to which the defect is computed again. */
const MAX_OPERATIONS = 2e5;

/** A combination of the order ideal's terms, by their places. */
type Combination = { place: number; coefficient: Complex }[];

/** How far `stated` is from the defect, beyond rounding; nothing for a large basis. The relations must be monic. */
export function defectMiss({ ideal, relations }: Prebasis, stated: number): number[] {
  const variableCount = ideal[0].length;
  if (variableCount ** 2 * ideal.length ** 3 > MAX_OPERATIONS) return [];
  const places = new Map(ideal.map((term, place) => [exponentKey(term), place]));
  const rewritten = new Map<string, Combination>();
  for (const [key, place] of places) rewritten.set(key, [{ place, coefficient: complex.of(1) }]);
  for (const { borderTerm, polynomial } of relations) {
    const tail = polynomial.terms.flatMap(({ exponents, coefficient }) => {
      const place = places.get(exponentKey(exponents));
      return place === undefined ? [] : [{ place, coefficient: complex.scale(coefficient, -1) }];
    });
    rewritten.set(exponentKey(borderTerm), tail);
  }
  const products = ideal.map((term) => multiplesOf(term).map((multiple) => rewritten.get(exponentKey(multiple)) ?? []));
  let defect = 0;
  let largestPart = 0;
  const twice = (place: number, first: number, second: number): Complex[] => {
    const total = ideal.map(() => complex.of(0));
    for (const outer of products[place][first]) {
      for (const inner of products[outer.place][second]) {
        const part = complex.multiply(outer.coefficient, inner.coefficient);
        largestPart = Math.max(largestPart, Math.abs(part.re), Math.abs(part.im));
        total[inner.place] = complex.add(total[inner.place], part);
      }
    }
    return total;
  };
  for (const place of indices(ideal.length)) {
    for (const i of indices(variableCount)) {
      for (const j of indices(i)) {
        const other = twice(place, j, i);
        const gap = twice(place, i, j).map((value, k) => complex.subtract(value, other[k]));
        defect = Math.max(defect, complexMatrix.frobeniusNorm(complex.toVector(gap)));
      }
    }
  }
  return [Math.abs(stated - defect) / (defect + 1e-6 * largestPart || 1)];
}
