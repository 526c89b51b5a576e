import * as z from 'zod';
import { counted } from '../../../base/format';
import { eigenvalues } from '../../../linalg/eigen';
import { matrixOf, toRows } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { responseOf, strictly } from '../../../methods/dynamics/frequency/response-gap';
import {
  commonSampleTime,
  join,
  joinInSections,
  requireMatch,
  type Connection,
  type Operation,
} from '../../../methods/dynamics/interconnection/connect-models';
import { connectionGap } from '../../../methods/dynamics/interconnection/connection-gap';
import { createPlant } from '../../../methods/dynamics/plant/rational-plant';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { describePole } from '../../../methods/dynamics/roots/describe-pole';
import { findBoundaryPole, instability, isStable, SPLIT_MARGIN } from '../../../methods/dynamics/roots/poles';
import { convertModel, kindsConvertingTo } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import type { System } from '../../../models/system';
import { valueSchema } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type DetailedResult } from '../../analysis';
import { compareBode, type NamedModel } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { checkStability } from '../../shared/stability-check';

const KINDS = ['state-space', 'transfer-function'] as const;
/** Polynomials in z that are further than this from the connection's response give way to states. */
const POLYNOMIAL_LIMIT = 1e-5;

function connectionOf(
  G: FirstOrderModel,
  options: { with: FirstOrderModel; operation: Operation; sign?: number },
): Connection {
  const { with: H, operation, sign = operation === 'feedback' ? -1 : 1 } = options;
  const dt = commonSampleTime(G, H);
  requireMatch(G, H, operation);
  return { G, H, operation, sign, dt };
}

/** A system with the model's poles, even if the model is improper. */
const dynamicsOf = (model: FirstOrderModel): System =>
  balancedForm(model.kind === 'transfer-function' ? { ...model, num: [1] } : model);

/**
 * Feedback leaves a pole on the boundary where a zero cancels it, as that of a velocity does an integrator. A sampled
 * model's numbers are always rounded, so they cannot say whether the cancellation is exact.
 */
function boundaryWarnings(A: Matrix, poles: Complex[], dt: number): string[] {
  const pole = poles.every((other) => instability(other, dt) < SPLIT_MARGIN) && findBoundaryPole(A, poles, dt);
  if (!pole) return [];
  return [
    `The loop leaves ${describePole(pole, dt)} within rounding of the unit circle, so the last digits of the models decide whether it decays. A zero of one model may cancel a pole of the other.`,
  ];
}

interface Details {
  poles: Complex[];
  polynomialsFailed: boolean;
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
    with: valueSchema('model', (value): FirstOrderModel => convertModel(parseModel(value), KINDS)).meta({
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

Nothing is cancelled, so an unstable pole that a zero hides stays in view. Two one-channel transfer functions, improper ones such as a PID law too, give a transfer function. Anything else gives a state-space model with the states of $G$ and then those of $H$. So do sampled transfer functions whose product's coefficients could not hold the response to five digits.`,
  references: ['K. Zhou, J. Doyle and K. Glover, "Robust and Optimal Control", 1996.'],
  suggest(model) {
    const { outputs, inputs } = createPlant(model);
    const num = toRows(matrixOf(inputs, outputs, (i, j) => Number(i === j))).map((row) => row.map((gain) => [gain]));
    return {
      operation: 'feedback',
      with: { kind: 'transfer-function', num: inputs * outputs === 1 ? [1] : num, den: [1] },
    };
  },
  run(G, options): DetailedResult<{ model: FirstOrderModel; stable: boolean }, Details> {
    const connection = connectionOf(G, options);
    const { operation, dt } = connection;
    const usual = join(connection);
    const inSections = joinInSections(connection);
    const { A } = dynamicsOf(inSections ?? usual);
    const poles = eigenvalues(A);
    const polynomialsFailed =
      inSections !== undefined && connectionGap(connection, poles, strictly(responseOf(usual))) > POLYNOMIAL_LIMIT;
    const model = polynomialsFailed ? inSections : usual;
    const stable = isStable(A, poles, dt);
    const warnings = stable ? [] : ['The connected model is not stable.'];
    if (dt && operation === 'feedback' && !stable) warnings.push(...boundaryWarnings(A, poles, dt));
    if (model.kind === 'transfer-function' && model.num.length > model.den.length)
      warnings.push('The connected model is improper: its gain grows without bound with the frequency.');
    return {
      fields: { model, stable },
      warnings,
      derivedModels: [
        {
          name: { series: 'Series connection', parallel: 'Parallel connection', feedback: 'Closed loop' }[operation],
          model,
        },
      ],
      details: { poles, polynomialsFailed },
    };
  },
  check({ model, stable }, { model: G, options }) {
    const connection = connectionOf(G, options);
    const dynamics = dynamicsOf(joinInSections(connection) ?? model);
    return [
      checkAtMost(
        'Same response',
        model.dt === connection.dt ? connectionGap(connection, eigenvalues(dynamics.A), responseOf(model)) : Infinity,
        1e-7,
        "The result differs by this share from the two models' responses combined, across the band of its poles.",
      ),
      checkStability(stable, dynamics),
    ];
  },
  present({ fields: { model, stable }, details }, { model: G, options: { with: H, operation } }) {
    const { poles, polynomialsFailed } = details;
    const form = polynomialsFailed
      ? ' It is given in states of its own, since polynomials in z would lose its response.'
      : '';
    const size = (part: FirstOrderModel): string => `${createPlant(part).outputs} ${createPlant(part).inputs}`;
    const parts: NamedModel[] = [
      { name: 'G', model: G },
      { name: 'H', model: H },
    ].map((part) => ({ ...part, model: { ...part.model, dt: model.dt }, style: 'dashed' }));
    return {
      summary: `The ${operation} connection has ${counted(poles.length, 'pole')} and is ${stable ? 'stable' : 'not stable'}.${form}`,
      values: [
        { label: 'Order', value: poles.length },
        { label: 'Stable', value: stable },
      ],
      figures: [
        compareBode([
          { name: 'Connected', model },
          ...parts.filter((part) => size(part.model as FirstOrderModel) === size(model)),
        ]),
        poleMap([rootSeries('Poles', poles)], model.dt),
      ],
      tables: [],
    };
  },
});
