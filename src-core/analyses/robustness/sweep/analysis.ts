import type { Random } from '../../../base/random';
import { linspace } from '../../../linalg/vector';
import { isPath, samplePoints } from '../../../methods/sweep/sample-points';
import { kindsConvertingTo } from '../../../models/convert';
import { kindsWithParameters, parametersOf, type Model } from '../../../models/model';
import { defineAnalysis, type Analysis, type Part } from '../../analysis';
import { checkSweep } from './checks';
import { gatherPoints, warningsOf } from './gather';
import { sweepOptions, type SweepOptions } from './options';
import { presentSweep } from './present';
import { results } from './results';

function partsOf(model: Model, options: SweepOptions, random: Random): Part[] {
  const nominal = parametersOf(model);
  const { parameters, points } = samplePoints(nominal, options, random);
  return points.map((point) => {
    const varied = Object.fromEntries(parameters.map((name, j) => [name, point[j]]));
    return { ...options.study, model: { ...model, parameters: { ...nominal, ...varied } }, figure: options.figure };
  });
}

/** @param analyses The ids of those that can be swept. The catalogue hands them in, since it lists the sweep too. */
export const sweepOver = (analyses: readonly string[]): Analysis =>
  defineAnalysis({
    id: 'sweep',
    title: 'Parameter sweep',
    purpose: "Run any analysis over a grid or a random sample of the model's parameters.",
    question: 'robustness',
    kinds: kindsWithParameters(),
    keywords: ['Campbell diagram', 'Monte Carlo', 'tolerance', 'critical speed', 'sensitivity', 'parametric study'],
    options: sweepOptions(analyses),
    results,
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
    plan: (model, options, { random }) => partsOf(model, options, random),
    run(model, options, { random, parts = [] }) {
      const fields = gatherPoints(samplePoints(parametersOf(model), options, random), parts, isPath(options));
      return { fields, warnings: warningsOf(fields) };
    },
    check: (fields, { model, options, context: { random, parts = [] } }) =>
      checkSweep(fields, partsOf(model, options, random), parts, isPath(options)),
    present: ({ fields }, { options }) => presentSweep(fields, options),
  });
