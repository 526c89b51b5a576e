/** Evidence that a list of modes lacks none, and that its poles are more than rounding. */
import { formatFrequency } from '../../../base/format';
import { LARGE_ORDER } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import { logDeterminant } from '../../../linalg/determinant';
import { identity, scale } from '../../../linalg/matrix';
import { mapEntries } from '../../../linalg/operations';
import { toDense } from '../../../linalg/sparse/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { probePoints } from '../../../methods/dynamics/frequency/probes';
import { denseModes, rowsOf } from '../../../methods/dynamics/modes/dense';
import { stateMatrixOf } from '../../../methods/dynamics/modes/first-order';
import { countBelow, type Census } from '../../../methods/dynamics/modes/mode-set';
import { coefficientsOf } from '../../../methods/dynamics/modes/multiple-poles';
import { logProduct } from '../../../methods/dynamics/roots/factored';
import { fractions } from '../../../models/transfer-function';
import { matrixPolynomialAt } from '../../../numerics/null-vector';
import { rootUncertainties } from '../../../numerics/roots/polynomial-roots';
import { checkAtMost, type Check } from '../../analysis';
import type { ModesFields } from './analysis';

/** Up to this order a model is solved at every probe, and a second time for its sensitivity. */
const SMALL_ORDER = 60;

const withConjugates = (poles: readonly Complex[]): Complex[] =>
  poles.flatMap((pole) => (pole.im > 0 ? [pole, complex.conjugate(pole)] : [pole]));

function checkCensus({ squaredFrequency, count }: Census, poles: Complex[]): Check {
  const found = countBelow(poles, squaredFrequency);
  const level =
    squaredFrequency > 0
      ? `below ${formatFrequency(Math.sqrt(squaredFrequency))}, just under the last one`
      : 'below the last one';
  return checkAtMost(
    'Missed modes',
    Math.abs(count - found),
    0,
    `The negative pivots of K - ω²M count ${count} modes ${level}, and ${found} were found there.`,
    'The list may be incomplete: ask for more modes, or use the method dense.',
  );
}

function denseCoefficients(model: DynamicModel): Matrix[] {
  if (model.kind !== 'transfer-function') return coefficientsOf(model).map(toDense);
  const A = stateMatrixOf(model);
  return [scale(A, -1), identity(A.rows)];
}

/** det P(s) must be a constant times Π(s - pole), in which a rigid-body mode counts once or twice. */
function checkDeterminant(model: DynamicModel, { poles, rigidBodyModes = 0 }: ModesFields, dt?: number): Check {
  const coefficients = denseCoefficients(model);
  const all = probePoints(poles, dt, dt ? Infinity : 100);
  const points = coefficients[0].rows <= SMALL_ORDER ? all : [all[all.length >> 1], all.at(-1)!];
  const quotients = points.map((s) =>
    complex.subtract(logDeterminant(matrixPolynomialAt(coefficients, s)), logProduct(s, withConjugates(poles))),
  );
  const spread = (doubled: number): number => {
    const logs = quotients.map((quotient, k) =>
      complex.subtract(quotient, complex.scale(complex.log(points[k]), doubled)),
    );
    return maximum(logs.map((log) => complex.distance(complex.exp(complex.subtract(log, logs[0])), complex.of(1))));
  };
  return checkAtMost(
    'Missed modes',
    minimum(indices(Math.max(0, rigidBodyModes) + 1).map(spread)),
    1e-2,
    "The model's determinant, divided by the product over the listed poles, varies by this share across their band. A missing mode would show as about 1.",
    'A mode is missing or inaccurate; check the units of the model.',
  );
}

/** None for a few modes of a model that is not undamped and symmetric, for which no count exists. */
export function checkCompleteness(model: DynamicModel, fields: ModesFields, count = Infinity, dt?: number): Check[] {
  const { poles, census, normalization } = fields;
  if (census) return [checkCensus(census, poles)];
  // As many mass-orthogonal shapes as coordinates leave room for no other.
  const isBasis = normalization === 'mass' && poles.length === rowsOf(model) && poles.every(({ re }) => re === 0);
  return poles.length >= count || isBasis || rowsOf(model) > LARGE_ORDER ? [] : [checkDeterminant(model, fields, dt)];
}

/** Moves a number by one rounding, up or down as its own digits say, so that equal entries stay equal. */
const jiggled = (value: number): number =>
  value * (1 + EPSILON * Math.sign(Math.sin(1e3 * Math.log(Math.abs(value) || 1))));

/** How far rounding of the model's numbers moves each pole. */
function uncertainties(model: DynamicModel, poles: Complex[]): number[] | undefined {
  if (model.kind === 'transfer-function') {
    const entries = fractions(model).flat();
    return entries.length === 1 ? rootUncertainties(entries[0].den, poles, Boolean(model.dt)) : undefined;
  }
  if (model.kind === 'second-order' || model.A.rows > SMALL_ORDER) return undefined;
  const others = denseModes({ ...model, A: mapEntries(model.A, jiggled) }).poles;
  return poles.map((pole) => minimum(others.map((other) => complex.distance(pole, other))));
}

const REPEATED =
  ' A repeated pole counts by its centre. The least error in the model splits it far more, so poles within that split are shown as one.';

export function checkSensitivity(model: DynamicModel, { poles, method }: ModesFields, dt?: number): Check[] {
  const moving = poles.filter((pole) => complex.distance(pole, complex.of(dt ? 1 : 0)) > 0);
  const moves = method === 'dense' ? uncertainties(model, moving) : undefined;
  if (!moves) return [];
  const isRepeated = moving.some((pole, k) => k > 0 && complex.distance(pole, moving[k - 1]) === 0);
  return [
    checkAtMost(
      'Sensitivity',
      maximum([0, ...moves.map((move, k) => move / complex.distance(moving[k], complex.of(dt ? 1 : 0)))]),
      1e-3,
      `Rounding in the last digit of the model's numbers moves a pole by this share.${isRepeated ? REPEATED : ''}`,
      'The poles are nearly repeated or otherwise sensitive, so their frequencies and damping have few correct digits.',
    ),
  ];
}
