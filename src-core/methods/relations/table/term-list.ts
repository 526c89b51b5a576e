/** Distinct terms, numbered in the order in which they are met. */
import type { Complex } from '../../../linalg/types';
import { exponentKey, type Exponents } from '../../../numerics/multivariate/polynomial';

/** The coefficient of the term at a place in a list. */
export interface PlacedCoefficient {
  place: number;
  coefficient: Complex;
}

export class TermList {
  readonly list: Exponents[] = [];
  private readonly byKey = new Map<string, number>();
  /** Relations mostly share their arrays of exponents, which spares spelling them out. */
  private readonly byArray = new Map<Exponents, number>();

  /** Gives the term's place, which is the last if it is new. */
  add(term: Exponents): number {
    const known = this.byArray.get(term);
    if (known !== undefined) return known;
    const key = exponentKey(term);
    const place = this.byKey.get(key) ?? this.list.length;
    if (place === this.list.length) {
      this.list.push(term);
      this.byKey.set(key, place);
    }
    this.byArray.set(term, place);
    return place;
  }
}
