/**
 * Writes out a vector of a compact basis by its defining formulas, with none of the matrices that
 * found it.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { asColumn } from '../../../linalg/dense';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { monomialCount } from '../../../numerics/multivariate/polynomial';
import { randomComplex } from '../roots/point';
import { cauchyEntries } from './cauchy';
import type { CompactBasis } from './null-space';

/** So many columns, at most, are combined. */
const COLUMNS_DRAWN = 8;

/** Ψx, where a block of Ψ of order p has ν_k^(-j) / √p in row j and column k. */
function applyPsi(x: Complex[], nodes: Complex[], degree: number): Complex[] {
  const product: Complex[] = [];
  for (let yPower = 0; yPower <= degree; yPower++) {
    const p = degree + 1 - yPower;
    const start = nodes.length - monomialCount(2, degree - yPower);
    let terms = x.slice(start, start + p).map((value) => complex.scale(value, p ** -0.5));
    for (let j = 0; j < p; j++) {
      product.push(terms.reduce(complex.add));
      terms = terms.map((term, k) => complex.divide(term, nodes[start + k]));
    }
  }
  return product;
}

/** A random combination of some columns of ΨN̂. */
export function randomCompactVector(
  { nodes, order, R, S }: CompactBasis,
  degree: number,
  random: Random,
): ComplexMatrix {
  const pivotPlaces = order.slice(0, R.rows);
  const drawn = indices(COLUMNS_DRAWN).map(() => random.integer(S.rows));
  const columns = [...new Set(drawn)];
  const freePlaces = columns.map((b) => order[R.rows + b]);
  const weights = complexMatrix.matrixOf(columns.length, 1, () => randomComplex(random));
  const pivotRows = cauchyEntries({
    mu: pivotPlaces.map((k) => nodes[k]),
    nu: freePlaces.map((k) => nodes[k]),
    G: R,
    H: complexMatrix.conjugate(complexMatrix.select(S, columns, null)),
  });
  const atPivots = complex.toList(complexMatrix.multiply(pivotRows, weights));
  const combined = nodes.map(() => complex.of(0));
  for (const [a, value] of atPivots.entries()) combined[pivotPlaces[a]] = value;
  for (const [b, weight] of complex.toList(weights).entries()) combined[freePlaces[b]] = weight;
  return asColumn(complex.toVector(applyPsi(combined, nodes, degree)));
}
