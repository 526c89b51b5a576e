/**
 * The frequency response of a rational model, with its phase, on a given, a geometric or an
 * automatic grid.
 *
 * The model needs inputs and outputs, and a large one a range or a list of frequencies. A frequency
 * that is a pole is refused, and so is the modal method on a defective model. Each method's own
 * file gives its accuracy and cost: resolvent.ts (direct), condensed-forms.ts (modal, hessenberg)
 * and interpolation.ts.
 */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { LARGE_ORDER, requireDenseEntries } from '../../../base/limits';
import { oneNormOf } from '../../../linalg/operations';
import type { ComplexTensor } from '../../../linalg/types';
import { asDoubles, geomspace, type Vector } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import type { StateSpaceModel } from '../../../models/state-space';
import type { DynamicModel } from '../dynamic-model';
import type { FrequencyRange, Plant } from '../plant/plant';
import { rationalPlant, WELL_CONDITIONED, type RationalPlant } from '../plant/rational-plant';
import { nyquistFrequency } from '../roots/poles';
import { modalEvaluator } from './condensed-forms';
import type { ResponseCurve } from './curves';
import { emptyResponse, pointsAt, type Evaluator } from './evaluator';
import { automaticRange, MAX_GRID_POINTS, responseOnGrid, type GridResponse } from './grid';
import {
  interpolateAdaptively,
  interpolateOnce,
  type InterpolatedResponse,
  type InterpolationData,
  type InterpolationSettings,
} from './interpolation';
import { requireNoPole } from './pole-on-grid';
import { mendWeakPoints } from './weak-points';

export type ResponseMethod = 'direct' | 'modal' | 'hessenberg' | 'interpolation';

export interface ResponseSettings extends InterpolationSettings, Partial<InterpolationData> {
  method: ResponseMethod | 'auto';
  /** The grid itself; or else `count` geometric steps over `range`; or else an automatic grid over `range`. */
  frequencies?: Float64Array;
  count?: number;
  range?: FrequencyRange;
}

export interface FrequencyResponse extends ResponseCurve, Partial<Omit<InterpolatedResponse, 'response'>> {
  method: ResponseMethod;
  /** Of the eigenvectors, under the modal method. */
  condition?: number;
  /** How many frequencies `auto` solved again directly, because the response is tiny there. */
  solvedDirectly?: number;
  /** Only of an automatic grid: whether it met every peak. */
  isResolved?: boolean;
}

/** Beyond this condition of the eigenvectors, half the digits would be lost. */
const DEFECTIVE = 1e8;
/** A typical length of an automatic grid, against which its progress is shown. */
const EXPECTED_GRID_POINTS = 1000;
/** The share of the progress bar that the solves take. The phase takes the rest. */
const SOLVING_SHARE = 0.95;

/**
 * The plant to pass to `frequencyResponse`. It is diagonalised only if these settings may use the
 * modal form.
 */
export function plantForResponse(model: DynamicModel, settings: ResponseSettings): RationalPlant {
  const { method, points, frequencies, count } = settings;
  if (points || method === 'interpolation') {
    // An automatic grid is then found by the quickest evaluator.
    return rationalPlant(model, { diagonalize: !frequencies && !count });
  }
  const mayChooseModal = method === 'auto' && model.kind === 'state-space';
  return rationalPlant(model, { diagonalize: method === 'modal' || mayChooseModal });
}

function chooseMethod(plant: RationalPlant, { method, points }: ResponseSettings): ResponseMethod {
  if (method !== 'auto') return method;
  if (points) return 'interpolation';
  if (plant.isLarge || plant.model.kind !== 'state-space' || !plant.system()) return 'direct';
  return plant.modal().condition < WELL_CONDITIONED ? 'modal' : 'hessenberg';
}

function evaluatorFor(plant: RationalPlant, method: Exclude<ResponseMethod, 'interpolation'>): Evaluator {
  if (method === 'direct') return plant.direct();
  if (method === 'hessenberg') return plant.hessenberg();
  const form = plant.modal();
  if (form.condition <= DEFECTIVE) return modalEvaluator(form);
  refuse(
    'no-solution',
    `The model is defective or nearly so: its eigenvectors have condition ${formatNumber(form.condition, 2)}, ` +
      `above ${formatNumber(DEFECTIVE)}. Use the method hessenberg.`,
    'options.method',
  );
}

/**
 * The plant with its response by this method. Interpolation needs its grid first, and leaves the
 * plant as it is.
 */
function byMethod(plant: RationalPlant, method: ResponseMethod): RationalPlant {
  if (method === 'interpolation') return plant;
  const evaluate = evaluatorFor(plant, method);
  return { ...plant, response: (frequencies) => evaluate(pointsAt(frequencies, plant.dt)) };
}

/**
 * The plant with its response solved in batches, to report progress. `expected` is the likely
 * number of points.
 */
function withProgress(plant: RationalPlant, expected: number, progress: Context['progress']): Plant {
  const { outputs, inputs } = plant;
  const batch = Math.max(plant.isLarge ? 1 : 64, Math.ceil(expected / 50));
  let done = 0;
  function response(given: Vector): ComplexTensor {
    const frequencies = asDoubles(given);
    const whole = emptyResponse(frequencies.length, outputs, inputs);
    for (let start = 0; start < frequencies.length; start += batch) {
      const part = plant.response(frequencies.subarray(start, start + batch));
      whole.re.set(part.re, start * outputs * inputs);
      whole.im.set(part.im, start * outputs * inputs);
      done += part.shape[0];
      progress(Math.min(SOLVING_SHARE, done / expected), `${done} frequencies solved`);
    }
    return whole;
  }
  return { ...plant, response };
}

function rangeFor(plant: RationalPlant, { range }: ResponseSettings): FrequencyRange {
  if (range) return range;
  if (!plant.isLarge) return automaticRange(plant);
  refuseOption(
    'range',
    `A large model (over ${LARGE_ORDER} states) must be given a range or a list of frequencies, ` +
      'since its poles are not sought.',
  );
}

/** Undefined if the grid is to be automatic. */
function fixedGrid(plant: RationalPlant, settings: ResponseSettings): Float64Array | undefined {
  const { frequencies, count } = settings;
  if (frequencies || !count) return frequencies;
  const [from, to] = rangeFor(plant, settings);
  return geomspace(from, to, count);
}

function automaticGrid(plant: Plant, range: FrequencyRange): GridResponse {
  const grid = responseOnGrid(plant, range);
  if (grid.frequencies.length > 0) return grid;
  refuse('singular', 'The model is singular at every frequency: some coordinate or state is held by nothing.');
}

function interpolateResponse(
  plant: RationalPlant,
  frequencies: Float64Array,
  settings: ResponseSettings,
  progress: Context['progress'],
): InterpolatedResponse {
  const { points, cancelPoles = [], cancelZeros = [] } = settings;
  if (points) return interpolateOnce(plant, frequencies, { points, cancelPoles, cancelZeros });
  return interpolateAdaptively(plant, frequencies, settings, progress);
}

export function frequencyResponse(
  plant: RationalPlant,
  settings: ResponseSettings,
  { progress }: Context,
): FrequencyResponse {
  const method = chooseMethod(plant, settings);
  const fixed = fixedGrid(plant, settings);
  requireDenseEntries('The response', fixed?.length ?? MAX_GRID_POINTS, plant.outputs, plant.inputs);
  const solver = withProgress(byMethod(plant, method), fixed?.length ?? EXPECTED_GRID_POINTS, progress);
  const grid = fixed ? undefined : automaticGrid(solver, rangeFor(plant, settings));
  const frequencies = fixed ?? grid!.frequencies;

  const solved =
    method === 'interpolation'
      ? interpolateResponse(plant, frequencies, settings, progress)
      : { response: grid?.response ?? solver.response(frequencies) };
  requireNoPole(plant, frequencies, solved.response);
  const choseCondensedForm = settings.method === 'auto' && (method === 'modal' || method === 'hessenberg');
  const solvedDirectly = choseCondensedForm ? mendWeakPoints(plant.system()!, frequencies, solved.response) : undefined;

  progress(SOLVING_SHARE, 'Following the phase');
  return {
    method,
    frequencies,
    ...solved,
    phase: plant.phase(frequencies, solved.response),
    condition: method === 'modal' ? plant.modal().condition : undefined,
    solvedDirectly,
    isResolved: grid?.isResolved,
  };
}

/** A rough top of a sparse model's spectrum, from the norms of its matrices, in rad/s. */
export function roughTopFrequency(model: StateSpaceModel | SecondOrderModel): number {
  if (model.kind === 'second-order') return Math.sqrt(oneNormOf(model.K) / oneNormOf(model.M));
  if (model.dt) return nyquistFrequency(model.dt);
  return oneNormOf(model.A) / (model.E ? oneNormOf(model.E) : 1);
}
