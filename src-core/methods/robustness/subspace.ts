/**
 * The worst frequency of a large sparse model, by greedy interpolation: find the small model's
 * worst frequency, match the large model there, and repeat.
 *
 * It stops when the small model's peak is one that the large model has too, to `GAIN_TOLERANCE`. It
 * reports the large model's value, so the radius is always attained; but the peak may be a local
 * one. If the subspace can grow no further before that, `converged` is false.
 *
 * Aliyev, Mehrmann and Mengi, "Computation of stability radii for large-scale dissipative
 * Hamiltonian systems", 2020: the loop of Algorithms 1, 2 and 4 and of §4.1. One sparse LU an
 * iteration.
 */
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import type { Random } from '../../base/random';
import * as complexMatrix from '../../linalg/complex-matrix';
import { randomMatrix } from '../../linalg/random-matrix';
import { linspace } from '../../linalg/vector';
import { portCount } from './dense-loop';
import { searchLevelSets } from './level-set';
import { applyA, sparseResponse, type DissipativePlant } from './plant';
import type { RadiusProblem } from './problem';
import type { ProjectedModel, Projection } from './projections';
import { GAIN_TOLERANCE, wholeAxis, type WorstFrequency } from './worst-frequency';

/** A guard: the paper proves superlinear convergence near a peak. */
const MAX_ITERATIONS = 100;
/** A level set of the small model is an eigenvalue problem of twice this order. */
const MAX_DIMENSION = 1200;
/** Steps of the power method that let the fast modes emerge; as many more then measure their growth. */
const POWER_STEPS = 30;
/** The starts that are spread evenly over the spectrum. */
const EVEN_STARTS = 16;
/** The further starts near 0, as shares of the spectral radius. */
const LOW_STARTS = [1e-4, 1e-3, 1e-2];

/** From the growth of A^k x. */
function estimateSpectralRadius(plant: DissipativePlant, random: Random): number {
  let x = complexMatrix.from(randomMatrix(random, plant.order, 1));
  let logGrowth = 0;
  for (let step = 0; step < 2 * POWER_STEPS; step++) {
    const next = applyA(plant, x);
    if (step >= POWER_STEPS) logGrowth += Math.log(complexMatrix.frobeniusNorm(next)) / POWER_STEPS;
    x = complexMatrix.normalizeColumns(next);
  }
  return Math.exp(logGrowth);
}

/** The paper's start (§4.3.1) needs many eigensolves. These span the spectrum, with a few more near 0. */
export function spreadFrequencies(plant: DissipativePlant, random: Random): number[] {
  const radius = estimateSpectralRadius(plant, random);
  const withEnds = linspace(plant.isReal ? 0 : -radius, radius, EVEN_STARTS + 2);
  return [0, ...LOW_STARTS.map((share) => share * radius), ...withEnds.subarray(1, -1)];
}

function requireRoomFor(starts: number, plant: DissipativePlant): void {
  const ports = portCount(plant);
  if (Math.min(plant.order, 2 * ports * starts) <= MAX_DIMENSION) return;
  refuse(
    'too-large',
    `The perturbation is too large for a subspace method: ${ports} columns at ${starts} frequencies pass the ` +
      `dimension ${MAX_DIMENSION}. Give B and C, to say where the model is uncertain.`,
    'model.B',
  );
}

/** Grows `projection`, and returns its last small model too, unless it stayed empty. */
export function searchSubspaces(
  { plant, perturbed, structure }: RadiusProblem,
  projection: Projection,
  starts: number[],
  progress: Context['progress'],
): WorstFrequency & Partial<ProjectedModel> {
  requireRoomFor(starts.length, plant);
  const respond = sparseResponse(plant, perturbed);
  const visited: number[] = [];
  let best = { gain: 0, frequency: 0 };

  function interpolateAt(frequency: number): void {
    const solve = plant.resolventAt(frequency);
    const G = respond(solve);
    const { gain } = structure.gainOf(G);
    if (gain > best.gain) best = { gain, frequency };
    projection.extend(solve, G);
    visited.push(frequency);
  }

  for (const frequency of starts) interpolateAt(frequency);
  if (projection.dimension() === 0) return { ...best, iterations: 0, converged: true, visited };
  for (let iterations = 1; ; iterations++) {
    const dimension = projection.dimension();
    progress(iterations / (iterations + 10), `Subspace of dimension ${dimension}`);
    const projected = projection.project();
    const peak = searchLevelSets(projected.loop, structure, wholeAxis(plant));
    const isMatched = peak.gain <= best.gain * (1 + GAIN_TOLERANCE);
    const mayGrow = iterations < MAX_ITERATIONS && dimension < MAX_DIMENSION;
    if (!isMatched && mayGrow) interpolateAt(peak.frequency);
    if (projection.dimension() > dimension) continue;
    // Without a new column the small model matches there already, so what is left of the gap is rounding.
    const converged = peak.gain <= best.gain * (1 + 100 * GAIN_TOLERANCE);
    return { ...best, ...projected, iterations, converged, visited };
  }
}
