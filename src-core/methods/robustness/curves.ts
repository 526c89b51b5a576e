/**
 * What the figures of a radius draw: the least Δ at each frequency, and the poles' paths as the
 * worst Δ grows.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { geomspace, indices, linspace, maximum, minimum } from '../../linalg/vector';
import { portCount, type DenseLoop } from './dense-loop';
import { isRealScalar, type PerturbationStructure } from './perturbation';
import { perturbationSign, sparseResponse, type PerturbedMatrix } from './plant';
import type { RadiusProblem } from './problem';
import type { StabilityRadius } from './radius';

/** The norm of the least Δ that puts a pole at each frequency. */
export interface DistanceCurve {
  frequencies: Float64Array;
  distances: Float64Array;
}

/** Operations to spend on the loop's curve. */
const CURVE_BUDGET = 1e9;
/** The points of that curve, whatever the budget. */
const CURVE_POINTS = { min: 20, max: 400 };
/** Each point of a large model's own curve costs a sparse LU. */
const SPARSE_POINTS = 40;

function affordablePoints(loop: DenseLoop, { isHermitian }: PerturbationStructure): number {
  const m = portCount(loop);
  const operations = m * (loop.A.rows ** 2 + (isHermitian ? 4000 : 40) * m * m);
  return Math.max(CURVE_POINTS.min, Math.min(CURVE_POINTS.max, Math.floor(CURVE_BUDGET / operations)));
}

/**
 * Across the loop's poles: the loop's own curve; the large model's, if the loop is a projection;
 * and the loop's at the frequencies that the search visited. For a real scalar Δ they are the
 * unstructured distances, since its own are infinite but at isolated frequencies.
 */
export function distanceCurves(
  { plant, perturbed, structure }: RadiusProblem,
  loop: DenseLoop,
  { frequency, visited = [], dimension }: StabilityRadius,
): { ofLoop: DistanceCurve; ofFullModel?: DistanceCurve; atVisited?: DistanceCurve } {
  const sizes = loop.poles.map(complex.abs).filter((size) => size > 0);
  const bottom = Math.min(minimum(sizes), frequency || Infinity) / 3;
  const top = 2 * maximum(sizes);
  const count = affordablePoints(loop, structure);
  const grid = (points: number): Float64Array =>
    plant.isReal ? geomspace(bottom, top, points) : linspace(-top, top, points);
  const onAxis = (frequencies: number[]): Float64Array => {
    const distinct = Float64Array.from(new Set(frequencies)).sort();
    return plant.isReal ? distinct.filter((w) => w >= bottom) : distinct;
  };
  const gainOf = (G: ComplexMatrix): number =>
    isRealScalar(structure, loop) ? complexMatrix.frobeniusNorm(G) : structure.gainOf(G).gain;
  const curve = (frequencies: Float64Array, G: (w: number) => ComplexMatrix): DistanceCurve => ({
    frequencies,
    distances: frequencies.map((w) => 1 / gainOf(G(w))),
  });

  const resonances = loop.poles.slice(0, count).map(({ im }) => im);
  const respond = sparseResponse(plant, perturbed);
  const fullResponse = (w: number): ComplexMatrix => respond(plant.resolventAt(w));
  const stride = Math.ceil(visited.length / count);
  const someVisited = visited.filter((_, k) => k % stride === 0);
  return {
    ofLoop: curve(onAxis([...grid(count), ...resonances, frequency]), loop.at),
    ofFullModel: dimension === undefined ? undefined : curve(grid(SPARSE_POINTS), fullResponse),
    atVisited: visited.length === 0 ? undefined : curve(onAxis(someVisited), loop.at),
  };
}

/** Each step costs an eigenvalue problem. */
function affordableSteps(order: number): number {
  if (order > 300) return 1;
  return order > 60 ? 4 : 16;
}

/** The loop's poles under even shares of Δ, in one list, and under the whole of it. */
export function perturbedPolePaths(
  loop: DenseLoop,
  perturbed: PerturbedMatrix,
  delta: ComplexMatrix,
): { onTheWay: Complex[]; final: Complex[] } {
  const change = complexMatrix.multiply(loop.B, delta, loop.C);
  const polesAt = (share: number): Complex[] =>
    eigenvalues(complexMatrix.add(loop.A, change, perturbationSign(perturbed) * share));
  const steps = affordableSteps(loop.A.rows);
  return { onTheWay: indices(steps - 1).flatMap((k) => polesAt((k + 1) / steps)), final: polesAt(1) };
}
