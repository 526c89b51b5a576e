/** The checks of a radius: its Δ does destabilise, and at no sampled frequency does a smaller one. */
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { identity } from '../../../linalg/matrix';
import { complexSvd, twoNorm } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import type { DenseLoop } from '../../../methods/robustness/dense-loop';
import { noiseOf, type Interval } from '../../../methods/robustness/level-set';
import { applyFlow, hamiltonianPlant, ports, type Perturbed, type Plant } from '../../../methods/robustness/plant';
import type { Problem } from '../../../methods/robustness/problem';
import { findRoot } from '../../../numerics/scalar-search';
import { checkAtMost, type Check } from '../../analysis';
import type { RadiusFields } from './analysis';
import { SMALL, type Options } from './options';

const { adjoint, multiply, frobeniusNorm } = complexMatrix;

/** Operations to spend on sampling frequencies, and the most samples. */
const SAMPLING = { budget: 2e7, most: 60 };

/** √(x^H Q x), which no change of the states' units alters. */
function energyNorm(plant: Plant, x: ComplexMatrix): number {
  return Math.sqrt(multiply(adjoint(x), plant.applyQ(x)).re[0]);
}

/** The perturbed model is only multiplied with here, so a wrong solve cannot pass. */
function motionResidual(plant: Plant, perturbed: Perturbed, frequency: number, delta: ComplexMatrix): number {
  const { input, output } = ports(plant, perturbed);
  const signed = complexMatrix.scale(delta, complex.of(perturbed === 'R' ? -1 : 1));
  const motions = plant.resolventAt(frequency)(input);
  const { V } = complexSvd(complexMatrix.subtract(identity(delta.rows), multiply(signed, multiply(output, motions))));
  const x = multiply(motions, complexMatrix.column(V, V.cols - 1));
  const force = multiply(input, multiply(signed, multiply(output, x)));
  const free = complexMatrix.add(applyFlow(plant, plant.applyQ(x)), complexMatrix.scale(x, complex.of(0, -frequency)));
  return energyNorm(plant, complexMatrix.add(free, force)) / energyNorm(plant, force);
}

function checkPerturbation(
  { whole, structure }: Problem,
  fields: Required<Pick<RadiusFields, 'radius' | 'frequency' | 'perturbation'>> & RadiusFields,
  perturbed: Perturbed,
): Check[] {
  const { radius, frequency, reduced } = fields;
  const delta = complexMatrix.from(fields.perturbation);
  const skewness = structure.isHermitian ? frobeniusNorm(complexMatrix.subtract(delta, adjoint(delta))) : 0;
  const checks = [
    checkAtMost(
      'Pole on the axis',
      motionResidual(whole, perturbed, frequency, delta),
      1e-5,
      'The perturbed model has a motion at the stated frequency, with this residual beside the force that Δ exerts.',
      'The model is ill-conditioned at that frequency.',
    ),
    checkAtMost(
      'Norm of the perturbation',
      (Math.abs(twoNorm(delta) - radius) + skewness) / Math.abs(radius),
      1e-6,
      `The returned Δ differs in norm from the radius${structure.isHermitian ? ', or from its own adjoint,' : ''} by this share.`,
    ),
  ];
  if (!reduced) return checks;
  return [
    ...checks,
    checkAtMost(
      'Projected model',
      motionResidual(hamiltonianPlant(reduced), perturbed, frequency, delta),
      1e-4,
      'The same Δ gives the projected model the same pole, with this residual.',
      'The radius stands, but do not use the projected model in place of the full one.',
    ),
  ];
}

/** Both sides of the stated frequency, then random points on the flanks of the sharpest resonances. */
function sampleFrequencies(
  { poles }: DenseLoop,
  [from, to]: Interval,
  stated: number | undefined,
  count: number,
  random: Random,
): number[] {
  const sharpest = poles.filter(({ im }) => im >= from && im <= to).sort((a, b) => b.re - a.re);
  const near = stated === undefined ? [] : poles.map((pole) => complex.distance(pole, complex.of(0, stated)));
  const beside = stated === undefined ? [] : [-0.05, 0.05].map((share) => stated + share * Math.min(...near));
  const flanks = indices(sharpest.length > 0 ? count : 0).map((k) => {
    const { re, im } = sharpest[(k >> 1) % sharpest.length];
    return im + (k % 2 === 0 ? re : -re) * Math.tan((Math.PI / 2) * random.uniform() ** 2);
  });
  return [...beside, 0, ...flanks].filter((w) => w >= from && w <= to).slice(0, count);
}

/** With one port a Hermitian Δ exists only where G is real, which is between samples where Im G changes sign. */
function gainsWhereReal(loop: DenseLoop, frequencies: number[]): number[] {
  const rising = Float64Array.from(frequencies).sort();
  const side = (w: number): number => loop.at(w).im[0];
  const sides = rising.map(side);
  return Array.from(rising).flatMap((w, k) => {
    if (sides[k] === 0) return [frobeniusNorm(loop.at(w))];
    if (!(sides[k] * sides[k + 1] < 0)) return [];
    return [frobeniusNorm(loop.at(findRoot(side, w, rising[k + 1], 0, sides[k], sides[k + 1])))];
  });
}

function checkLeast(
  problem: Problem,
  { method, radius, frequency }: RadiusFields,
  { interval }: Options,
  random: Random,
): Check[] {
  const { plant, structure } = problem;
  if (plant.order > SMALL && method !== 'level-set' && method !== 'support') return [];
  const loop = problem.loop();
  const n = plant.order;
  const m = Math.max(loop.B.cols, loop.C.rows);
  const count = Math.max(2, Math.min(SAMPLING.most, Math.floor(SAMPLING.budget / (m * (n * n + 20 * m * m)))));
  const range: Interval = method === 'support' ? interval! : [plant.isReal ? 0 : -Infinity, Infinity];
  const frequencies = sampleFrequencies(loop, range, frequency, count, random);
  if (frequencies.length === 0) return [];
  const claimed = Math.max(1 / radius, 10 * noiseOf(loop));
  // The unstructured gain bounds the Hermitian one, and is far cheaper.
  const gains =
    structure.isHermitian && m === 1
      ? gainsWhereReal(loop, frequencies)
      : frequencies.map(loop.at).map((G) => (twoNorm(G) > claimed ? structure.gainOf(G).gain : 0));
  const largest = maximum([0, ...gains]);
  return [
    checkAtMost(
      'No smaller perturbation',
      largest > claimed ? 1 - claimed / largest : 0,
      1e-5,
      `The share by which a destabilising Δ at one of ${counted(frequencies.length, 'other frequency', 'other frequencies')} is smaller than the radius.`,
      method === 'level-set'
        ? 'The model is ill-conditioned.'
        : 'The search ended at a local minimum. Use the method level-set.',
    ),
  ];
}

export function checkRadius(problem: Problem, fields: RadiusFields, options: Options, random: Random): Check[] {
  const { frequency, perturbation } = fields;
  const least = checkLeast(problem, fields, options, random);
  if (frequency === undefined || !perturbation) return least;
  return [...checkPerturbation(problem, { ...fields, frequency, perturbation }, options.perturb), ...least];
}
