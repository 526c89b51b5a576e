/** Gives a structure the damping, forces and sensors of its test, so that their responses can be laid over each other. */
import { refuseOption } from '../../../base/errors';
import { LARGE_ORDER } from '../../../base/limits';
import { scaleSides, symmetricPart } from '../../../linalg/matrix';
import { apply, combination } from '../../../linalg/operations';
import { timesTranspose } from '../../../linalg/product';
import type { RealMatrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { signalsAt, type Station } from '../../../models/parametric/assembly';
import type { SecondOrderModel } from '../../../models/second-order';
import { dampingRatio } from '../../dynamics/roots/poles';
import type { Correlation } from '../correlation/correlation';
import { undampedModes } from '../structure';

/** Without measured responses to say where the forces were, this many sensors get one. */
const MAX_FORCES = 8;

/** Each paired mode gets its measured ratio and the others the mean. A large model stays sparse, by αM + βK. */
export function measuredDamping(model: SecondOrderModel, { pairs, poles, testFrequencies }: Correlation): RealMatrix {
  const ratios = pairs.map(({ test }) => Math.max(0, dampingRatio(poles[test])));
  const mean = sum(ratios) / ratios.length;
  if (model.M.rows <= LARGE_ORDER) {
    const { frequencies, vectors } = undampedModes(model, model.M.rows);
    const rates = frequencies.map(
      (omega, j) => 2 * omega * (ratios[pairs.findIndex((pair) => pair.model === j)] ?? mean),
    );
    const forces = apply(model.M, vectors);
    return symmetricPart(timesTranspose(scaleSides(null, forces, rates), forces));
  }
  const [low, high] = [pairs[0], pairs.at(-1)!].map(({ test }) => testFrequencies[test]);
  return combination([(2 * mean * low * high) / (low + high), model.M], [(2 * mean) / (low + high), model.K]);
}

/** Those of the measured responses if there are any. Otherwise a model that has signals keeps them. */
export function testSignals(
  model: SecondOrderModel,
  { sensors }: Correlation,
  responses?: MeasuredResponseModel,
): Partial<SecondOrderModel> {
  const stations = sensors.map(({ name, coordinate, factor }): Station => ({ name, weights: [[coordinate, factor]] }));
  const signals = (forces: Station[], outputs: Station[]): Partial<SecondOrderModel> => ({
    Cv: undefined,
    ...signalsAt(model.M.rows, forces, outputs),
  });
  if (!responses) return model.B && (model.Cp ?? model.Cv) ? {} : signals(stations.slice(0, MAX_FORCES), stations);
  const channels = (responses.channelNames ?? []).map((name) => name.split('→').map((end) => end.trim()));
  const [forces, outputs] = [0, 1].map((side) =>
    stations.filter(({ name }) => channels.some((ends) => ends[side] === name)),
  );
  if (forces.length === 0 || outputs.length === 0)
    refuseOption(
      'responses',
      `The responses' channels must be named by the sensors, as in "${sensors[0].name} → ${sensors.at(-1)!.name}".`,
    );
  return signals(forces, outputs);
}
