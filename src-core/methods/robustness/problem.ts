/** What the search and its checks both take from the request. */
import type { Options } from '../../analyses/robustness/stability-radius/options';
import { refuse } from '../../base/errors';
import { keptWith, lazy } from '../../base/lazy';
import * as complexMatrix from '../../linalg/complex-matrix';
import { complexSvd, rankAbove } from '../../linalg/svd';
import type { ComplexMatrix } from '../../linalg/types';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import type { SecondOrderModel } from '../../models/second-order';
import { denseLoopOf, type DenseLoop } from './dense-loop';
import { hermitian, unstructured, type Structure } from './distance';
import { checkedPlant, type Plant } from './plant';

const { adjoint, multiply } = complexMatrix;

export interface Problem {
  structure: Structure;
  /** With the ports on which the published Δ acts. For a Hermitian Δ, C is B^H. */
  whole: Plant;
  /** The one that is searched. Dependent columns of B would hide that a Hermitian G is a lone number, so `turn` folds them. */
  plant: Plant;
  turn?: ComplexMatrix;
  loop(): DenseLoop;
}

function withHermitianPorts(given: Plant): Pick<Problem, 'whole' | 'plant' | 'turn'> {
  const { values, V } = complexSvd(given.B);
  const rank = Math.max(1, rankAbove(values, 1e-13 * values[0]));
  const turn = rank < given.B.cols ? complexMatrix.block(V, 0, V.rows, 0, rank) : undefined;
  const B = turn ? multiply(given.B, turn) : given.B;
  return { whole: { ...given, C: adjoint(given.B) }, plant: { ...given, B, C: adjoint(B) }, turn };
}

/** Kept with the study's options. */
export const problemOf = keptWith(
  (options: Options, model: DissipativeHamiltonianModel | SecondOrderModel): Problem => {
    const given = checkedPlant(model);
    if (given.order === 0 || given.B.cols === 0 || given.C.rows === 0)
      refuse('invalid-model', 'The model has no states, or B or C is empty, so there is nothing to perturb.', 'model');
    const structure = options.structure === 'hermitian' ? hermitian : unstructured;
    const plants = structure.isHermitian ? withHermitianPorts(given) : { whole: given, plant: given };
    return { structure, ...plants, loop: lazy(() => denseLoopOf(plants.plant, options.perturb)) };
  },
);
