import type { Complex, ComplexMatrix } from '../../linalg/types';
import { toModel, type System } from '../../models/system';
import { valueAt } from '../dynamics/frequency/evaluator';
import { directEvaluator } from '../dynamics/frequency/resolvent';

/** G(s) by an elimination on the system's own matrices, which shares no transformation with the reduction. */
export function solvedAt(system: System, s: Complex): ComplexMatrix {
  return valueAt(directEvaluator(toModel(system)), s);
}
