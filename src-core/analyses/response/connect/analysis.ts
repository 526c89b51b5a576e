import * as z from 'zod';
import { refuseOption } from '../../../errors';
import { counted } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, matrixOf, toRows } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { convertModel, kindsConvertingTo } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { balanceSystem, requireSignals, standardForm, toModel } from '../../../models/system';
import { fractions, type Fraction, type TransferFunctionModel } from '../../../models/transfer-function';
import { createPlant } from '../../../numerics/frequency/plant';
import {
  feedback,
  LOOP_TOLERANCE,
  parallel,
  refuseAlgebraicLoop,
  scaled,
  series,
} from '../../../numerics/interconnect';
import { isStable } from '../../../numerics/poles';
import { addPolynomials, multiplyPolynomials as times } from '../../../numerics/polynomial';
import { valueSchema } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { disagreement, testPoints, transferOf } from '../../shared/agreement';
import { compareBode, type NamedModel } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';

const KINDS = ['state-space', 'transfer-function'] as const;
type Part = StateSpaceModel | TransferFunctionModel;
type Operation = 'series' | 'parallel' | 'feedback';

const isConstant = (model: Part): boolean =>
  model.kind === 'transfer-function' &&
  fractions(model)
    .flat()
    .every(({ num, den }) => num.length === 1 && den.length === 1);

function commonSampleTime(G: Part, H: Part): number | undefined {
  const [a, b] = [G.dt ?? 0, H.dt ?? 0];
  if (Math.abs(a - b) <= 1e-12 * a || (!a && isConstant(G)) || (!b && isConstant(H))) return a || b || undefined;
  const words = (dt: number): string => (dt ? `sampled at ${dt} s` : 'continuous');
  refuseOption(
    'with',
    `The models have unlike sample times: this one is ${words(a)}, and the other ${words(b)}. Discretize them alike first.`,
  );
}

function requireMatch(G: Part, H: Part, operation: Operation): void {
  const [g, h] = [createPlant(G), createPlant(H)];
  requireSignals(g.outputs, g.inputs);
  const [inputs, outputs] = {
    series: [g.outputs, h.outputs || 1],
    parallel: [g.inputs, g.outputs],
    feedback: [g.outputs, g.inputs],
  }[operation];
  if (h.inputs === inputs && h.outputs === outputs) return;
  refuseOption(
    'with',
    `The sizes do not match: in ${operation} the other model needs ${counted(inputs, 'input')} and ${counted(outputs, 'output')}, but it has ${h.inputs} and ${h.outputs}.`,
  );
}

function joinFractions(g: Fraction, h: Fraction, operation: Operation, sign: number): Fraction {
  const [top, bottom] = [times(g.num, times(h.num, [sign])), times(g.den, h.den)];
  if (operation === 'series') return { num: top, den: bottom };
  if (operation === 'parallel')
    return { num: addPolynomials(times(g.num, h.den), times(h.num, g.den), sign), den: bottom };
  if (top.length === bottom.length && Math.abs(1 - top[0] / bottom[0]) <= LOOP_TOLERANCE) refuseAlgebraicLoop();
  return { num: times(g.num, h.den), den: addPolynomials(bottom, top, -1) };
}

function join(G: Part, H: Part, operation: Operation, sign: number, dt?: number): Part {
  const { outputNames, outputUnits } = operation === 'series' ? H : G;
  const labels = { inputNames: G.inputNames, inputUnits: G.inputUnits, outputNames, outputUnits };
  const [g, h] = [G, H].map((part) => (part.kind === 'transfer-function' ? fractions(part).flat() : []));
  if (g.length === 1 && h.length === 1)
    return { kind: 'transfer-function', ...joinFractions(g[0], h[0], operation, sign), dt, ...labels };
  return toModel(
    { ...{ series, parallel, feedback }[operation](standardForm(G), scaled(standardForm(H), sign)), dt },
    labels,
  );
}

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
