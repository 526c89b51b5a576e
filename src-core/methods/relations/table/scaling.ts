/** The scaling of a table's columns, and the way back to the user's units. */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { column } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import {
  constant,
  differenceOf,
  monomial,
  scaled,
  substitute,
  variable,
  type Exponents,
  type Multivariate,
  type Term,
} from '../../../numerics/multivariate/polynomial';
import { TermList, type PlacedCoefficient } from './term-list';

/** `range` takes each column to [-1, 1], and `max` divides it by its largest modulus. */
export type ColumnScale = 'range' | 'max' | 'none';

/** The scaled variables are (x - center) / width. */
export interface ColumnScaling {
  center: Complex[];
  width: number[];
}

/** Rows in the user's units (X) and scaled (U). */
export interface ScaledRows {
  X: Dense;
  U: Dense;
}

export interface ScaledTable extends ColumnScaling, ScaledRows {
  /** Of the columns, as formulas hold them. */
  names: string[];
}

/** A column that does not vary gets the width 1. */
export function chooseScaling(X: Dense, scale: ColumnScale): ColumnScaling {
  const realParts = complexMatrix.realPart(X);
  const imaginaryParts = complexMatrix.imaginaryPart(X);
  const centerOf = (x: Float64Array): number => (scale === 'range' ? minimum(x) / 2 + maximum(x) / 2 : 0);
  const center = indices(X.cols).map((k) =>
    complex.of(centerOf(column(realParts, k)), centerOf(column(imaginaryParts, k))),
  );
  const width = center.map(({ re, im }, k) => {
    if (scale === 'none') return 1;
    const x = column(realParts, k);
    const y = column(imaginaryParts, k);
    const distances = x.map((value, i) => (y[i] === im ? value - re : Math.hypot(value - re, y[i] - im)));
    return maxAbs(distances) || 1;
  });
  return { center, width };
}

export function applyScaling(X: Dense, { center, width }: ColumnScaling): Dense {
  const U = complexMatrix.copy(X);
  center.forEach(({ re, im }, k) => {
    for (let at = k * U.rows; at < (k + 1) * U.rows; at++) {
      U.re[at] = (U.re[at] - re) / width[k];
      U.im[at] = (U.im[at] - im) / width[k];
    }
  });
  return complexMatrix.realIfPossible(U);
}

/**
 * Rewrites polynomials in scaled variables in the user's units. Each term is multiplied out once
 * for all of them.
 */
export function physicalForms(polynomials: readonly Multivariate[], { center, width }: ColumnScaling): Multivariate[] {
  const n = width.length;
  const scaledVariables = center.map((c, k) => scaled(differenceOf(variable(n, k), constant(n, c)), 1 / width[k]));
  const terms = new TermList();
  const expansions = new Map<Exponents, PlacedCoefficient[]>();
  for (const { exponents } of polynomials.flatMap((p) => p.terms)) {
    if (expansions.has(exponents)) continue;
    const expanded = substitute(monomial(exponents), scaledVariables);
    const parts = expanded.terms.map((term) => ({ place: terms.add(term.exponents), coefficient: term.coefficient }));
    expansions.set(exponents, parts);
  }

  return polynomials.map((p) => {
    const { re, im } = complex.zeroVector(terms.list.length);
    const used = new Set<number>();
    for (const { exponents, coefficient: a } of p.terms) {
      for (const { place, coefficient: b } of expansions.get(exponents)!) {
        if (re[place] === 0) used.add(place);
        re[place] += a.re * b.re - a.im * b.im;
        im[place] += a.re * b.im + a.im * b.re;
      }
    }
    if (!Number.isFinite(complexMatrix.frobeniusNorm({ re, im })))
      refuse('overflow', "A coefficient overflows in the table's units. Change the units, or lower maxDegree.");
    const nonzero = [...used].filter((place) => re[place] !== 0 || im[place] !== 0);
    const termAt = (place: number): Term => ({
      exponents: terms.list[place],
      coefficient: complex.of(re[place], im[place]),
    });
    return { ...p, terms: nonzero.map(termAt) };
  });
}
