/**
 * The roots of 1 + kL for k ≥ 0, as continuous branches. Evans, "Control system synthesis by root
 * locus method", 1950. The crossings and the stable gains come from L itself, and do not depend on
 * the gains at which branches are recorded. O(n³) for the crossings and for each interval between
 * them, and O(n²) a step along the branches.
 */
import type { Context } from '../../../base/context';
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import type { DynamicModel } from '../dynamic-model';
import { closedLoopModel, isClosedLoopStable, polesAtGain } from '../loop/closed-loop';
import { allCrossovers } from '../loop/crossovers';
import { openLoop, type OpenLoop } from '../loop/open-loop';
import { BranchFollower, locusScales, type LocusPoint } from './continuation';
import { atAutomaticGains, atGivenGains, hasArrived } from './gains';
import { stableIntervals } from './stable-gains';

export interface RootLocus {
  gains: Float64Array;
  /** [gain][branch]. */
  branches: Complex[][];
  zeros: Complex[];
  /** Of the stability boundary, by rising gain. */
  crossings: { gain: number; frequency: number }[];
  /** Open intervals, each as its two ends. */
  stableGains: number[][];
}

export interface TracedLocus {
  locus: RootLocus;
  /** Where a pole passes through infinity; infinite if none does. */
  singularGain: number;
  /** Automatic gains ran out before every branch had reached its end. */
  isCutShort: boolean;
  /** Branches that pass close to each other may have been swapped. */
  mayBeSwapped: boolean;
}

function trace(loop: OpenLoop, gains: Float64Array | undefined, progress: Context['progress']): TracedLocus {
  const { poles, zeros } = loop.factored();
  const crossings = allCrossovers(loop, 'phase')
    .map(({ frequency, value }) => ({ gain: 1 / complex.abs(value), frequency }))
    .sort((a, b) => a.gain - b.gain);

  const scales = locusScales([...poles, ...zeros], loop.dt);
  const firstGain = gains?.find((gain) => gain > 0);
  const follower = new BranchFollower(loop, scales, firstGain);
  const { singularGain } = follower;
  const bounds = [...crossings.map(({ gain }) => gain), singularGain];
  const lastBound = maximum([0, ...bounds.filter(Number.isFinite)]);
  const isDone = (point: LocusPoint): boolean => point.gain > 1.01 * lastBound && hasArrived(point, zeros, scales);
  const points = gains ? atGivenGains(follower, poles, gains, progress) : atAutomaticGains(follower, isDone, progress);

  return {
    locus: {
      gains: Float64Array.from(points, ({ gain }) => gain),
      branches: points.map((point) => point.poles),
      zeros,
      crossings,
      stableGains: stableIntervals(loop, bounds),
    },
    singularGain,
    isCutShort: !gains && !isDone(follower.current),
    mayBeSwapped: follower.hasGuessed,
  };
}

/** It depends on the model alone, so closing the loop at another gain does not trace it again. */
const automaticLocus = keptWith((model: DynamicModel, progress: Context['progress']) =>
  trace(openLoop(model), undefined, progress),
);

/**
 * At the given `gains`, which must rise and leave the loop well posed; or else until every branch
 * has reached its end.
 */
export function rootLocus(model: DynamicModel, gains: Float64Array | undefined, { progress }: Context): TracedLocus {
  return gains ? trace(openLoop(model), gains, progress) : automaticLocus(model, progress);
}

export interface ClosedAtGain {
  gain: number;
  poles: Complex[];
  isStable: boolean;
  model: StateSpaceModel;
}

export function closeAtGain(loop: OpenLoop, gain: number): ClosedAtGain {
  return {
    gain,
    poles: gain > 0 ? polesAtGain(loop, gain) : loop.factored().poles,
    isStable: isClosedLoopStable(loop, gain),
    model: closedLoopModel(loop, gain),
  };
}
