/**
 * Gives a structure the damping, forces and sensors of its test, so that their responses can be
 * laid over each other.
 */
import { refuseOption } from '../../../base/errors';
import { LARGE_ORDER } from '../../../base/limits';
import { scaleSides, symmetricPart } from '../../../linalg/matrix';
import { apply, combination } from '../../../linalg/operations';
import { timesTranspose } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import { isSparse, type RealMatrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { parseModel } from '../../../models/model';
import { signalsAt, type Station } from '../../../models/parametric/assembly';
import type { SecondOrderModel } from '../../../models/second-order';
import { dampingRatio } from '../../dynamics/roots/poles';
import type { Correlation } from '../correlation/correlation';
import { undampedModes } from '../structure';
import { stiffnessAt } from './parameters';
import type { UpdateProblem } from './problem';

/** Without measured responses to say where the forces were, this many sensors get one. */
const MAX_FORCES = 8;

export interface AsTestedSettings {
  /** Whose damping the structure gets. */
  damping: 'measured' | 'model';
  responses?: MeasuredResponseModel;
}

/** C = MΦ diag(2ζω) Φ'M, which gives each mode its own ratio ζ. */
function modalDamping(model: SecondOrderModel, ratioOf: (mode: number) => number): RealMatrix {
  const { frequencies, shapes } = undampedModes(model, model.M.rows);
  const rates = frequencies.map((omega, j) => 2 * omega * ratioOf(j));
  const momenta = apply(model.M, shapes);
  return symmetricPart(timesTranspose(scaleSides(null, momenta, rates), momenta));
}

/** C = αM + βK, which has the ratio at the two frequencies. */
function rayleighDamping({ M, K }: SecondOrderModel, ratio: number, low: number, high: number): RealMatrix {
  const alpha = (2 * ratio * low * high) / (low + high);
  const beta = (2 * ratio) / (low + high);
  return combination([alpha, M], [beta, K]);
}

/**
 * Each paired mode gets its measured ratio and the others the mean. A large model stays sparse, and
 * gets only the mean.
 */
function measuredDamping(model: SecondOrderModel, { pairs, poles, testFrequencies }: Correlation): RealMatrix {
  const ratios = pairs.map(({ testMode }) => Math.max(0, dampingRatio(poles[testMode])));
  const mean = sum(ratios) / ratios.length;
  if (model.M.rows > LARGE_ORDER) {
    const frequencies = pairs.map(({ testMode }) => testFrequencies[testMode]);
    return rayleighDamping(model, mean, frequencies[0], frequencies.at(-1)!);
  }
  const measuredRatios = new Map(pairs.map(({ modelMode }, k) => [modelMode, ratios[k]]));
  return modalDamping(model, (mode) => measuredRatios.get(mode) ?? mean);
}

/** The stations that the channels name, as in "force → sensor". */
function stationsOfChannels(
  stations: Station[],
  { channelNames = [] }: MeasuredResponseModel,
): { forces: Station[]; outputs: Station[] } {
  const channels = channelNames.map((name) => name.split('→').map((end) => end.trim()));
  const forces = stations.filter(({ name }) => channels.some(([force]) => force === name));
  const outputs = stations.filter(({ name }) => channels.some(([, output]) => output === name));
  if (forces.length === 0 || outputs.length === 0) {
    const example = `${stations[0].name} → ${stations.at(-1)!.name}`;
    refuseOption('responses', `The responses' channels must be named by the sensors, as in "${example}".`);
  }
  return { forces, outputs };
}

/**
 * The inputs and outputs of the measured responses if there are any. Otherwise a model that has its
 * own keeps them.
 */
function testSignals(
  model: SecondOrderModel,
  { sensors }: Correlation,
  responses?: MeasuredResponseModel,
): Partial<SecondOrderModel> {
  const hasOwnSignals = model.B && (model.Cp ?? model.Cv);
  if (hasOwnSignals && !responses) return {};
  const stations = sensors.map(({ name, coordinate, factor }): Station => ({
    name,
    weights: [[coordinate, factor]],
  }));
  const { forces, outputs } = responses
    ? stationsOfChannels(stations, responses)
    : { forces: stations.slice(0, MAX_FORCES), outputs: stations };
  return { Cv: undefined, ...signalsAt(model.M.rows, forces, outputs) };
}

/** The structure with these parameters. Without a test only its K changes. */
export function structureAsTested(
  { model, parts, correlation }: UpdateProblem,
  parameters: Float64Array,
  { damping, responses }: AsTestedSettings,
): SecondOrderModel {
  const K = stiffnessAt(model.K, parts, parameters);
  const changed = { ...model, K: isSparse(model.K) ? K : toDense(K) };
  if (!correlation) return changed;
  const C = damping === 'measured' ? measuredDamping(changed, correlation) : model.C;
  return parseModel({
    ...changed,
    C,
    ...testSignals(model, correlation, responses),
  }) as SecondOrderModel;
}
