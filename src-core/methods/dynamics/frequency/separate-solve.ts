import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { transposed } from '../../../linalg/operations';
import { convertModel } from '../../../models/convert';
import { dual as dualSystem } from '../../../models/system';
import { fractions, type Fraction } from '../../../models/transfer-function';
import { trimPolynomial } from '../../../numerics/polynomial';
import { boundedResponse } from './bounded';
import { hornerEvaluator, pointwise, valueAt, type Evaluator } from './evaluator';
import type { Plant } from '../plant/rational-plant';
import { directEvaluator } from './resolvent';

/** Up to this order the solve is dense and refined, so that it keeps the digits of a tiny response. */
const MAX_REFINED_STATES = 40;

function inReciprocal(entries: Fraction[][]): Evaluator {
  const reversed = entries.map((row) =>
    row.map(({ num, den }) => {
      const length = Math.max(num.length, den.length);
      const turned = (p: number[]): number[] => Array.from({ length }, (_, k) => p[p.length - 1 - k] ?? 0);
      return { num: trimPolynomial(turned(num)), den: trimPolynomial(turned(den)) };
    }),
  );
  const forwards = hornerEvaluator(entries);
  const backwards = hornerEvaluator(reversed);
  return pointwise(entries.length, entries[0].length, (s) =>
    complex.abs(s) === 0 ? valueAt(forwards, s) : valueAt(backwards, complex.divide(complex.of(1), s)),
  );
}

/**
 * Solves the transposed model, which goes through other pivots and other roundings than any method does. Where the two
 * agree, a value is more than rounding. A transfer function is evaluated in 1/s, from the other end.
 */
export function secondOpinion(plant: Plant): Evaluator {
  if (plant.model.kind === 'transfer-function') return inReciprocal(fractions(plant.model));
  const system = plant.large ? null : plant.system();
  if (system && system.A.rows <= MAX_REFINED_STATES) {
    const turned = dualSystem(system);
    return pointwise(plant.outputs, plant.inputs, (s) => {
      const G = boundedResponse(turned, s);
      return G && complexMatrix.transpose(G.value);
    });
  }
  const { A, B, C, D, E } = convertModel(plant.model, ['state-space']);
  const [input, output, through, mass] = [C, B, D, E].map((X) => X && transposed(X));
  const dual = directEvaluator({ kind: 'state-space', A: transposed(A), B: input, C: output, D: through, E: mass });
  return pointwise(plant.outputs, plant.inputs, (s) => complexMatrix.transpose(valueAt(dual, s)));
}
