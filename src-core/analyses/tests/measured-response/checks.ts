/** The evidence for the peaks of measured responses. */
import { maximum, minimum } from '../../../linalg/vector';
import { peakEvidence } from '../../../methods/identification/response-peaks';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { checkAtMost, type Check } from '../../analysis';
import type { MeasuredResponseFields } from './results';

/**
 * Fewer points than this across a peak's half-power band can miss its top by more than about 0.5
 * dB.
 */
const MIN_POINTS_IN_PEAK = 3;
/** Well above the rounding of a sum of two squares. */
const MAX_DEFECT = 1e-12;

function checkResolution(fewestPoints: number): Check {
  const passed = fewestPoints >= MIN_POINTS_IN_PEAK;
  const advice = passed ? '' : ' The true peak may be higher; measure with a finer step to judge damping.';
  return {
    name: 'Points across a peak',
    value: fewestPoints,
    limit: MIN_POINTS_IN_PEAK,
    verdict: passed ? 'pass' : 'warn',
    sentence: `The fewest points within the half-power band of a channel's highest peak.${advice}`,
  };
}

export function checkPeaks(fields: MeasuredResponseFields, model: MeasuredResponseModel): Check[] {
  const channels = peakEvidence(fields, model);
  const peaks = checkAtMost(
    'Peaks',
    maximum(channels.map(({ defect }) => defect)),
    MAX_DEFECT,
    "How far a stated peak's power is from that measured at its frequency, or below that at another.",
  );
  const pointCounts = channels.flatMap(({ halfPowerPoints }) => halfPowerPoints ?? []);
  return pointCounts.length > 0 ? [checkResolution(minimum(pointCounts)), peaks] : [peaks];
}
