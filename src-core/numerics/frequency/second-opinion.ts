import * as complexMatrix from '../../linalg/complex-matrix';
import { transposed } from '../../linalg/operations';
import { convertModel } from '../../models/convert';
import { pointwise, valueAt, type Evaluator } from './evaluator';
import type { Plant } from './plant';
import { directEvaluator } from './resolvent';

/**
 * Solves the transposed model, which goes through other pivots and other roundings than any method does. Where the two
 * agree, a value is more than rounding. A transfer function has only Horner's rule.
 */
export function secondOpinion(plant: Plant): Evaluator {
  if (plant.model.kind === 'transfer-function') return plant.direct();
  const { A, B, C, D, E } = convertModel(plant.model, ['state-space']);
  const [input, output, through, mass] = [C, B, D, E].map((X) => X && transposed(X));
  const dual = directEvaluator({ kind: 'state-space', A: transposed(A), B: input, C: output, D: through, E: mass });
  return pointwise(plant.outputs, plant.inputs, (s) => complexMatrix.transpose(valueAt(dual, s)));
}
