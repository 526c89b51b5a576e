import * as z from 'zod';
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import { linspace } from '../../../linalg/vector';
import { followModes, type FollowedModes } from '../../../methods/sweep/follow-modes';
import { kindsConvertingTo } from '../../../models/convert';
import { kindsWithParameters, parametersOf, type Model } from '../../../models/model';
import { vector } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf, type Part, type Result } from '../../analysis';
import { ANALYSIS_IDS } from '../../catalogue';
import type { Answered } from '../../digest';
import { answerOf, checkSweep } from './checks';
import { designOptions, designPoints } from './design';
import { presentSweep } from './present';

const options = {
  study: z
    .strictObject({
      analysis: z.enum(ANALYSIS_IDS.filter((id) => id !== 'sweep')),
      options: z.record(z.string(), z.unknown()).default({}),
    })
    .meta({ control: 'study', label: 'Analysis', help: 'What to run at each point.' }),
  ...designOptions,
  figure: z.string().min(1).optional().meta({
    label: 'Figure',
    help: 'One key value of the result, such as Phase margin, or a field, such as naturalFrequencies.2. Leave empty for all key values.',
  }),
  orders: vector().optional().meta({
    label: 'Excitation orders',
    help: 'For modes against a speed in rad/s: draws these multiples of it.',
    advanced: true,
  }),
};
export type SweepOptions = OptionsOf<typeof options>;

export interface Quantity {
  label: string;
  unit?: string;
  /** One a point; null where it has none. */
  values: (number | null)[];
}

export interface SweepFields {
  parameters: string[];
  points: number[][];
  status: ('done' | 'failed' | 'missing')[];
  quantities: Quantity[];
  failures: { point: number; message: string }[];
  /** Points whose result came with a warning or a failed check. */
  doubts: { point: number; message: string }[];
  modes?: FollowedModes;
}

function quantitiesOf(answers: readonly (Answered | undefined)[]): Quantity[] {
  const units = new Map(
    answers.flatMap((answer) => answer?.quantities.map(({ label, unit }) => [label, unit] as const) ?? []),
  );
  const valueOf = (answer: Answered | undefined, label: string): number | null => {
    const value = answer?.quantities.find((quantity) => quantity.label === label)?.value;
    return value === undefined || Number.isNaN(value) ? null : value;
  };
  return [...units].map(([label, unit]) => ({ label, unit, values: answers.map((answer) => valueOf(answer, label)) }));
}

function warningsOf({ points, status, failures, doubts }: SweepFields): string[] {
  const missing = status.filter((state) => state === 'missing').length;
  const told = (list: SweepFields['failures'], what: string): string[] =>
    list.length > 0 ? [`${counted(list.length, 'point')} ${what}. Point ${list[0].point + 1}: ${list[0].message}`] : [];
  return [
    ...(missing > 0 ? [`The sweep is incomplete: ${missing} of ${points.length} points were not run.`] : []),
    ...told(failures, 'failed'),
    ...told(doubts, 'came with a warning'),
  ];
}

function partsOf(model: Model, settings: SweepOptions, random: Random): Part[] {
  const nominal = parametersOf(model);
  const { parameters, points } = designPoints(nominal, settings, random);
  return points.map((point) => ({
    ...settings.study,
    model: {
      ...model,
      parameters: { ...nominal, ...Object.fromEntries(parameters.map((name, j) => [name, point[j]])) },
    },
    figure: settings.figure,
  }));
}

/** Whether the points follow each other along one parameter. */
const isPath = ({ sample, grid }: SweepOptions): boolean => sample.length === 0 && grid.length === 1;

export const analysis = defineAnalysis({
  id: 'sweep',
  title: 'Parameter sweep',
  purpose: "Run any analysis over a grid or a random sample of the model's parameters.",
  question: 'robustness',
  kinds: kindsWithParameters(),
  options,
  help: `Runs one analysis at many values of the model's parameters, on all processor threads, and plots the result's key values.

- A **grid** gives curves against its first parameter. With **Modes** and one parameter it also gives a Campbell diagram, in which each mode is followed by its shape.
- A **random sample** gives histograms: a Monte Carlo study of tolerances. The same seed gives the same points.

A point that fails is marked, and the rest go on. A sweep that you cancel keeps the points that it has. For a cluster, the command line writes the points as study files and collects their results.`,
  references: ['R. Allemang and D. Brown, "A correlation coefficient for modal vector analysis", 1982.'],
  suggest(model) {
    const [parameter, value] = Object.entries(parametersOf(model))[0] ?? [];
    const values = value ? linspace(0.5 * value, 1.5 * value, 11) : linspace(0, 1, 11);
    const isDynamic = kindsConvertingTo(['state-space']).includes(model.kind);
    return {
      study: { analysis: isDynamic ? 'modes' : 'solve-polynomials' },
      grid: parameter ? [{ parameter, values: values.map((x) => Number(x.toPrecision(12))) }] : [],
    };
  },
  plan: (model, settings, { random }) => partsOf(model, settings, random),
  run(model, settings, { random, parts = [] }): Result<SweepFields> {
    const design = designPoints(parametersOf(model), settings, random);
    const answers = design.points.map((_, k) => answerOf(parts[k]));
    const failures = parts.flatMap((digest, point) =>
      digest && 'failure' in digest ? [{ point, message: digest.failure }] : [],
    );
    if (!answers.some(Boolean)) {
      if (failures.length === 0) refuse('cancelled', 'No point of the sweep was run.');
      refuse('no-solution', `Every point of the sweep failed. The first: ${failures[0].message}`, 'options.study');
    }
    const followed = followModes(
      answers.map((answer) => answer?.modes),
      isPath(settings),
    );
    const fields: SweepFields = {
      ...design,
      status: answers.map((answer, k) => (answer ? 'done' : parts[k] ? 'failed' : 'missing')),
      quantities: quantitiesOf(answers),
      failures,
      doubts: answers.flatMap((answer, point) => (answer?.doubt ? [{ point, message: answer.doubt }] : [])),
      modes: followed,
    };
    return { fields, warnings: warningsOf(fields) };
  },
  check: (fields, { model, options: settings, context: { random, parts = [] } }) =>
    checkSweep(fields, partsOf(model, settings, random), parts, isPath(settings)),
  present: ({ fields }, { options: settings }) => presentSweep(fields, settings),
});
