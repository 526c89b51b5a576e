import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { DYNAMIC_KINDS } from '../../../methods/dynamics/dynamic-model';
import { closedLoopModel, isClosedLoopStable, polesAtGain } from '../../../methods/dynamics/loop/closed-loop';
import { phaseCrossovers } from '../../../methods/dynamics/loop/crossovers';
import { createLoop, type Loop } from '../../../methods/dynamics/loop/open-loop';
import { Follower, scalesOf, type Station } from '../../../methods/dynamics/root-locus/continuation';
import {
  atAutomaticGains,
  atGivenGains,
  hasArrived,
  requireWellPosed,
  validateGains,
} from '../../../methods/dynamics/root-locus/gains';
import { stableIntervals } from '../../../methods/dynamics/root-locus/stable-gains';
import type { StateSpaceModel } from '../../../models/state-space';
import { vector } from '../../../values/schemas';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkLocus } from './checks';
import { presentLocus } from './present';

export interface LocusFields {
  gains: Float64Array;
  branches: Complex[][];
  zeros: Complex[];
  crossings: { gain: number; frequency: number }[];
  stableGains: [number, number][];
}

export interface LocusDetails {
  openLoop: Complex[];
  singularGain: number;
  dt?: number;
  /** At `closeAt`. */
  closed?: { gain: number; poles: Complex[]; isStable: boolean; model: StateSpaceModel };
}

function closedAt(loop: Loop, gain: number): LocusDetails['closed'] {
  requireWellPosed(loop.system, gain, 'closeAt');
  if (gain === 0 && loop.isImproper)
    refuseOption('closeAt', 'A loop with more zeros than poles has no states at the gain 0. Give a positive gain.');
  return {
    gain,
    poles: gain > 0 ? polesAtGain(loop, gain) : loop.factored().poles,
    isStable: isClosedLoopStable(loop, gain),
    model: closedLoopModel(loop, gain),
  };
}

export const analysis = defineAnalysis({
  id: 'root-locus',
  title: 'Root locus',
  purpose: 'How the closed-loop poles move as the gain rises, and which gains are stable.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  options: {
    gains: vector()
      .optional()
      .meta({ label: 'Gains', help: 'Rising from 0. Leave empty to follow every branch to its end.' }),
    closeAt: z
      .number()
      .nonnegative()
      .optional()
      .meta({ label: 'Close the loop at', help: 'A gain at which to make the closed loop, as a model of its own.' }),
  },
  handles: [
    {
      gesture: 'pick-on-curve',
      figures: ['root-locus', 'sampled-root-locus'],
      sets: 'closeAt',
      hint: 'Click a branch to close the loop at its gain.',
    },
  ],
  help: `The model is the open loop $L$, with one input and one output. The branches are the roots of $1 + kL = 0$ for $k \\ge 0$: they start at the poles of $L$, and end at its zeros or leave for infinity. If $L$ has more zeros than poles, the further branches come in from infinity.

The crossings of the stability boundary and the stable gains come from $L$ itself, so they are exact whatever gains you ask for. Between given gains the branches are followed in smaller hidden steps, so they are not swapped where they pass close to each other.`,
  references: ['W. Evans, "Control system synthesis by root locus method", 1950.'],
  run(model, { gains, closeAt }, { progress }): DetailedResult<LocusFields, LocusDetails> {
    const loop = createLoop(model);
    const { dt } = loop;
    const closed = closeAt === undefined ? undefined : closedAt(loop, closeAt);
    if (gains) validateGains(loop.system, gains);
    const { poles: openLoop, zeros } = loop.factored();
    const crossings = phaseCrossovers(loop)
      .map(({ frequency, value }) => ({ gain: 1 / complex.abs(value), frequency }))
      .sort((a, b) => a.gain - b.gain);
    const scales = scalesOf([...openLoop, ...zeros], dt);
    const follower = new Follower(
      loop,
      scales,
      gains?.find((gain) => gain > 0),
    );
    const { singularGain } = follower;
    const bounds = [...crossings.map(({ gain }) => gain), singularGain];
    const lastBound = maximum([0, ...bounds.filter(Number.isFinite)]);
    const isDone = (station: Station): boolean => station.gain > 1.01 * lastBound && hasArrived(station, zeros, scales);
    const stations = gains
      ? atGivenGains(follower, openLoop, gains, progress)
      : atAutomaticGains(follower, isDone, scales, progress);
    const warnings: string[] = [];
    if (!gains && !isDone(follower.current)) {
      warnings.push(
        `The branches were followed only up to the gain ${formatNumber(follower.current.gain)}, before all had reached their ends.`,
      );
    }
    if (follower.hasGuessed) {
      warnings.push(
        'So many branches pass close to each other that some may have been swapped there. The poles at each gain, the crossings and the stable gains are not affected.',
      );
    }
    return {
      fields: {
        gains: Float64Array.from(stations, ({ gain }) => gain),
        branches: stations.map(({ poles }) => poles),
        zeros,
        crossings,
        stableGains: stableIntervals(loop, bounds),
      },
      warnings,
      derivedModels: closed ? [{ name: `Closed loop at gain ${formatNumber(closed.gain)}`, model: closed.model }] : [],
      details: { openLoop, singularGain, dt, closed },
    };
  },
  check: (fields, { model }) => checkLocus(fields, createLoop(model)),
  present: ({ fields, details }) => presentLocus(fields, details),
});
