/** The frequencies that an update is to match, and the model's mode for each. */
import { refuseOption } from '../../../base/errors';
import { indices } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { correlate, type Correlation, type CorrelationSettings } from '../correlation/correlation';
import { flexibleModes } from '../structure';

/**
 * Either a test, with or without its responses; or frequencies, with or without their modes; or
 * nothing.
 */
export interface MeasurementSettings extends CorrelationSettings {
  test?: ModalDataModel;
  responses?: MeasuredResponseModel;
  frequencies?: Float64Array;
  modes?: number[];
}

export interface Measurements {
  /** False if the model's own frequencies stand in. */
  isMeasured: boolean;
  measured: Float64Array;
  /** Each frequency's place among the model's, from 0. */
  modes: number[];
  /** With a test. */
  correlation?: Correlation;
  warnings: string[];
}

function fromTest(model: SecondOrderModel, test: ModalDataModel, settings: CorrelationSettings): Measurements {
  const correlation = correlate(model, test, settings);
  const { pairs, testFrequencies, warnings } = correlation;
  if (pairs.length === 0) {
    refuseOption('test', "No measured mode resembles one of the model's. Correlate them first, and check the sensors.");
  }
  const measured = Float64Array.from(pairs, ({ testMode }) => testFrequencies[testMode]);
  return {
    isMeasured: true,
    measured,
    modes: pairs.map(({ modelMode }) => modelMode),
    correlation,
    warnings,
  };
}

/** @param n The model's number of modes. */
function fromFrequencies(n: number, frequencies: Float64Array, modes: number[]): Measurements {
  const count = frequencies.length;
  if (count === 0 || frequencies.some((omega) => omega <= 0)) {
    refuseOption('frequencies', 'frequencies needs one or more values, all positive.');
  }
  if (count > n) refuseOption('frequencies', `There are more frequencies (${count}) than modes (${n}).`);
  if (modes.length !== count) refuseOption('modes', `modes has ${modes.length} entries, for ${count} frequencies.`);
  if (modes.some((k) => k >= n)) {
    refuseOption('modes', `modes asks for more modes than the ${n} that there are; they count from 0.`);
  }
  if (new Set(modes).size < count) refuseOption('modes', 'modes names one mode twice.');

  const isCrossed = modes.some((a, i) => modes.some((b, j) => a < b && frequencies[i] > frequencies[j]));
  const warnings = isCrossed ? ['The frequencies do not rise with their modes, so no model can match them all.'] : [];
  return { isMeasured: true, measured: frequencies, modes, warnings };
}

function fromModelItself(model: SecondOrderModel, count: number): Measurements {
  const { places, frequencies } = flexibleModes(model, count);
  const warning =
    'Nothing was measured, so this only shows the sensitivities. Choose measured modes, or give frequencies.';
  return { isMeasured: false, measured: frequencies, modes: places, warnings: [warning] };
}

/** Without measurements, the model's own lowest frequencies stand in, one for each parameter. */
export function measurementsOf(
  model: SecondOrderModel,
  settings: MeasurementSettings,
  parameterCount: number,
): Measurements {
  const { test, responses, frequencies, modes } = settings;
  if (test && (frequencies || modes)) {
    refuseOption('frequencies', 'Give either measured modes, or frequencies and their modes, not both.');
  }
  if (test) return fromTest(model, test, settings);
  if (responses) refuseOption('test', 'Measured responses need measured modes too, for the sensors and the damping.');
  if (frequencies) return fromFrequencies(model.M.rows, frequencies, modes ?? indices(frequencies.length));
  return fromModelItself(model, parameterCount);
}
