/**
 * The stability margins of a proper loop L under negative unit feedback. Åström and Murray,
 * "Feedback Systems", 2008. Crossovers are located to rounding, and the modulus margin to the eight
 * digits of the peak gain. O(n³).
 */
import * as complex from '../../../linalg/complex';
import { indexOfMinimum } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { peakGain } from '../norms/peak-gain';
import { DEGREES } from '../plant/phase';
import { isClosedLoopStable, isWellPosed, sensitivity } from './closed-loop';
import type { Crossover } from './crossover-search';
import { allCrossovers } from './crossovers';
import type { OpenLoop } from './open-loop';

export interface Margins {
  /** Phase margins are in degrees, in (-180, 180]; delay margins in seconds. */
  gainCrossovers: { frequency: number; phaseMargin: number; delayMargin: number }[];
  /** Gain margins are ratios. */
  phaseCrossovers: { frequency: number; gainMargin: number }[];
  /** The critical ones of those; infinite without a crossover. */
  phaseMargin: number;
  gainMargin: number;
  /** The least |1 + L|, and where it is met. */
  modulusMargin: number;
  modulusFrequency: number;
  closedLoopStable: boolean;
}

/** How far a margin is from making the loop critical. */
export const MARGIN_SIZES = {
  phase: (degrees: number): number => Math.abs(degrees),
  gain: (ratio: number): number => Math.abs(Math.log(ratio)),
};

function criticalMargin(margins: number[], size: (margin: number) => number): number {
  return margins[indexOfMinimum(margins.map(size))] ?? Infinity;
}

function marginsAtUnitGain({ frequency, value }: Crossover): Margins['gainCrossovers'][number] {
  const angle = complex.angle(complex.scale(value, -1));
  const lag = angle < 0 ? angle + 2 * Math.PI : angle;
  return { frequency, phaseMargin: DEGREES * angle, delayMargin: lag / frequency };
}

/** The least |1 + L| is one over the peak of the sensitivity 1/(1 + L). */
function nearestApproach(system: System): Pick<Margins, 'modulusMargin' | 'modulusFrequency'> {
  if (!isWellPosed(system, 1)) return { modulusMargin: 0, modulusFrequency: Infinity };
  const { gain, frequency } = peakGain(balanceSystem(sensitivity(system)));
  return { modulusMargin: 1 / gain, modulusFrequency: frequency };
}

export function stabilityMargins(loop: OpenLoop): Margins {
  const gainCrossovers = allCrossovers(loop, 'gain').map(marginsAtUnitGain);
  const phaseCrossovers = allCrossovers(loop, 'phase').map(({ frequency, value }) => ({
    frequency,
    gainMargin: 1 / complex.abs(value),
  }));
  const phaseMargins = gainCrossovers.map(({ phaseMargin }) => phaseMargin);
  const gainMargins = phaseCrossovers.map(({ gainMargin }) => gainMargin);
  return {
    gainCrossovers,
    phaseCrossovers,
    phaseMargin: criticalMargin(phaseMargins, MARGIN_SIZES.phase),
    gainMargin: criticalMargin(gainMargins, MARGIN_SIZES.gain),
    ...nearestApproach(loop.system),
    closedLoopStable: isClosedLoopStable(loop, 1),
  };
}
