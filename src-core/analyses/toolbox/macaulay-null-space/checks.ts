/** The checks of a null space: the equations' multiples on some of its vectors, and its dimension by a count. */
import { type Context } from '../../../base/context';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { diagonal, fromBlocks, scale } from '../../../linalg/matrix';
import { pivotedQR } from '../../../linalg/qr';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import { balance } from '../../../methods/polynomials/all-roots';
import { entriesOf } from '../../../methods/polynomials/macaulay/cauchy';
import { BivariateMacaulay } from '../../../methods/polynomials/macaulay/matrix';
import { regularDegree, type NullSpace } from '../../../methods/polynomials/macaulay/null-space';
import { expectedRank, rescaleRows } from '../../../methods/polynomials/macaulay/units';
import { randomComplex } from '../../../methods/polynomials/roots/equations';
import { shareCurve } from '../../../methods/polynomials/roots/isolation';
import { macaulayMatrix, Monomials } from '../../../methods/polynomials/roots/multiples';
import { centred } from '../../../methods/polynomials/roots/scaling';
import {
  degreeOf,
  monomialCount,
  monomialsUpTo,
  normalized,
  scaleVariables,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { checkAtMost, type Check } from '../../analysis';

export const DOUBTFUL_RESIDUAL = 1e-8;
/** Columns of the compact form that are written out for the check. */
const COMPACT_COLUMNS = 8;
/** Up to this many columns, the rank for three or more equations is found again by pivoted QR. */
const MAX_FACTORED = 150;
/** Shares of the largest pivot: surely rounding, and surely not. */
const PIVOT = { zero: 1e-13, nonzero: 1e-7 };

type Compact = NonNullable<NonNullable<NullSpace['fast']>['compact']>;

interface NullSpaceFields {
  degree: number;
  rank: number;
  nullity: number;
  exponents: Exponents[];
  scales?: number[];
  nullSpace?: complexMatrix.Dense;
  compact?: Compact;
}

/** A random combination of some columns of ΨN̂, by the manual's formulas. */
function vectorOfCompact({ nodes, order, R, S }: Compact, degree: number, random: Random): ComplexMatrix {
  const rank = R.rows;
  const chosen = [...new Set(indices(COMPACT_COLUMNS).map(() => random.integer(S.rows)))];
  const weights = complexMatrix.matrixOf(chosen.length, 1, () => randomComplex(random));
  const top = entriesOf({
    mu: order.slice(0, rank).map((k) => nodes[k]),
    nu: chosen.map((b) => nodes[order[rank + b]]),
    G: R,
    H: complexMatrix.conjugate(complexMatrix.select(S, chosen, null)),
  });
  const combined = nodes.map(() => complex.of(0));
  complex.toList(complexMatrix.multiply(top, weights)).forEach((value, a) => (combined[order[a]] = value));
  complex.toList(weights).forEach((weight, k) => (combined[order[rank + chosen[k]]] = weight));
  const entries = indices(degree + 1).flatMap((yPower) => {
    const size = degree + 1 - yPower;
    const start = nodes.length - monomialCount(2, degree - yPower);
    const terms = combined.slice(start, start + size).map((value) => complex.scale(value, size ** -0.5));
    return indices(size).map(() => {
      const total = terms.reduce(complex.add);
      terms.forEach((term, k) => (terms[k] = complex.divide(term, nodes[start + k])));
      return total;
    });
  });
  return { rows: entries.length, cols: 1, ...complex.toVector(entries) };
}

/** The ranks that the matrix can have, found without the null space; undefined where there is no cheap way. */
function possibleRanks(given: Multivariate[], degree: number, rank: number, context: Context): number[] | undefined {
  if (given.length <= 2) {
    const full = expectedRank(given, degree, 0);
    if (rank === full || given.length === 1) return [full];
    if (!shareCurve(balance(given, context).equations.polynomials, context.random)) return [full];
    return indices(minimum(given.map((p) => degreeOf(p)))).map((k) => expectedRank(given, degree, k + 1));
  }
  if (monomialCount(2, degree) > MAX_FACTORED) return undefined;
  const { polynomials } = balance(given, context).equations;
  const shifts = polynomials.map((p) => monomialsUpTo(2, degree - degreeOf(p)));
  const M = macaulayMatrix(polynomials, shifts, new Monomials(monomialsUpTo(2, degree)));
  const re = complexMatrix.realPart(M);
  const im = complexMatrix.imaginaryPart(M);
  // This real matrix has each singular value of M twice.
  const pivots = diagonal(
    pivotedQR(
      fromBlocks([
        [re, scale(im, -1)],
        [im, re],
      ]),
    ).R,
  ).map(Math.abs);
  const above = (share: number): number => pivots.filter((pivot) => pivot > share * pivots[0]).length / 2;
  const least = Math.floor(above(PIVOT.nonzero));
  return indices(Math.ceil(above(PIVOT.zero)) - least + 1).map((k) => least + k);
}

function hasRightSizes(fields: NullSpaceFields, degree: number): boolean {
  const { rank, nullity, nullSpace, compact } = fields;
  const columns = monomialCount(2, degree);
  return (
    fields.degree === degree &&
    rank + nullity === columns &&
    fields.exponents.join(' ') === monomialsUpTo(2, degree).join(' ') &&
    (nullSpace?.cols ?? nullity) === nullity &&
    (!compact || (compact.S.rows === nullity && compact.order.every((k) => k in compact.nodes)))
  );
}

function checkResidual(
  { degree, scales, nullSpace, compact }: NullSpaceFields,
  given: Multivariate[],
  random: Random,
): Check[] {
  const vectors: complexMatrix.Dense[] = [];
  if (nullSpace) {
    const weights = complexMatrix.matrixOf(nullSpace.cols, 1, () => randomComplex(random));
    vectors.push(rescaleRows(complexMatrix.multiply(nullSpace, weights), degree, scales, -1));
  }
  if (compact) vectors.push(vectorOfCompact(compact, degree, random));
  if (vectors.length === 0) return [];
  const equations = scales ? given.map((p) => scaleVariables(centred(p), scales)) : given;
  const M = new BivariateMacaulay(equations.map(normalized), degree);
  const residuals = vectors.map((vector) => {
    const [product] = M.applyTwice(complexMatrix.from(vector));
    return complexMatrix.frobeniusNorm(product) / complexMatrix.frobeniusNorm(vector);
  });
  return [
    checkAtMost(
      'Residual',
      maximum(residuals),
      DOUBTFUL_RESIDUAL,
      'How far the matrix, with rows of length 1, is from zero on a random vector of the null space.',
      'The equations are noisy, or the nullity is too high.',
    ),
  ];
}

export function checkNullSpace(
  fields: NullSpaceFields,
  given: Multivariate[],
  options: { degree?: number; nullity?: number },
  context: Context,
): Check[] {
  const degree = options.degree ?? regularDegree(given);
  const checkDimension = (miss: number): Check =>
    checkAtMost(
      'Dimension',
      miss,
      0,
      "How far the nullity is from the one that the equations' degrees and common factor give.",
      'Rounding has decided the rank: the equations nearly share a factor, or their roots differ widely in size.',
    );
  if (!hasRightSizes(fields, degree)) return [checkDimension(1)];
  const residual = fields.nullity > 0 ? checkResidual(fields, given, context.random) : [];
  if (options.nullity !== undefined) return residual;
  const ranks = possibleRanks(given, degree, fields.rank, context);
  if (!ranks) return residual;
  return [...residual, checkDimension(minimum(ranks.map((rank) => Math.abs(rank - fields.rank))))];
}
