import type { Context } from '../../../base/context';
import { formatNumber } from '../../../base/format';
import { DYNAMIC_KINDS, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { openLoop } from '../../../methods/dynamics/loop/open-loop';
import { closeAtGain, rootLocus, type TracedLocus } from '../../../methods/dynamics/root-locus/root-locus';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkLocus } from './checks';
import { options, validate, type RootLocusOptions } from './options';
import { presentLocus } from './present';
import { results, type LocusDetails, type LocusFields } from './results';

function locusWarnings({ locus, isCutShort, mayBeSwapped }: TracedLocus): string[] {
  const warnings: string[] = [];
  if (isCutShort) {
    const lastGain = formatNumber(locus.gains.at(-1)!);
    warnings.push(`The branches were followed only up to the gain ${lastGain}, before all had reached their ends.`);
  }
  if (mayBeSwapped) {
    warnings.push(
      'So many branches pass close to each other that some may have been swapped there. ' +
        'The poles at each gain, the crossings and the stable gains are not affected.',
    );
  }
  return warnings;
}

function run(
  model: DynamicModel,
  settings: RootLocusOptions,
  context: Context,
): DetailedResult<LocusFields, LocusDetails> {
  const loop = openLoop(model);
  validate(loop, settings);
  const closed = settings.closeAt === undefined ? undefined : closeAtGain(loop, settings.closeAt);
  const traced = rootLocus(model, settings.gains, context);
  return {
    fields: { ...traced.locus },
    warnings: locusWarnings(traced),
    derivedModels: closed ? [{ name: `Closed loop at gain ${formatNumber(closed.gain)}`, model: closed.model }] : [],
    details: { openLoopPoles: loop.factored().poles, singularGain: traced.singularGain, dt: loop.dt, closed },
  };
}

export const analysis = defineAnalysis({
  id: 'root-locus',
  title: 'Root locus',
  purpose: 'How the closed-loop poles move as the gain rises, and which gains are stable.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  keywords: ['rlocus', 'Evans', 'closed-loop poles', 'loop gain', 'critical gain', 'proportional control'],
  options,
  results,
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
  run,
  check: (fields, { model }) => checkLocus(fields, openLoop(model)),
  present: ({ fields, details }) => presentLocus(fields, details),
});
