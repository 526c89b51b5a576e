/**
 * The defect of a border prebasis without its multiplication matrices, for the checks: xᵢxⱼt is
 * rewritten by the relations in both orders, for each term t of the order ideal, and the two
 * results are compared.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import type { Prebasis } from '../../../models/border-basis';
import { multiplesOf } from '../../../numerics/multivariate/order-ideal';
import { exponentKey } from '../../../numerics/multivariate/polynomial';
import type { PlacedCoefficient } from '../table/term-list';

/** (Variables × terms)² × terms, up to which the defect is computed again. */
const MAX_OPERATIONS = 2e5;

/** A combination of the order ideal's terms, by their places. */
type Combination = PlacedCoefficient[];

/**
 * Rounding goes with the largest product that is summed, so the defect counts as at least this
 * share of that.
 */
const FLOOR = 1e-6;

/** Entry [t][k] is x_k times the order ideal's term t, rewritten in those terms. */
function rewrittenMultiples({ ideal, relations }: Prebasis): Combination[][] {
  const places = new Map(ideal.map((term, place) => [exponentKey(term), place]));
  const rewritten = new Map<string, Combination>();
  for (const [key, place] of places) rewritten.set(key, [{ place, coefficient: complex.of(1) }]);
  for (const { borderTerm, polynomial } of relations) {
    const otherSide = polynomial.terms.flatMap(({ exponents, coefficient }) => {
      const place = places.get(exponentKey(exponents));
      return place === undefined ? [] : [{ place, coefficient: complex.scale(coefficient, -1) }];
    });
    rewritten.set(exponentKey(borderTerm), otherSide);
  }
  return ideal.map((term) => multiplesOf(term).map((multiple) => rewritten.get(exponentKey(multiple)) ?? []));
}

/**
 * How far `stated` is from the defect, beyond rounding; nothing for a large basis. The relations
 * must be monic.
 */
export function defectMisses(basis: Prebasis, stated: number): number[] {
  const { ideal } = basis;
  const variableCount = ideal[0].length;
  if (variableCount ** 2 * ideal.length ** 3 > MAX_OPERATIONS) return [];
  const multiples = rewrittenMultiples(basis);
  let largestPart = 0;

  function timesBoth(place: number, first: number, second: number): Complex[] {
    const total = ideal.map(() => complex.of(0));
    for (const outer of multiples[place][first]) {
      for (const inner of multiples[outer.place][second]) {
        const part = complex.multiply(outer.coefficient, inner.coefficient);
        largestPart = Math.max(largestPart, Math.abs(part.re), Math.abs(part.im));
        total[inner.place] = complex.add(total[inner.place], part);
      }
    }
    return total;
  }

  let defect = 0;
  for (const place of ideal.keys()) {
    for (let i = 0; i < variableCount; i++) {
      for (let j = 0; j < i; j++) {
        const reversed = timesBoth(place, j, i);
        const gap = timesBoth(place, i, j).map((value, k) => complex.subtract(value, reversed[k]));
        defect = Math.max(defect, complexMatrix.frobeniusNorm(complex.toVector(gap)));
      }
    }
  }
  return [Math.abs(stated - defect) / (defect + FLOOR * largestPart || 1)];
}
