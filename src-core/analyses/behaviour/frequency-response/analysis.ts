import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { formatFrequency, formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { LARGE_ORDER, requireDenseEntries } from '../../../base/limits';
import { oneNormOf } from '../../../linalg/operations';
import type { ComplexTensor, Tensor } from '../../../linalg/types';
import { geomspace, maximum } from '../../../linalg/vector';
import { DYNAMIC_KINDS, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { emptyResponse, modalEvaluator, pointsAt, type Evaluator } from '../../../methods/dynamics/frequency/evaluator';
import { automaticRange, automaticSweep, MAX_GRID_POINTS } from '../../../methods/dynamics/frequency/grid';
import { interpolateAdaptively, interpolateOnce, type Piece } from '../../../methods/dynamics/frequency/interpolation';
import { mendWeakPoints } from '../../../methods/dynamics/frequency/weak-points';
import { createPlant, WELL_CONDITIONED, type Plant } from '../../../methods/dynamics/plant/rational-plant';
import { requireSignals, standardForm } from '../../../models/system';
import { defineAnalysis, type Result } from '../../analysis';
import { checkResponse, requireNoPole } from './checks';
import { options, validate, type Options } from './options';
import { presentResponse } from './present';

type Method = 'direct' | 'modal' | 'hessenberg' | 'interpolation';

export interface ResponseFields {
  method: Method;
  frequencies: Float64Array;
  response: ComplexTensor;
  phase: Tensor;
  phaseBranch: 'model' | 'grid';
  condition?: number;
  pieces?: Piece[];
  factorizations?: number;
  /** How many frequencies `auto` solved again by `direct`, because the response is tiny there. */
  solvedDirectly?: number;
}

/** Beyond this condition of the eigenvectors, half the digits would be lost. */
const DEFECTIVE = 1e8;

function chooseMethod(plant: Plant, { method, points }: Options): Method {
  if (method !== 'auto') return method;
  if (points) return 'interpolation';
  if (plant.large || plant.model.kind !== 'state-space' || !plant.system()) return 'direct';
  return plant.modal().condition < WELL_CONDITIONED ? 'modal' : 'hessenberg';
}

function evaluatorFor(plant: Plant, method: Exclude<Method, 'interpolation'>): Evaluator {
  if (method === 'direct') return plant.direct();
  if (!plant.system()) standardForm(plant.model);
  if (method === 'hessenberg') return plant.hessenberg();
  const form = plant.modal();
  if (form.condition <= DEFECTIVE) return modalEvaluator(form);
  refuse(
    'no-solution',
    `The model is defective or nearly so: its eigenvectors have condition ${formatNumber(form.condition, 2)}, above ${formatNumber(DEFECTIVE)}. Use the method hessenberg.`,
    'options.method',
  );
}

/** Evaluates in batches, to report progress. `expected` is the likely number of points in all. */
function withProgress(evaluate: Evaluator, plant: Plant, expected: number, progress: Context['progress']): Evaluator {
  let done = 0;
  const batch = Math.max(plant.large ? 1 : 64, Math.ceil(expected / 50));
  return (points) => {
    const response = emptyResponse(points.re.length, plant.outputs, plant.inputs);
    for (let start = 0; start < points.re.length; start += batch) {
      const part = evaluate({
        re: points.re.subarray(start, start + batch),
        im: points.im.subarray(start, start + batch),
      });
      response.re.set(part.re, start * plant.outputs * plant.inputs);
      response.im.set(part.im, start * plant.outputs * plant.inputs);
      done += part.shape[0];
      progress(Math.min(0.95, done / expected), `${done} frequencies solved`);
    }
    return response;
  };
}

function rangeFor(plant: Plant, { range }: Options): [number, number] {
  if (range) return range;
  if (!plant.large) return automaticRange(plant.roots(), plant.dt);
  refuseOption(
    'range',
    `A large model (over ${LARGE_ORDER} states) must be given a range or a list of frequencies, since its poles are not sought.`,
  );
}

function run(plant: Plant, settings: Options, { progress }: Context): Result<ResponseFields> {
  const { dt, large } = plant;
  const method = chooseMethod(plant, settings);
  const warnings: string[] = [];
  let frequencies =
    settings.frequencies ?? (settings.count ? geomspace(...rangeFor(plant, settings), settings.count) : undefined);
  requireDenseEntries('The response', frequencies?.length ?? MAX_GRID_POINTS, plant.outputs, plant.inputs);
  const base = method === 'interpolation' ? undefined : evaluatorFor(plant, method);
  const evaluate = (): Evaluator =>
    withProgress(base ?? plant.quickest(), plant, frequencies?.length ?? 1000, progress);
  let solved: Pick<ResponseFields, 'response' | 'pieces' | 'factorizations'> | undefined;
  if (!frequencies) {
    const sweep = automaticSweep(evaluate(), rangeFor(plant, settings), plant.roots(), dt);
    if (sweep.frequencies.length === 0)
      refuse('singular', 'The model is singular at every frequency: some coordinate or state is held by nothing.');
    [frequencies, solved] = [sweep.frequencies, { response: sweep.response }];
    if (large)
      warnings.push(
        "A large model's poles are not sought, so the grid was only refined by halving. It can miss a narrow peak.",
      );
    if (!sweep.resolved)
      warnings.push(
        `The ${MAX_GRID_POINTS} points of the grid did not meet every peak within 0.1 dB. Narrow the range.`,
      );
  }
  const { points, cancelPoles = [], cancelZeros = [] } = settings;
  if (points) solved = interpolateOnce(plant, frequencies, { points, cancelPoles, cancelZeros });
  else if (method === 'interpolation') solved = interpolateAdaptively(plant, frequencies, settings, progress);
  solved ??= { response: evaluate()(pointsAt(frequencies, dt)) };
  requireNoPole(plant, frequencies, solved.response);
  const isCondensed = settings.method === 'auto' && (method === 'modal' || method === 'hessenberg');
  const solvedDirectly = isCondensed ? mendWeakPoints(plant, frequencies, solved.response) : undefined;
  progress(0.95, 'Following the phase');
  const phase = plant.phase(frequencies, solved.response);
  const condition = method === 'modal' ? plant.modal().condition : undefined;
  const phaseBranch = large ? 'grid' : 'model';
  const fields: ResponseFields = { method, frequencies, ...solved, phase, phaseBranch, condition, solvedDirectly };
  // Exported files carry the warnings, but not the checks.
  const check = checkResponse(plant, fields, settings);
  if (check.verdict === 'warn') warnings.push(`The response is not accurate everywhere. ${check.sentence}`);
  if (large) warnings.push("A large model's phase is followed along the grid, and a coarse grid can lose whole turns.");
  if (dt && maximum(frequencies) * dt > Math.PI * (1 + 1e-12)) {
    warnings.push(`Above the Nyquist frequency, ${formatFrequency(Math.PI / dt)}, the response only repeats itself.`);
  }
  return { fields, warnings };
}

const plantOf = keptWith((model: DynamicModel) => createPlant(model));

export const analysis = defineAnalysis({
  id: 'frequency-response',
  title: 'Frequency response',
  purpose: 'Bode, Nyquist, Nichols and singular-value plots.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  options,
  frequencyRange: { option: 'range', unless: 'frequencies' },
  help: `Evaluates $G(j\\omega) = C (j\\omega E - A)^{-1} B + D$, with $e^{j\\omega \\Delta t}$ for $j\\omega$ in a sampled model. The automatic grid meets every peak within 0.1 dB, and for one channel every notch too.

The phase starts at the low-frequency asymptote (0° or -180° by the sign of the gain, and -90° for each integrator) and is followed by the model's poles and zeros, so it does not depend on which frequencies you ask for. Only in a large model is it followed along the grid.

- **direct** solves at each frequency. It keeps sparse models sparse, takes a singular $E$ or $M$, and stays accurate where the response is tiny.
- **modal** is the quickest on long grids. It loses as many digits as its eigenvectors' condition has, and refuses a defective model.
- **hessenberg** is safe for any dense model.
- **interpolation** draws a very fine grid from a few solves a band, with nearby poles cancelled. It pays when solves are dear, as in a large sparse model.`,
  references: [
    'C. Kenney, S. Stubberud and A. Laub, "A rational interpolation method to compute frequency response", 1993.',
    'A. Laub, "Efficient multivariable frequency response computations", 1981.',
  ],
  suggest(model) {
    if (!createPlant(model).large || model.kind === 'transfer-function') return {};
    const top =
      model.kind === 'second-order'
        ? Math.sqrt(oneNormOf(model.K) / oneNormOf(model.M))
        : model.dt
          ? Math.PI / model.dt
          : oneNormOf(model.A) / (model.E ? oneNormOf(model.E) : 1);
    const to = top > 0 && top < Infinity ? 10 ** Math.floor(Math.log10(top)) : 1000;
    return { range: [to / 1e4, to], count: 200 };
  },
  run(model, settings, context) {
    validate(settings);
    const plant = plantOf(model);
    requireSignals(plant.outputs, plant.inputs);
    return run(plant, settings, context);
  },
  check: (fields, { model, options }) => [checkResponse(plantOf(model), fields, options)],
  present: ({ fields }, { model }) => presentResponse(fields, model),
});
