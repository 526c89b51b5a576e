/** The frequencies that an update is to match, and the model's mode for each. */
import type { UpdateOptions } from '../../../analyses/tests/update-model/options';
import { refuseOption } from '../../../base/errors';
import { indices } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { correlate, type Correlation } from '../correlation/correlation';
import { flexibleModes } from '../structure';

export interface Measured {
  /** False if the model's own frequencies stand in. */
  isMeasured: boolean;
  measured: Float64Array;
  modes: number[];
  correlation?: Correlation;
  warnings: string[];
}

/** Without measurements, the model's own lowest frequencies stand in, which shows their sensitivities. */
function ownFrequencies(model: SecondOrderModel, count: number): Measured {
  const { places, frequencies } = flexibleModes(model, count);
  const warnings = [
    'Nothing was measured, so this only shows the sensitivities. Choose measured modes, or give frequencies.',
  ];
  return { isMeasured: false, measured: frequencies, modes: places, warnings };
}

export function measurementsOf(model: SecondOrderModel, options: UpdateOptions, parameters: number): Measured {
  const { test, frequencies } = options;
  if (test) {
    if (frequencies ?? options.modes)
      refuseOption('frequencies', 'Give either measured modes, or frequencies and their modes, not both.');
    const correlation = correlate(model, test, options);
    const { pairs, testFrequencies, warnings } = correlation;
    if (pairs.length === 0)
      refuseOption(
        'test',
        "No measured mode resembles one of the model's. Correlate them first, and check the sensors.",
      );
    return {
      isMeasured: true,
      measured: Float64Array.from(pairs, (pair) => testFrequencies[pair.test]),
      modes: pairs.map((pair) => pair.model),
      correlation,
      warnings,
    };
  }
  if (options.responses)
    refuseOption('test', 'Measured responses need measured modes too, for the sensors and the damping.');
  if (!frequencies) return ownFrequencies(model, parameters);
  const n = model.M.rows;
  const modes = options.modes ?? indices(frequencies.length);
  if (frequencies.length === 0 || frequencies.some((omega) => omega <= 0))
    refuseOption('frequencies', 'frequencies needs one or more values, all positive.');
  if (frequencies.length > n)
    refuseOption('frequencies', `There are more frequencies (${frequencies.length}) than modes (${n}).`);
  if (modes.length !== frequencies.length)
    refuseOption('modes', `modes has ${modes.length} entries, for ${frequencies.length} frequencies.`);
  if (modes.some((k) => k >= n))
    refuseOption('modes', `modes asks for more modes than the ${n} that there are; they count from 0.`);
  if (new Set(modes).size < modes.length) refuseOption('modes', 'modes names one mode twice.');
  const isCrossed = modes.some((a, i) => modes.some((b, j) => a < b && frequencies[i] > frequencies[j]));
  return {
    isMeasured: true,
    measured: frequencies,
    modes,
    warnings: isCrossed ? ['The frequencies do not rise with their modes, so no model can match them all.'] : [],
  };
}
