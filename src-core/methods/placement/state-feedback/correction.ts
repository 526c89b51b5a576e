/**
 * Corrects a gain that rounding has left short of its poles. For the closed loop F, the vector
 * x = (λI - F)⁻¹Bg is an eigenvector of F - BΔ for the pole λ if Δx = -g. One such equation for
 * each pole gives Δ, exactly. All is solved in 32 digits, so only the rounding of the gain itself
 * remains. O(n⁴), for small models.
 */
import { balance } from '../../../linalg/balance';
import * as dense from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { allFinite, indexOfMaximum, maxAbs, reciprocals, vectorOf } from '../../../linalg/vector';
import * as precise from '../../../numerics/precise/matrix';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { preciseResolvent } from '../../../numerics/precise/poles';
import { groupPoles } from '../poles';

const columnSize = ({ high }: PreciseMatrix, j: number): number => maxAbs(dense.column(high, j));

/** `F` is A - BK. The poles must be distinct and all controllable. Null if the equations are singular. */
export function correctGain(F: PreciseMatrix, B: PreciseMatrix, K: Matrix, poles: readonly Complex[]): Matrix | null {
  const n = F.high.rows;
  const { scales } = balance(F.high);
  const inverses = reciprocals(scales);
  const balanced = precise.scaleStates(F, scales);
  const balancedB = precise.mapParts(B, (part) => dense.scaleSides(inverses, part, null));
  const X = precise.of(dense.zeros(n));
  const G = dense.zeros(K.rows, n);
  let filled = 0;
  for (const { pole, members } of groupPoles(poles)) {
    const response = preciseResolvent(balanced, balancedB, pole);
    // The input that moves this pole most, for its size, takes the correction.
    const strengths = vectorOf(K.rows, (j) => columnSize(response, j) / (columnSize(balancedB, j) || 1));
    if (!allFinite(strengths)) return null;
    const input = indexOfMaximum(strengths);
    // A pair's response holds its real and imaginary parts, which fill two columns.
    X.high.data.set(dense.column(response.high, input), filled * n);
    X.low.data.set(dense.column(response.low, input), filled * n);
    dense.column(G, filled)[input] = -1;
    filled += members.length;
  }
  const change = precise.transpose(precise.solve(precise.transpose(X), dense.transpose(G)));
  const unbalanced = precise.mapParts(change, (part) => dense.scaleSides(null, part, inverses));
  const { high } = precise.add(K, unbalanced);
  return allFinite(high.data) ? high : null;
}
