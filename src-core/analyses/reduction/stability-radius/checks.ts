import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { identity } from '../../../linalg/matrix';
import { complexSvd, twoNorm } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { checkAtMost, type Check } from '../../analysis';
import { applyFlow, ports, type Perturbed, type Plant } from './plant';

const { multiply, frobeniusNorm } = complexMatrix;

/** The perturbed model is only multiplied with here, so a wrong solve cannot pass. */
export function checkPerturbation(
  plant: Plant,
  perturbed: Perturbed,
  frequency: number,
  delta: ComplexMatrix,
  G: ComplexMatrix,
  radius: number,
): Check[] {
  const { input, output } = ports(plant, perturbed);
  const signed = complexMatrix.scale(delta, complex.of(perturbed === 'R' ? -1 : 1));
  const { V } = complexSvd(complexMatrix.subtract(identity(delta.rows), multiply(signed, G)));
  const x = plant.resolventAt(frequency)(multiply(input, complexMatrix.column(V, V.cols - 1)));
  const terms = [
    applyFlow(plant, plant.applyQ(x)),
    multiply(input, multiply(signed, multiply(output, x))),
    complexMatrix.scale(x, complex.of(0, -frequency)),
  ];
  const residual =
    frobeniusNorm(terms.reduce((total, term) => complexMatrix.add(total, term))) / frobeniusNorm(terms[1]);
  return [
    checkAtMost(
      'Pole on the axis',
      residual,
      1e-5,
      'The perturbed model has a motion at the stated frequency, with this residual beside the force that Δ exerts.',
      'The model is ill-conditioned at that frequency.',
    ),
    checkAtMost(
      'Norm of the perturbation',
      Math.abs(twoNorm(delta) - radius) / radius,
      1e-6,
      'The returned Δ differs in norm from the radius by this share.',
    ),
  ];
}
