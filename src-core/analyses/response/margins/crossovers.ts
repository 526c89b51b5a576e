/**
 * Where a loop L has gain 1, and where it is real and negative. Candidates are the zeros of L(-s)L(s) - 1 and of
 * L(s) - L(-s), after the bilinear map if L is sampled. They only cut the axis into brackets: a crossover needs a change
 * of sign on L itself, since nearing a line is not crossing it. O(n³).
 */
import { refuse } from '../../../errors';
import { counted } from '../../../figures/format';
import { LIMITS, requireDenseOrder } from '../../../limits';
import * as complex from '../../../linalg/complex';
import { fromRows, scale } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { geomspace, maximum, minimum } from '../../../linalg/vector';
import { knownCoordinates } from '../../../models/convert';
import { balanceSystem, requireSignals, standardForm, type System } from '../../../models/system';
import { toContinuous, unwarp } from '../../../numerics/bilinear';
import { pointsAt, type Evaluator } from '../../../numerics/frequency/evaluator';
import { createPlant, type DynamicModel, type Plant } from '../../../numerics/frequency/plant';
import { isAtOrigin } from '../../../numerics/frequency/roots';
import { secondOpinion } from '../../../numerics/frequency/second-opinion';
import { difference, series, staticGain } from '../../../numerics/interconnect';
import { withMidpoints } from '../../../numerics/level-sets';
import { continuousPole, isNumericalPole } from '../../../numerics/poles';
import { findRoot } from '../../../numerics/scalar-search';
import { realGain } from '../../../numerics/static-gain';
import { quickZeros } from '../../../numerics/zeros';

export interface Loop {
  plant: Plant;
  /** Balanced. */
  system: System;
}

export function createLoop(model: DynamicModel): Loop {
  requireDenseOrder(2 * (knownCoordinates(model) ?? 0));
  const plant = createPlant(model, LIMITS.denseOrder);
  requireSignals(plant.outputs, plant.inputs);
  if (plant.inputs > 1 || plant.outputs > 1) {
    refuse(
      'unsupported-model',
      `This analysis needs a loop with a single input and a single output, but the model has ${counted(plant.inputs, 'input')} and ${counted(plant.outputs, 'output')}.`,
      'model',
    );
  }
  return { plant, system: plant.system() ?? standardForm(model) };
}

export interface Crossover {
  frequency: number;
  /** L there. */
  value: Complex;
}

/** L(-s). */
const mirrored = (L: System): System => ({ ...L, A: scale(L.A, -1), C: scale(L.C, -1) });

/** A function of L that changes sign at a crossover, and is of size 1 elsewhere. */
type Side = (value: Complex) => number;
/** A side this near to 0 says nothing: the curve may only be running along the line. */
const UNDECIDED = 1e-11;

function candidates({ system }: Loop, equation: (L: System) => System): number[] {
  // The bilinear map cannot take a pole at z = -1; then the roots and the plain grid alone make the brackets.
  if (system.dt && isNumericalPole(system.A, complex.of(-1))) return [];
  const zeros = quickZeros(balanceSystem(equation(balanceSystem(toContinuous(system)))));
  return zeros.filter(({ re, im }) => im > Math.abs(re)).map(({ im }) => unwarp(im, system.dt));
}

/** Frequencies strictly between the candidates and the roots, and on a plain grid that reaches well beyond them. */
function brackets({ plant, system: { dt } }: Loop, cuts: number[], lowest: number): number[] {
  const [roots] = plant.roots();
  const own = [...roots.poles, ...roots.zeros]
    .filter((root) => !isAtOrigin(root, roots, dt))
    .map((root) => continuousPole(root, dt));
  const marks = [...cuts, ...own.flatMap((s) => [s.im, complex.abs(s)])].filter(
    (w) => w > lowest && w < (dt ? Math.PI / dt : Infinity),
  );
  const from = Math.max(lowest, Math.min(minimum(marks), dt ? 1 / dt : marks.length > 0 ? Infinity : 1) / 100);
  const to = dt ? (Math.PI / dt) * (1 - 1e-9) : 100 * Math.max(maximum(marks), from);
  const edges = Float64Array.from(new Set([...marks.filter((w) => w < to), ...geomspace(from, to, 200)])).sort();
  return [from, ...withMidpoints(edges).filter((_, k) => k % 2 === 1), to];
}

/** Up to this order an LU a frequency is affordable. It keeps the digits of a tiny L, which the Hessenberg form loses. */
const SOLVED_DIRECTLY = 40;

function crossings(loop: Loop, side: Side, points: number[]): Crossover[] {
  const { plant, system } = loop;
  const at = (evaluate: Evaluator, w: number): Complex => complex.toList(evaluate(pointsAt([w], system.dt)))[0];
  const isCheap = plant.model.kind === 'transfer-function' || system.A.rows <= SOLVED_DIRECTLY;
  const [quick, other] = isCheap ? [plant.direct(), secondOpinion(plant)] : [plant.hessenberg(), plant.direct()];
  const sides = complex
    .toList(quick(pointsAt(points, system.dt)))
    .map((value, k) => ({ w: points[k], sign: side(value) }));
  const decided = sides.filter(({ sign }) => Math.abs(sign) > UNDECIDED);
  return decided.slice(1).flatMap((right, k) => {
    const left = decided[k];
    if (left.sign * right.sign > 0) return [];
    const frequency = findRoot((w) => side(at(quick, w)) || 0, left.w, right.w, 0, left.sign, right.sign);
    const [value, again] = [at(quick, frequency), at(other, frequency)];
    // A jump at an undamped root also changes the sign, and so does rounding where L is tiny.
    const isReal = Math.abs(side(value)) < 1e-6 && complex.distance(value, again) <= 1e-4 * complex.abs(value);
    return isReal ? [{ frequency, value }] : [];
  });
}

export function gainCrossovers(loop: Loop): Crossover[] {
  const cuts = candidates(loop, (L) => difference(series(L, mirrored(L)), staticGain(fromRows([[1]]))));
  return crossings(loop, (value) => Math.tanh(Math.log(complex.abs(value))), brackets(loop, cuts, 0));
}

/** At 0 and at the Nyquist frequency L is real, and counts if it is finite and negative. */
function endCrossover({ system }: Loop, frequency: number, s: number): Crossover[] {
  if (system.A.rows > 0 && isNumericalPole(system.A, complex.of(s))) return [];
  const [value] = realGain(system, s).gain.data;
  return value < 0 ? [{ frequency, value: complex.of(value) }] : [];
}

/** By rising frequency. */
export function phaseCrossovers(loop: Loop): Crossover[] {
  const { dt } = loop.system;
  const [roots] = loop.plant.roots();
  // Rounding splits a multiple integrator, and with that the phase below the split means nothing.
  const split = maximum(
    [...roots.poles, ...roots.zeros]
      .filter((root) => isAtOrigin(root, roots, dt))
      .map((root) => complex.abs(continuousPole(root, dt))),
  );
  const isIntegrating = split > 0 && isNumericalPole(loop.system.A, complex.of(dt ? 1 : 0));
  const points = brackets(
    loop,
    candidates(loop, (L) => difference(L, mirrored(L))),
    isIntegrating ? 100 * split : 0,
  );
  const inner = crossings(loop, (value) => value.im / complex.abs(value), points).filter(({ value }) => value.re < 0);
  return [...endCrossover(loop, 0, dt ? 1 : 0), ...inner, ...(dt ? endCrossover(loop, Math.PI / dt, -1) : [])];
}
