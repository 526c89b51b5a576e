/** Recovers a point from the values of its monomials: (2.5) in Bender and Telen (2022). */
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { factorLU, inverse } from '../../../linalg/lu';
import { fromRows, toRows } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { indices, sum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import type { ComplexPoint } from '../roots/point';

/** Bounds the search through subsets, of which there are exponentially many. */
const MAX_TRIALS = 100_000;

/** The determinant is a whole number, so a logarithm near 0 means ±1. */
const isUnimodular = (rows: Exponents[]): boolean => Math.abs(factorLU(fromRows(rows)).logDeterminant()) < 0.1;

/** The places in A0 of n exponents with determinant ±1, every unit vector among them. */
function unimodularChoice(A0: readonly Exponents[]): number[] {
  const byDegree = indices(A0.length).sort((a, b) => sum(A0[a]) - sum(A0[b]));
  const unitVectors = byDegree.filter((k) => sum(A0[k]) === 1);
  const others = byDegree.filter((k) => sum(A0[k]) > 1);
  let trials = 0;
  function complete(chosen: number[], from: number): number[] | undefined {
    if (chosen.length === A0[0].length) {
      trials++;
      return isUnimodular(chosen.map((k) => A0[k])) ? chosen : undefined;
    }
    for (let k = from; k < others.length && trials < MAX_TRIALS; k++) {
      const found = complete([...chosen, others[k]], k + 1);
      if (found) return found;
    }
    return undefined;
  }
  const choice = complete(unitVectors, 0);
  if (!choice)
    refuseOption('blocks', "The polytope's points do not generate every exponent. Add the unit vectors to it.");
  return choice;
}

/** The product of the values, each to its whole power, which may be negative. */
function productOfPowers(values: Complex[], powers: number[]): Complex {
  let product = complex.of(1);
  for (const [j, power] of powers.entries()) {
    const apply = power > 0 ? complex.multiply : complex.divide;
    for (let k = 0; k < Math.abs(power); k++) product = apply(product, values[j]);
  }
  return product;
}

/**
 * The function takes the monomials A0 at a point, up to a common factor. A0 starts with the
 * constant.
 */
export function coordinateReader(A0: readonly Exponents[]): (monomials: Complex[]) => ComplexPoint {
  const chosen = unimodularChoice(A0);
  const exponents = fromRows(chosen.map((k) => A0[k]));
  const inversePowers = toRows(inverse(exponents)).map((row) => row.map(Math.round));
  return (monomials) => {
    const values = chosen.map((k) => complex.divide(monomials[k], monomials[0]));
    return inversePowers.map((powers) => productOfPowers(values, powers));
  };
}
