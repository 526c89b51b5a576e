import * as z from 'zod';
import { counted } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, matrixOf, toRows } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { convertModel, kindsConvertingTo } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import { balanceSystem, standardForm } from '../../../models/system';
import { createPlant } from '../../../numerics/frequency/plant';
import { isStable } from '../../../numerics/poles';
import { valueSchema } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { disagreement, testPoints, transferOf } from '../../shared/agreement';
import { compareBode, type NamedModel } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { commonSampleTime, join, requireMatch, type Operation, type Part } from './join';

const KINDS = ['state-space', 'transfer-function'] as const;
/** What the connection should be, from the two parts' own responses. */
function formula(G: Part, H: Part, operation: Operation, sign: number): (s: Complex) => complexMatrix.Dense {
  const [first, second] = [transferOf(G), transferOf(H)];
  return (s) => {
    const [g, h] = [first(s), complexMatrix.scale(second(s), complex.of(sign))];
    if (operation !== 'feedback')
      return operation === 'series' ? complexMatrix.multiply(h, g) : complexMatrix.add(g, h);
    return factorComplexLU(complexMatrix.subtract(identity(g.rows), complexMatrix.multiply(g, h))).solve(g);
  };
}

export const analysis = defineAnalysis({
  id: 'connect',
  title: 'Connect',
  purpose: 'Join two models in series, in parallel or in a feedback loop.',
  question: 'simplify',
  kinds: KINDS,
  options: {
    operation: z.enum(['series', 'parallel', 'feedback']).meta({
      label: 'Connection',
      help: 'G is this model and H the other.',
      choices: {
        series: 'HG: the output of G drives H.',
        parallel: 'G + H.',
        feedback: 'H feeds the output of G back to its input.',
      },
    }),
    with: valueSchema('model', (value): Part => convertModel(parseModel(value), KINDS)).meta({
      label: 'With',
      help: 'The other model, H.',
      kinds: kindsConvertingTo(KINDS),
    }),
    sign: z
      .number()
      .optional()
      .meta({ label: 'Sign', help: 'A factor on H. Leave empty for -1 in feedback and 1 otherwise.' }),
  },
  help: `With $H$ the other model times the sign, **series** gives $HG$, **parallel** gives $G + H$, and **feedback** gives $(I - GH)^{-1}G$. The sign is $-1$ for feedback unless you change it; in parallel, $-1$ gives the difference of two models.

Nothing is cancelled, so an unstable pole that a zero hides stays in view. Two one-channel transfer functions, improper ones such as a PID law too, give a transfer function. Anything else gives a state-space model with the states of $G$ and then those of $H$.`,
  references: ['K. Zhou, J. Doyle and K. Glover, "Robust and Optimal Control", 1996.'],
  suggest(model) {
    const { outputs, inputs } = createPlant(model);
    const num = toRows(matrixOf(inputs, outputs, (i, j) => Number(i === j))).map((row) => row.map((gain) => [gain]));
    return {
      operation: 'feedback',
      with: { kind: 'transfer-function', num: inputs * outputs === 1 ? [1] : num, den: [1] },
    };
  },
  run(
    G,
    { with: H, operation, sign = operation === 'feedback' ? -1 : 1 },
  ): Result<{ model: Part; stable: boolean }, Complex[]> {
    const dt = commonSampleTime(G, H);
    requireMatch(G, H, operation);
    const model = join(G, H, operation, sign, dt);
    const { A } = balanceSystem(standardForm(model.kind === 'transfer-function' ? { ...model, num: [1] } : model));
    const poles = eigenvalues(A);
    const stable = isStable(A, poles, dt);
    const warnings = stable ? [] : ['The connected model is not stable.'];
    if (model.kind === 'transfer-function' && model.num.length > model.den.length)
      warnings.push('The connected model is improper: its gain grows without bound with the frequency.');
    const gap = disagreement(testPoints(poles, dt), transferOf(model), formula(G, H, operation, sign));
    return {
      fields: { model, stable },
      checks: [
        checkAtMost(
          'Same response',
          gap,
          1e-7,
          "The result differs by this share from the two models' responses combined at four test points.",
        ),
      ],
      warnings,
      derivedModels: [
        {
          name: { series: 'Series connection', parallel: 'Parallel connection', feedback: 'Closed loop' }[operation],
          model,
        },
      ],
      details: poles,
    };
  },
  present({ fields: { model, stable }, details }, { model: G, options: { with: H, operation } }) {
    const size = (part: Part): string => `${createPlant(part).outputs} ${createPlant(part).inputs}`;
    const parts: NamedModel[] = [
      { name: 'G', model: G },
      { name: 'H', model: H },
    ].map((part) => ({ ...part, model: { ...part.model, dt: model.dt }, style: 'dashed' }));
    return {
      summary: `The ${operation} connection has ${counted(details!.length, 'pole')} and is ${stable ? 'stable' : 'not stable'}.`,
      values: [
        { label: 'Order', value: details!.length },
        { label: 'Stable', value: stable },
      ],
      figures: [
        compareBode([
          { name: 'Connected', model },
          ...parts.filter((part) => size(part.model as Part) === size(model)),
        ]),
        poleMap([rootSeries('Poles', details!)], model.dt),
      ],
      tables: [],
    };
  },
});
