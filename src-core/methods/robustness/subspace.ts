/**
 * The greedy loop of Algorithms 1, 2 and 4 and of §4.1: find the small model's worst frequency, match the large one
 * there from one sparse LU, and repeat. It stops when the small model's peak is one that the large model has too, and
 * reports the large model's value, so the radius is always attained; but the peak may be a local one.
 */
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { type Random } from '../../base/random';
import * as complexMatrix from '../../linalg/complex-matrix';
import { scaleSides } from '../../linalg/matrix';
import { randomMatrix } from '../../linalg/random-matrix';
import type { ComplexMatrix } from '../../linalg/types';
import { linspace } from '../../linalg/vector';
import type { Structure } from './distance';
import { TOLERANCE, worstFrequency, type Interval, type Worst } from './level-set';
import { applyFlow, ports, type Perturbed, type Plant } from './plant';
import type { Projection } from './projections';

const MAX_ITERATIONS = 100;
/** A level set of the small model is an eigenvalue problem of twice this order. */
const LARGEST_DIMENSION = 1200;
const POWER_STEPS = 30;

/** From the growth of A^k x over the last steps. */
function spectralRadius(plant: Plant, random: Random): number {
  let x = complexMatrix.from(randomMatrix(random, plant.order, 1));
  let growth = 0;
  for (let step = 0; step < 2 * POWER_STEPS; step++) {
    const next = applyFlow(plant, plant.applyQ(x));
    if (step >= POWER_STEPS) growth += Math.log(complexMatrix.frobeniusNorm(next)) / POWER_STEPS;
    x = complexMatrix.normalizeColumns(next);
  }
  return Math.exp(growth);
}

/** The paper's start (§4.3.1) needs many eigensolves. These span the spectrum, with a few more near 0. */
export function startingFrequencies(plant: Plant, random: Random): number[] {
  const radius = spectralRadius(plant, random);
  const spread = linspace(plant.isReal ? 0 : -radius, radius, 18).subarray(1, 17);
  return [0, 1e-4 * radius, 1e-3 * radius, 1e-2 * radius, ...spread];
}

/** G(jω) of the large model; exactly 0 where it is only what rounding leaves. */
export function fullResponse(
  plant: Plant,
  perturbed: Perturbed,
): (solve: ReturnType<Plant['resolventAt']>) => ComplexMatrix {
  const { input, output } = ports(plant, perturbed);
  const size = complexMatrix.frobeniusNorm;
  const roots = plant.energyWeights.map(Math.sqrt);
  const inverses = roots.map((root) => 1 / root);
  const outputSize = size(complexMatrix.mapParts(output, (part) => scaleSides(null, part, inverses)));
  return (solve) => {
    const X = solve(input);
    const G = complexMatrix.multiply(output, X);
    const motionSize = size(complexMatrix.mapParts(X, (part) => scaleSides(roots, part, null)));
    return size(G) > 1e-15 * outputSize * motionSize ? G : complexMatrix.zeros(G.rows, G.cols);
  };
}

export interface Search {
  plant: Plant;
  perturbed: Perturbed;
  structure: Structure;
  projection: Projection;
  range: Interval;
  starts: number[];
}

export function searchSubspaces(
  { plant, perturbed, structure, projection, range, starts }: Search,
  { progress }: Context,
): Worst & Partial<ReturnType<Projection['reduce']>> & { visited: number[] } {
  const ports = Math.max(plant.B.cols, plant.C.rows);
  if (Math.min(plant.order, 2 * ports * starts.length) > LARGEST_DIMENSION) {
    refuse(
      'too-large',
      `The perturbation is too large for a subspace method: ${ports} columns at ${starts.length} frequencies pass the dimension ${LARGEST_DIMENSION}. Give B and C, to say where the model is uncertain.`,
      'model.B',
    );
  }
  const respond = fullResponse(plant, perturbed);
  const visited: number[] = [];
  let best = { gain: 0, frequency: 0 };
  function visit(frequency: number): void {
    const solve = plant.resolventAt(frequency);
    const G = respond(solve);
    const { gain } = structure.gainOf(G);
    if (gain > best.gain) best = { gain, frequency };
    projection.extend(solve, G);
    visited.push(frequency);
  }
  starts.forEach(visit);
  if (projection.dimension() === 0) return { ...best, iterations: 0, converged: true, visited };
  for (let iterations = 1; ; iterations++) {
    progress(iterations / (iterations + 10), `Subspace of dimension ${projection.dimension()}`);
    const reduced = projection.reduce();
    const dimension = projection.dimension();
    const peak = worstFrequency(reduced.loop, structure, range);
    const isMatched = (): boolean => peak.gain <= best.gain * (1 + TOLERANCE);
    if (!isMatched() && iterations < MAX_ITERATIONS && dimension < LARGEST_DIMENSION) visit(peak.frequency);
    // Without a new column the small model already matches there, and nothing more can be learnt.
    if (projection.dimension() === dimension)
      return { ...best, ...reduced, iterations, converged: peak.gain <= best.gain * (1 + 100 * TOLERANCE), visited };
  }
}
