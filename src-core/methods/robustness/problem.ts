/** A model with the perturbations that it may suffer, as the searches and their checks take it. */
import { refuse } from '../../base/errors';
import { keptWithSettings, lazy } from '../../base/lazy';
import * as complexMatrix from '../../linalg/complex-matrix';
import { complexSvd, rankAbove } from '../../linalg/svd';
import type { ComplexMatrix } from '../../linalg/types';
import { denseLoop, energyForm, triangularLoop, type DenseLoop } from './dense-loop';
import { requireDissipative, type DissipativeModel } from './dissipativity';
import { hermitian, unstructured, type PerturbationStructure } from './perturbation';
import { dissipativePlant, type DissipativePlant, type PerturbedMatrix } from './plant';

export interface RadiusProblem {
  perturbed: PerturbedMatrix;
  structure: PerturbationStructure;
  /** With the ports on which the published Δ acts. For a Hermitian Δ, C is B^H. */
  publishedPlant: DissipativePlant;
  /** The one that is searched, whose B is the published one times `portBasis` if there is one. */
  plant: DissipativePlant;
  /** Orthonormal. It drops dependent columns of B, which would hide that a Hermitian G is a lone number. */
  portBasis?: ComplexMatrix;
  /** The searched plant as a dense loop. O(n³) the first time for a model, and O(n²) after that. */
  loop(): DenseLoop;
}

/** Singular values of B below this share of the largest are rounding. */
const RANK_TOLERANCE = 1e-13;

function plantsOf(
  model: DissipativeModel,
  isHermitian: boolean,
): Pick<RadiusProblem, 'publishedPlant' | 'plant' | 'portBasis'> {
  const { adjoint, multiply } = complexMatrix;
  const given = dissipativePlant(model);
  if (given.order === 0 || given.B.cols === 0 || given.C.rows === 0) {
    refuse('invalid-model', 'The model has no states, or B or C is empty, so there is nothing to perturb.', 'model');
  }
  if (!isHermitian) return { publishedPlant: given, plant: given };

  const publishedPlant = { ...given, C: adjoint(given.B) };
  const { values, V } = complexSvd(given.B);
  const rank = Math.max(1, rankAbove(values, RANK_TOLERANCE * values[0]));
  if (rank === given.B.cols) return { publishedPlant, plant: publishedPlant };
  const portBasis = complexMatrix.block(V, 0, V.rows, 0, rank);
  const B = multiply(given.B, portBasis);
  return { publishedPlant, plant: { ...given, B, C: adjoint(B) }, portBasis };
}

const keptLoop = keptWithSettings((model: DissipativeModel, perturbed: PerturbedMatrix, isHermitian: boolean) =>
  triangularLoop(energyForm(plantsOf(model, isHermitian).plant, perturbed)),
);

/** Refuses a model that is not dissipative. The problem belongs to one study, as its plants do. */
export function radiusProblem(
  model: DissipativeModel,
  perturbed: PerturbedMatrix,
  isHermitian: boolean,
): RadiusProblem {
  requireDissipative(model);
  return {
    perturbed,
    structure: isHermitian ? hermitian : unstructured,
    ...plantsOf(model, isHermitian),
    loop: lazy(() => denseLoop(keptLoop(model, perturbed, isHermitian))),
  };
}
