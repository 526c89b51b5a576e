/**
 * The design for a large sparse structure, from the moved modes' left eigenvectors alone. If
 * z'(λ²M + λC + K) = 0, then ξ = z'(λM + C)q + z'Mq' obeys ξ' = λξ + z'Bu and vanishes on every
 * other mode, so feedback of ξ cannot spill over.
 *
 * Only the lowest poles and those around the moved ones are found, before and after. The cost is a
 * few sparse LU factorisations for each moved mode. The modes are not kept with the model, since
 * their search starts from the study's random numbers.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { LIMITS } from '../../../base/limits';
import { createRandom, type Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { solveTriangular } from '../../../linalg/lu';
import {
  add,
  blockDiagonal,
  columnRange,
  frobeniusNorm,
  fromRows,
  identity,
  scaleSides,
  sideBySide,
  stack,
  transpose,
} from '../../../linalg/matrix';
import { apply, transposed } from '../../../linalg/operations';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import * as sparse from '../../../linalg/sparse/matrix';
import { isSparse, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { indexOfMaximum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { closeLoop } from '../closed-loop';
import { modalProblem, type IsolatedModes } from '../isolation';
import type { ControlPair } from '../open-loop';
import { partnersOf } from '../poles';
import { inputScales, orthonormalFrame, withLeastInputs, type PlacementProblem } from '../problem';
import { validateRequest } from '../request';
import { chooseModes } from '../selection';
import { suggestAmong, type SuggestedMove } from '../suggestion';
import { borderedStructure } from './closed-structure';
import { roughNaturalFrequency } from './misses';
import { modalGain } from './modal';
import type { VibrationDesign, VibrationSettings } from './settings';
import { solveForGain } from './solve';
import { surveyPoles, type PoleSurvey } from './survey';

/** Up to this many coordinates every pole is computed and checked, in at most half a minute. */
const MAX_DENSE_COORDINATES = 600;
/** The lowest poles that are surveyed beside the moved ones. */
const LOWEST_POLES = 24;
/**
 * An actuator that meets less of a unit mode shape than this sits on a node, as far as the shape is
 * known.
 */
const NODE = 1e-8;

/** Whether the structure is designed for without its first-order form. */
export function isLargeStructure({ K }: SecondOrderModel): boolean {
  return K.rows > (isSparse(K) ? MAX_DENSE_COORDINATES : LIMITS.denseOrder / 2);
}

/** Real columns Z and a real Λ with Λ²Z'M + ΛZ'C + Z'K = 0. */
interface LeftModes {
  Z: Matrix;
  Lambda: Matrix;
}

/** Turns a vector so that its largest entry is real. A real pole's vector may come with any phase. */
function withRealPeak(y: ComplexMatrix): ComplexMatrix {
  const sizes = y.re.map((re, i) => Math.hypot(re, y.im[i]));
  const peak = complexMatrix.entry(y, indexOfMaximum(sizes), 0);
  return complexMatrix.scale(y, complex.polar(1, -complex.angle(peak)));
}

/** A real pole or a pair, from its left eigenvector. */
function realMode({ re, im }: Complex, vector: ComplexMatrix): LeftModes {
  const y = withRealPeak(vector);
  if (im === 0) return { Z: complexMatrix.realPart(y), Lambda: fromRows([[re]]) };
  return {
    Z: sideBySide(complexMatrix.realPart(y), complexMatrix.imaginaryPart(y)),
    Lambda: fromRows([
      [re, im],
      [-im, re],
    ]),
  };
}

function leftModes(survey: PoleSurvey, places: number[]): LeftModes {
  const upper = places.filter((k) => survey.values[k].im >= 0);
  const values = upper.map((k) => survey.values[k]);
  const vectors = complexMatrix.fromBlocks([upper.map((k) => survey.shapes[k])]);
  const left = complexMatrix.normalizeColumns(survey.polynomial.leftVectors({ values, vectors }));
  const modes = values.map((value, j) => realMode(value, complexMatrix.column(left, j)));
  return {
    Z: sideBySide(...modes.map(({ Z }) => Z)),
    Lambda: blockDiagonal(...modes.map(({ Lambda }) => Lambda)),
  };
}

/** The problem in the states ξ of the surveyed poles at `places`. */
function isolateSurveyed(
  model: SecondOrderModel,
  survey: PoleSurvey,
  places: number[],
  poles: Complex[],
): IsolatedModes {
  const { Z, Lambda } = leftModes(survey, places);
  const MZ = apply(transposed(model.M), Z);
  const CZ = apply(transposed(model.C ?? sparse.empty(Z.rows)), Z);
  const B = sparse.toDense(model.B!);
  const scales = inputScales(B, 1);
  const modal = {
    A: Lambda,
    B: scaleSides(null, transposeTimes(Z, B), scales),
    coordinates: transpose(stack(add(timesTranspose(MZ, Lambda), CZ), MZ)),
    scales,
  };
  const noise = { A: NODE * frobeniusNorm(Lambda) || NODE, B: NODE };
  return modalProblem(modal, noise, poles);
}

/**
 * The problem in states and inputs whose lengths are the model's, so that a gain K for it has the
 * norm of the model's gain `inputs` K `states`'.
 */
function inOrthonormalBases(given: PlacementProblem): ControlPair & { inputs: Matrix; states: Matrix } {
  const problem = withLeastInputs(given);
  const { Q: states, R } = orthonormalFrame(problem);
  const { Q: inputs, R: S } = qr(problem.inputs);
  const inverseOfS = solveTriangular(S, 'upper', identity(S.rows));
  return {
    A: solveTriangular(R, 'upper', timesTranspose(problem.A, R), true),
    B: solveTriangular(R, 'upper', multiply(problem.B, inverseOfS), true),
    inputs,
    states,
  };
}

/** The closed loop's own poles nearest the `expected` ones. */
function polesNear(closed: SecondOrderModel, expected: Complex[], lowest: number, random: Random): Complex[] {
  const { values } = surveyPoles(closed, lowest, expected, random);
  if (values.length < expected.length) {
    refuse('not-converged', "The closed loop's poles could not be found again to check the gain.");
  }
  return partnersOf(expected, values);
}

export function designSparsely(
  model: SecondOrderModel,
  settings: VibrationSettings,
  context: Context,
): VibrationDesign {
  const n = model.M.rows;
  const { poles: wanted, move = [] } = settings;
  validateRequest(settings, 2 * n);

  context.progress(0, 'Finding the modes');
  const lowest = LOWEST_POLES + 2 * wanted.length;
  const survey = surveyPoles(model, lowest, move, context.random);
  const request = { ...settings, radius: roughNaturalFrequency(model) };
  const isolate = (moved: number[]): IsolatedModes => isolateSurveyed(model, survey, moved, wanted);
  const { problem, movedPoles, keptPoles } = chooseModes(survey.values, [], request, isolate);

  const { A, B, inputs, states } = inOrthonormalBases(problem);
  const modal = (): Matrix => multiply(transposeTimes(inputs, modalGain(problem, context)), states);
  const found = solveForGain({ A, B, wanted }, modal, settings, context);
  const K = timesTranspose(multiply(inputs, found.K), states);

  context.progress(0.5, 'Checking the closed loop');
  // A bounded gain may stop short of the wanted poles, so the search looks where the small loop has put them.
  const reached = partnersOf(wanted, eigenvalues(closeLoop(A, B, found.K)));
  const closed = borderedStructure(model, columnRange(K, 0, n), columnRange(K, n));
  const poles = polesNear(closed, [...reached, ...keptPoles], lowest + wanted.length + 2, context.random);
  return { ...found, K, movedPoles, keptPoles, poles, loop: { A, B, K: found.K } };
}

export function suggestSparsely(model: SecondOrderModel): SuggestedMove | undefined {
  const survey = surveyPoles(model, LOWEST_POLES, [], createRandom());
  const canMove = (places: number[]): boolean => isolateSurveyed(model, survey, places, []).unreached.length === 0;
  return suggestAmong(survey.values, canMove, { radius: roughNaturalFrequency(model) });
}
