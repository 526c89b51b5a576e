/** Two models joined as fractions or in state space, and the conditions for that. */
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { SignalLabels } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireSignals, standardForm, toModel, type System } from '../../../models/system';
import { fractions, type Fraction } from '../../../models/transfer-function';
import { addPolynomials, multiplyPolynomials as times } from '../../../numerics/polynomial';
import type { FirstOrderModel } from '../dynamic-model';
import { createPlant } from '../plant/rational-plant';
import { workingForm } from '../realization/sections';
import { feedback, LOOP_TOLERANCE, parallel, refuseAlgebraicLoop, scaled, series } from './interconnect';

export type Operation = 'series' | 'parallel' | 'feedback';

export interface Connection {
  G: FirstOrderModel;
  H: FirstOrderModel;
  operation: Operation;
  /** A factor on H. */
  sign: number;
  dt?: number;
}

const isConstant = (model: FirstOrderModel): boolean =>
  model.kind === 'transfer-function' &&
  fractions(model)
    .flat()
    .every(({ num, den }) => num.length === 1 && den.length === 1);

export function commonSampleTime(G: FirstOrderModel, H: FirstOrderModel): number | undefined {
  const a = G.dt ?? 0;
  const b = H.dt ?? 0;
  if (Math.abs(a - b) <= 1e-12 * a || (!a && isConstant(G)) || (!b && isConstant(H))) return a || b || undefined;
  const words = (dt: number): string => (dt ? `sampled at ${dt} s` : 'continuous');
  refuseOption(
    'with',
    `The models have unlike sample times: this one is ${words(a)}, and the other ${words(b)}. Discretize them alike first.`,
  );
}

export function requireMatch(G: FirstOrderModel, H: FirstOrderModel, operation: Operation): void {
  const g = createPlant(G);
  const h = createPlant(H);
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
  const top = times(g.num, times(h.num, [sign]));
  const bottom = times(g.den, h.den);
  if (operation === 'series') return { num: top, den: bottom };
  if (operation === 'parallel')
    return { num: addPolynomials(times(g.num, h.den), times(h.num, g.den), sign), den: bottom };
  if (top.length === bottom.length && Math.abs(1 - top[0] / bottom[0]) <= LOOP_TOLERANCE) refuseAlgebraicLoop();
  return { num: times(g.num, h.den), den: addPolynomials(bottom, top, -1) };
}

function labelsOf({ G, H, operation }: Connection): SignalLabels {
  const { outputNames, outputUnits } = operation === 'series' ? H : G;
  return { inputNames: G.inputNames, inputUnits: G.inputUnits, outputNames, outputUnits };
}

function joinStates(connection: Connection, realize: (part: FirstOrderModel) => System): StateSpaceModel {
  const { G, H, operation, sign, dt } = connection;
  const joined = { series, parallel, feedback }[operation](realize(G), scaled(realize(H), sign));
  return toModel({ ...joined, dt }, labelsOf(connection));
}

export function join(connection: Connection): FirstOrderModel {
  const { G, H, operation, sign, dt } = connection;
  const [g, h] = [G, H].map((part) => (part.kind === 'transfer-function' ? fractions(part).flat() : []));
  if (g.length !== 1 || h.length !== 1) return joinStates(connection, standardForm);
  return { kind: 'transfer-function', ...joinFractions(g[0], h[0], operation, sign), dt, ...labelsOf(connection) };
}

/** The connection without polynomials in z or their companion forms; undefined if it has none, or cannot have states. */
export function joinInSections(connection: Connection): StateSpaceModel | undefined {
  const entries = [connection.G, connection.H].flatMap((part) =>
    part.kind === 'transfer-function' ? fractions(part).flat() : [],
  );
  if (!connection.dt || entries.length === 0 || entries.some(({ num, den }) => num.length > den.length))
    return undefined;
  return joinStates(connection, (part) => workingForm(part).system);
}
