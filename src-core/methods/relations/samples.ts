/** The complete rows of a table, their scaling, and the way back to the user's units. */
import { refuse, refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { keptWith } from '../../base/lazy';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { column } from '../../linalg/matrix';
import type { Complex } from '../../linalg/types';
import { indices, maxAbs, maximum, minimum } from '../../linalg/vector';
import { monomial } from '../../numerics/multivariate/order-ideal';
import {
  constant,
  exponentKey,
  scaled,
  substitute,
  sumOf,
  variable,
  type Exponents,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';

export interface Scaling {
  center: Complex[];
  width: number[];
}

export interface Rows {
  X: Dense;
  /** The place of each of X's rows in the table. */
  kept: number[];
  droppedRows: number[];
  warnings: string[];
}

export const partOf = (X: Dense, rows: number[] | null, cols: number[] | null): Dense =>
  complexMatrix.realIfPossible(complexMatrix.select(X, rows, cols));

export function completeRows(points: Dense): Rows {
  const { rows, re, im } = complexMatrix.from(points);
  const hasGap = new Uint8Array(rows);
  for (let at = 0; at < re.length; at++)
    if (!Number.isFinite(re[at]) || !Number.isFinite(im[at])) hasGap[at % rows] = 1;
  const [kept, droppedRows] = [0, 1].map((flag) => indices(rows).filter((i) => hasGap[i] === flag));
  if (kept.length === 0) refuseModel('points', 'The table has no complete row: each has an entry that is not finite.');
  const listed =
    droppedRows
      .slice(0, 12)
      .map((i) => i + 1)
      .join(', ') + (droppedRows.length > 12 ? ', ...' : '');
  const warning = `Left out for a missing value: ${counted(droppedRows.length, 'row')} (${listed}; the first row is 1).`;
  return { X: partOf(points, kept, null), kept, droppedRows, warnings: droppedRows.length > 0 ? [warning] : [] };
}

/** Kept with the study's options. */
export const rowsOf = keptWith((_: object, points: Dense): Rows => completeRows(points));

/** Evenly spread indices, for a figure or a spot check. */
export const spreadOver = (count: number, most: number): number[] =>
  count <= most ? indices(count) : indices(most).map((k) => Math.round((k * (count - 1)) / (most - 1)));

export function scalingOf(X: Dense, scale: 'range' | 'max' | 'none'): Scaling {
  const parts = [complexMatrix.realPart(X), complexMatrix.imaginaryPart(X)];
  const midrange = (x: Float64Array): number => (scale === 'range' ? minimum(x) / 2 + maximum(x) / 2 : 0);
  const center = indices(X.cols).map((k) => complex.of(midrange(column(parts[0], k)), midrange(column(parts[1], k))));
  const width = center.map(({ re, im }, k) => {
    if (scale === 'none') return 1;
    const [x, y] = parts.map((part) => column(part, k));
    return maxAbs(x.map((value, i) => (y[i] === im ? value - re : Math.hypot(value - re, y[i] - im)))) || 1;
  });
  return { center, width };
}

export function applyScaling(X: Dense, { center, width }: Scaling): Dense {
  const U = complexMatrix.copy(X);
  center.forEach(({ re, im }, k) => {
    for (let at = k * U.rows; at < (k + 1) * U.rows; at++) {
      U.re[at] = (U.re[at] - re) / width[k];
      U.im[at] = (U.im[at] - im) / width[k];
    }
  });
  return complexMatrix.realIfPossible(U);
}

/** Rewrites polynomials in scaled variables in the user's units. Each term is multiplied out once for all of them. */
export function physicalForms(polynomials: readonly Multivariate[], { center, width }: Scaling): Multivariate[] {
  const n = width.length;
  const u = center.map((c, k) => scaled(sumOf([variable(n, k), constant(n, complex.scale(c, -1))]), 1 / width[k]));
  const terms = [] as Exponents[];
  const places = new Map<string, number>();
  const expansions = new Map<Exponents, { place: number; coefficient: Complex }[]>();
  for (const { exponents } of polynomials.flatMap((p) => p.terms)) {
    if (expansions.has(exponents)) continue;
    const parts = substitute(monomial(exponents), u).terms.map(({ exponents: term, coefficient }) => {
      if (!places.has(exponentKey(term))) places.set(exponentKey(term), terms.push(term) - 1);
      return { place: places.get(exponentKey(term))!, coefficient };
    });
    expansions.set(exponents, parts);
  }
  return polynomials.map((p) => {
    const { re, im } = complex.zeroVector(terms.length);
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
    return { ...p, terms: nonzero.map((k) => ({ exponents: terms[k], coefficient: complex.of(re[k], im[k]) })) };
  });
}

export function distinctRows(X: Dense): number {
  const { rows, cols, re, im } = complexMatrix.from(X);
  return new Set(
    indices(rows).map((i) =>
      indices(cols)
        .map((k) => `${re[i + k * rows]} ${im[i + k * rows]}`)
        .join(),
    ),
  ).size;
}
