/**
 * Joins two models. Nothing is cancelled. Two transfer functions with one channel give a transfer
 * function, unless they are sampled and its coefficients would lose the response; anything else
 * gives a state-space model. Refuses an algebraic loop that has no solution. O(n³).
 */
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex } from '../../../linalg/types';
import type { SignalLabels } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { standardForm, toModel, type System } from '../../../models/system';
import { fractions, type Fraction } from '../../../models/transfer-function';
import { addPolynomials, multiplyPolynomials } from '../../../numerics/polynomial';
import type { FirstOrderModel } from '../dynamic-model';
import { strictResponseOf } from '../frequency/response-gap';
import { balancedForm } from '../realization/balanced-form';
import { workingForm } from '../realization/sections';
import type { Connection } from './connection';
import { connectionGap } from './connection-gap';
import { feedback, LOOP_TOLERANCE, parallel, refuseAlgebraicLoop, series, withGain } from './interconnect';

export interface Connected {
  model: FirstOrderModel;
  /** A balanced system with the model's poles, even if the model is improper. */
  dynamics: System;
  poles: Complex[];
  /** Polynomials in z, or their companion forms, had to give way to better states. */
  polynomialsFailed: boolean;
}

/** Polynomials in z that are further than this from the connection's response give way to states. */
const POLYNOMIAL_LIMIT = 1e-5;

/** None for a state-space model. */
const fractionsOf = (model: FirstOrderModel): Fraction[] =>
  model.kind === 'transfer-function' ? fractions(model).flat() : [];

function joinFractions(g: Fraction, h: Fraction, { operation, sign }: Connection): Fraction {
  const times = multiplyPolynomials;
  const top = times(g.num, times(h.num, [sign]));
  const bottom = times(g.den, h.den);
  if (operation === 'series') return { num: top, den: bottom };
  if (operation === 'parallel')
    return { num: addPolynomials(times(g.num, h.den), times(h.num, g.den), sign), den: bottom };
  const loopFeedthrough = top.length === bottom.length ? top[0] / bottom[0] : 0;
  if (Math.abs(1 - loopFeedthrough) <= LOOP_TOLERANCE) refuseAlgebraicLoop();
  return { num: times(g.num, h.den), den: addPolynomials(bottom, top, -1) };
}

function labelsOf({ G, H, operation }: Connection): SignalLabels {
  const { outputNames, outputUnits } = operation === 'series' ? H : G;
  return { inputNames: G.inputNames, inputUnits: G.inputUnits, outputNames, outputUnits };
}

function joinStates(connection: Connection, realize: (part: FirstOrderModel) => System): StateSpaceModel {
  const { G, H, operation, sign, dt } = connection;
  const joined = { series, parallel, feedback }[operation](realize(G), withGain(realize(H), sign));
  return toModel({ ...joined, dt }, labelsOf(connection));
}

/** As fractions if both are single ones, and otherwise in the states of the two standard forms. */
function joinAsGiven(connection: Connection): FirstOrderModel {
  const g = fractionsOf(connection.G);
  const h = fractionsOf(connection.H);
  if (g.length !== 1 || h.length !== 1) return joinStates(connection, standardForm);
  const fraction = joinFractions(g[0], h[0], connection);
  return { kind: 'transfer-function', ...fraction, dt: connection.dt, ...labelsOf(connection) };
}

/**
 * The connection without polynomials in z or their companion forms; undefined if it has none, or
 * cannot have states.
 */
function joinInSections(connection: Connection): StateSpaceModel | undefined {
  const entries = [...fractionsOf(connection.G), ...fractionsOf(connection.H)];
  const isImproper = entries.some(({ num, den }) => num.length > den.length);
  if (!connection.dt || entries.length === 0 || isImproper) return undefined;
  return joinStates(connection, (part) => workingForm(part).system);
}

const dynamicsOf = (model: FirstOrderModel): System =>
  balancedForm(model.kind === 'transfer-function' ? { ...model, num: [1] } : model);

/** A balanced system with the poles of `joined`, in the states that hold them best. */
export function connectedDynamics(connection: Connection, joined: FirstOrderModel): System {
  return dynamicsOf(joinInSections(connection) ?? joined);
}

export function connectModels(connection: Connection): Connected {
  const asGiven = joinAsGiven(connection);
  const inSections = joinInSections(connection);
  const dynamics = dynamicsOf(inSections ?? asGiven);
  const poles = eigenvalues(dynamics.A);
  const polynomialsFailed =
    inSections !== undefined && connectionGap(connection, poles, strictResponseOf(asGiven)) > POLYNOMIAL_LIMIT;
  return { model: polynomialsFailed ? inSections : asGiven, dynamics, poles, polynomialsFailed };
}
