/** Recovers a point from the values of its monomials: (2.5) in Bender and Telen (2022). */
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { factorLU, inverse } from '../../../linalg/lu';
import { fromRows, toRows } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { indices, sum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import type { Point } from '../roots/equations';

const MAX_TRIALS = 100_000;

/** The places in A0 of n exponents with determinant ±1, every unit vector among them. */
function unimodularChoice(A0: readonly Exponents[]): number[] {
  const byDegree = indices(A0.length).sort((a, b) => sum(A0[a]) - sum(A0[b]));
  const others = byDegree.filter((k) => sum(A0[k]) > 1);
  let trials = 0;
  function complete(chosen: number[], from: number): number[] | undefined {
    if (chosen.length === A0[0].length) {
      trials++;
      return Math.abs(factorLU(fromRows(chosen.map((k) => A0[k]))).logDeterminant()) < 0.1 ? chosen : undefined;
    }
    for (let k = from; k < others.length && trials < MAX_TRIALS; k++) {
      const found = complete([...chosen, others[k]], k + 1);
      if (found) return found;
    }
  }
  return (
    complete(
      byDegree.filter((k) => sum(A0[k]) === 1),
      0,
    ) ?? refuseOption('blocks', "The polytope's points do not generate every exponent. Add the unit vectors to it.")
  );
}

/** The function takes the monomials A0 at a point, up to a common factor. */
export function coordinateReader(A0: readonly Exponents[]): (monomials: Complex[]) => Point {
  const chosen = unimodularChoice(A0);
  const powers = toRows(inverse(fromRows(chosen.map((k) => A0[k])))).map((row) => row.map(Math.round));
  return (monomials) =>
    powers.map((row) =>
      row.reduce((x, power, j) => {
        const value = complex.divide(monomials[chosen[j]], monomials[0]);
        for (let k = 0; k < Math.abs(power); k++) x = (power > 0 ? complex.multiply : complex.divide)(x, value);
        return x;
      }, complex.of(1)),
    );
}
