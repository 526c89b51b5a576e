import * as z from 'zod';
import { formatNumber } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import { frobeniusNorm, oneNorm } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';
import { DYNAMIC_KINDS } from '../../../numerics/frequency/plant';
import { pointAt } from '../../../numerics/poles';
import { vector } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { closedLoop, closedLoopPoles, isClosedLoopStable, isWellPosed } from '../margins/closed-loop';
import { createLoop, phaseCrossovers } from '../margins/crossovers';
import { Follower, reach, scalesOf, type Station } from './follow';
import { atAutomaticGains, atGivenGains, hasArrived, requireWellPosed } from './gains';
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

function stableIntervals(system: System, bounds: number[], typicalGain: number): [number, number][] {
  const edges = [0, ...bounds.filter(Number.isFinite).sort((a, b) => a - b), Infinity].filter(
    (gain, k, all) => k === 0 || gain > all[k - 1] * (1 + 1e-9),
  );
  const intervals = edges.slice(1).map((to, k): [number, number] => [edges[k], to]);
  const inside = ([from, to]: [number, number]): number =>
    to === Infinity ? 2 * from || typicalGain : from === 0 ? to / 2 : Math.sqrt(from * to);
  return intervals.filter((interval) => isClosedLoopStable(system, inside(interval)));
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
  help: `The model is the open loop $L$, with one input and one output. The branches are the roots of $1 + kL = 0$ for $k \\ge 0$: they start at the poles of $L$, and end at its zeros or leave for infinity.

The crossings of the stability boundary and the stable gains come from $L$ itself, so they are exact whatever gains you ask for. Between given gains the branches are followed in smaller hidden steps, so they are not swapped where they pass close to each other.`,
  references: ['W. Evans, "Control system synthesis by root locus method", 1950.'],
  run(model, { gains, closeAt }, { progress }): Result<LocusFields, LocusDetails> {
    const loop = createLoop(model);
    const { system } = loop;
    const { A, B, C, dt } = system;
    if (closeAt !== undefined) requireWellPosed(system, closeAt, 'closeAt');
    const [{ poles: openLoop, zeros }] = loop.plant.roots();
    const crossings = phaseCrossovers(loop)
      .map(({ frequency, value }) => ({ gain: 1 / complex.abs(value), frequency }))
      .sort((a, b) => a.gain - b.gain);
    const scales = scalesOf([...openLoop, ...zeros], dt);
    const coupling = frobeniusNorm(B) * frobeniusNorm(C);
    const typicalGain = coupling > 0 ? (oneNorm(A) || 1) / coupling : 1;
    const follower = new Follower(system, scales, 1e-3 * typicalGain);
    const { singularGain } = follower;
    const bounds = [...crossings.map(({ gain }) => gain), singularGain];
    const lastBound = maximum([0, ...bounds.filter(Number.isFinite)]);
    const isDone = (station: Station): boolean => station.gain > 1.01 * lastBound && hasArrived(station, zeros, scales);
    const stations = gains
      ? atGivenGains(follower, system, gains, progress)
      : atAutomaticGains(follower, isDone, scales, progress);
    const misses = crossings
      .filter(({ gain }) => isWellPosed(system, gain))
      .map(({ gain, frequency }) => {
        const s = pointAt(frequency, dt);
        return minimum(closedLoopPoles(system, gain).map((pole) => complex.distance(pole, s))) / reach(s, scales);
      });
    const closed =
      closeAt === undefined
        ? undefined
        : {
            gain: closeAt,
            poles: closedLoopPoles(system, closeAt),
            isStable: isClosedLoopStable(system, closeAt),
            model: toModel(closedLoop(system, closeAt), model),
          };
    return {
      fields: {
        gains: Float64Array.from(stations, ({ gain }) => gain),
        branches: stations.map(({ poles }) => poles),
        zeros,
        crossings,
        stableGains: stableIntervals(system, bounds, typicalGain),
      },
      checks: [
        checkAtMost(
          'Crossings',
          maximum([0, ...misses.filter(Number.isFinite)]),
          1e-6,
          'At each crossing gain, how far the nearest closed-loop pole is from the stated point of the boundary, relatively.',
        ),
      ],
      warnings:
        gains || isDone(follower.current)
          ? []
          : [
              `The branches were followed only up to the gain ${formatNumber(follower.current.gain)}, before all had reached their ends.`,
            ],
      derivedModels: closed ? [{ name: `Closed loop at gain ${formatNumber(closed.gain)}`, model: closed.model }] : [],
      details: { openLoop, singularGain, dt, closed },
    };
  },
  present: ({ fields, details }) => presentLocus(fields, details!),
});
