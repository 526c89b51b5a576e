/**
 * Tests a computed frequency response by solving the transposed model, which goes through other
 * pivots and other roundings than any method does. Where the two agree, a value is more than
 * rounding. A transfer function is evaluated in 1/s, from the other end of its coefficients.
 */
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { transposed } from '../../../linalg/operations';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indexOfMaximum, indexOfMinimum, maximum } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { dual } from '../../../models/system';
import { fractions, type Fraction } from '../../../models/transfer-function';
import { padPolynomial, trimPolynomial, type Polynomial } from '../../../numerics/polynomial';
import { DEGREES } from '../plant/phase';
import type { RationalPlant } from '../plant/rational-plant';
import { pointAt } from '../roots/poles';
import { boundedResponse } from './bounded';
import type { ResponseCurve } from './curves';
import { pointwise, responseAt, responseNorms, valueAt, type Evaluator } from './evaluator';
import { hornerEvaluator } from './fraction';
import { directEvaluator } from './resolvent';

/** Up to this order the solve is dense and refined, so that it keeps the digits of a tiny response. */
const MAX_REFINED_STATES = 40;

/**
 * In the depth of a notch no method has relative accuracy, so an error counts against this share of
 * its neighbours.
 */
const NOTCH_DEPTH = 1e-3;
/**
 * At 0 and at the Nyquist frequency a model may have an exact zero. An error counts against this
 * share of the peak.
 */
const EXACT_ZERO_DEPTH = 1e-6;

/** The same fraction as a function of 1/s. */
function inReciprocalVariable({ num, den }: Fraction): Fraction {
  const length = Math.max(num.length, den.length);
  const reversed = (p: Polynomial): number[] => trimPolynomial(padPolynomial(p, length).reverse());
  return { num: reversed(num), den: reversed(den) };
}

type PointSolver = (s: Complex) => ComplexMatrix;

function fractionSolver(entries: Fraction[][]): PointSolver {
  const forwards = hornerEvaluator(entries);
  const backwards = hornerEvaluator(entries.map((row) => row.map(inReciprocalVariable)));
  return (s) => (complex.abs(s) === 0 ? valueAt(forwards, s) : valueAt(backwards, complex.divide(complex.of(1), s)));
}

function dualEvaluator(plant: RationalPlant): Evaluator {
  const system = plant.isLarge ? null : plant.system();
  if (system && system.A.rows <= MAX_REFINED_STATES) {
    const dualSystem = dual(system);
    return pointwise(plant.inputs, plant.outputs, (s) => boundedResponse(dualSystem, s)?.value ?? null);
  }
  const { A, B, C, D, E } = convertModel(plant.model, ['state-space']);
  return directEvaluator({
    kind: 'state-space',
    A: transposed(A),
    B: C && transposed(C),
    C: B && transposed(B),
    D: D && transposed(D),
    E: E && transposed(E),
  });
}

function separateSolver(plant: RationalPlant): PointSolver {
  if (plant.model.kind === 'transfer-function') return fractionSolver(fractions(plant.model));
  const evaluate = dualEvaluator(plant);
  return (s) => complexMatrix.transpose(valueAt(evaluate, s));
}

/** A large model's solves are dear, so each is remembered for as long as the plant, and so the study, lasts. */
const referenceOf = keptWith((plant: RationalPlant): ((frequency: number) => ComplexMatrix) => {
  const solve = separateSolver(plant);
  const known = new Map<number, ComplexMatrix>();
  return (frequency) => {
    if (!known.has(frequency)) known.set(frequency, solve(pointAt(frequency, plant.dt)));
    return known.get(frequency)!;
  };
});

/** The response at the k-th frequency, put together from its magnitude and the stated phase. */
function fromPhase({ response, phase }: ResponseCurve, k: number): ComplexMatrix {
  const [, outputs, inputs] = response.shape;
  return complexMatrix.matrixOf(outputs, inputs, (i, j) => {
    const at = (k * outputs + i) * inputs + j;
    return complex.polar(Math.hypot(response.re[at], response.im[at]), phase.data[at] / DEGREES);
  });
}

/**
 * The relative error of the response and its phase where it is largest and smallest, in the middle
 * of the list, and unless the plant is large at both ends. The frequencies may come in any order.
 */
export function errorsBySeparateSolve(
  plant: RationalPlant,
  curve: ResponseCurve,
): { frequency: number; error: number }[] {
  const { frequencies, response } = curve;
  const sizes = responseNorms(response);
  const places = [indexOfMaximum(sizes), indexOfMinimum(sizes), sizes.length >> 1];
  if (!plant.isLarge) places.push(indexOfMinimum(frequencies), indexOfMaximum(frequencies));

  return [...new Set(places)].map((k) => {
    const frequency = frequencies[k];
    const reference = referenceOf(plant)(frequency);
    const distance = (G: ComplexMatrix): number => complexMatrix.frobeniusNorm(complexMatrix.subtract(G, reference));
    const gap = maximum([distance(responseAt(response, k)), distance(fromPhase(curve, k))]);

    const neighbour = Math.min(sizes[k - 1] ?? sizes[k], sizes[k + 1] ?? sizes[k]);
    const mayBeZero = frequency === 0 || frequency * (plant.dt ?? 0) >= Math.PI * (1 - 1e-12);
    const size = Math.max(sizes[k], NOTCH_DEPTH * neighbour, mayBeZero ? EXACT_ZERO_DEPTH * maximum(sizes) : 0);
    return { frequency, error: gap === 0 ? 0 : gap / size };
  });
}
