/**
 * Designs for a large sparse structure, from the moved modes' left eigenvectors alone. If z'(λ²M + λC + K) = 0, then
 * ξ = z'(λM + C)q + z'Mq' obeys ξ' = λξ + z'Bu and vanishes on every other mode, so feedback of ξ cannot spill over.
 * The cost is a few sparse LU factorisations for each moved mode.
 */
import type { Options } from '../../../analyses/control/place-vibration-poles/options';
import { suggestAmong, type Move } from '../../../analyses/control/shared/placement/suggestion';
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { LIMITS } from '../../../base/limits';
import { createRandom } from '../../../base/random';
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
import { apply, oneNormOf, transposed } from '../../../linalg/operations';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import * as sparse from '../../../linalg/sparse/matrix';
import { isSparse, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { indexOfMaximum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { closeLoop } from '../closed-loop';
import { projectedProblem, type Isolated } from '../modes';
import { partnersOf } from '../poles';
import { frameOf, inputScales, withLeastInputs, type Problem } from '../problem';
import { chooseModes, validateRequest } from '../selection';
import { borderedStructure } from './closed-structure';
import { runMethod, type Design } from './design';
import { modalGain } from './modal';
import { surveyPoles, type Survey } from './survey';

/** Up to this many coordinates every pole is computed and checked, in at most half a minute. */
const MAX_DENSE = 600;
/** The lowest poles that are surveyed beside the moved ones. */
const LOWEST = 24;
/** An actuator that meets less of a unit mode shape than this sits on a node, as far as the shape is known. */
const NODE = 1e-8;

export function isLarge({ K }: SecondOrderModel): boolean {
  return K.rows > (isSparse(K) ? MAX_DENSE : LIMITS.denseOrder / 2);
}

/** About the highest natural frequency. */
export const roughRadius = ({ K, M }: SecondOrderModel): number => Math.sqrt(oneNormOf(K) / (oneNormOf(M) || 1));

/** Real columns Z and a real Λ with Λ²Z'M + ΛZ'C + Z'K = 0, which stand for the poles at the given places. */
function leftModes({ polynomial, values, shapes }: Survey, places: number[]): { Z: Matrix; Lambda: Matrix } {
  const upper = places.filter((k) => values[k].im >= 0);
  const vectors = complexMatrix.fromBlocks([upper.map((k) => shapes[k])]);
  const left = complexMatrix.normalizeColumns(polynomial.leftVectors({ values: upper.map((k) => values[k]), vectors }));
  const parts = upper.map((k, j) => {
    const { re, im } = values[k];
    const y = withRealPeak(complexMatrix.column(left, j));
    if (im === 0) return { Z: complexMatrix.realPart(y), Lambda: fromRows([[re]]) };
    const Lambda = fromRows([
      [re, im],
      [-im, re],
    ]);
    return { Z: sideBySide(complexMatrix.realPart(y), complexMatrix.imaginaryPart(y)), Lambda };
  });
  return { Z: sideBySide(...parts.map(({ Z }) => Z)), Lambda: blockDiagonal(...parts.map(({ Lambda }) => Lambda)) };
}

/** A real pole's vector may come with any phase. */
function withRealPeak(y: ComplexMatrix): ComplexMatrix {
  const peak = complexMatrix.entry(y, indexOfMaximum(y.re.map((re, i) => Math.hypot(re, y.im[i]))), 0);
  return complexMatrix.scale(y, complex.polar(1, -complex.angle(peak)));
}

function isolate(model: SecondOrderModel, survey: Survey, places: number[], poles: Complex[]): Isolated {
  const { Z, Lambda } = leftModes(survey, places);
  const [mass, damping] = [model.M, model.C ?? sparse.empty(Z.rows)].map((matrix) => apply(transposed(matrix), Z));
  const coordinates = transpose(stack(add(timesTranspose(mass, Lambda), damping), mass));
  const B = sparse.toDense(model.B!);
  const scales = inputScales(B, 1);
  return projectedProblem(
    { A: Lambda, B: scaleSides(null, transposeTimes(Z, B), scales), coordinates, scales },
    { A: NODE * frobeniusNorm(Lambda) || NODE, B: NODE },
    poles,
  );
}

/**
 * The problem in states and inputs whose lengths are the model's, so that a gain K for it has the norm of the model's
 * gain `inputs` K `states`'.
 */
function inOwnUnits(given: Problem): { A: Matrix; B: Matrix; inputs: Matrix; states: Matrix } {
  const problem = withLeastInputs(given);
  const { Q: states, R } = frameOf(problem);
  const { Q: inputs, R: S } = qr(problem.inputs);
  const divide = (X: Matrix): Matrix => solveTriangular(R, 'upper', X, true);
  const B = multiply(problem.B, solveTriangular(S, 'upper', identity(S.rows)));
  return { A: divide(timesTranspose(problem.A, R)), B: divide(B), inputs, states };
}

/** The closed loop's own poles nearest the `expected` ones. */
function polesNear(closed: SecondOrderModel, expected: Complex[], lowest: number, { random }: Context): Complex[] {
  const { values } = surveyPoles(closed, lowest, expected, random);
  if (values.length < expected.length)
    refuse('not-converged', "The closed loop's poles could not be found again to check the gain.");
  return partnersOf(expected, values);
}

export function designSparsely(model: SecondOrderModel, options: Options, context: Context): Design {
  const n = model.M.rows;
  const { poles: wanted, move = [] } = options;
  validateRequest(options, 2 * n);
  context.progress(0, 'Finding the modes');
  const lowest = LOWEST + 2 * wanted.length;
  const survey = surveyPoles(model, lowest, move, context.random);
  const { problem, movedPoles, keptPoles } = chooseModes(
    survey.values,
    [],
    { ...options, radius: roughRadius(model) },
    (moved) => isolate(model, survey, moved, wanted),
  );
  const { A, B, inputs, states } = inOwnUnits(problem);
  const modal = (): Matrix => multiply(transposeTimes(inputs, modalGain(problem, context)), states);
  const found = runMethod({ A, B, wanted, modal }, options, context);
  const K = timesTranspose(multiply(inputs, found.K), states);

  context.progress(0.5, 'Checking the closed loop');
  // A bounded gain may stop short of the wanted poles, so the search looks where the small loop has put them.
  const reached = eigenvalues(closeLoop(A, B, found.K));
  const expected = [...partnersOf(wanted, reached), ...keptPoles];
  const closed = borderedStructure(model, columnRange(K, 0, n), columnRange(K, n));
  const poles = polesNear(closed, expected, lowest + wanted.length + 2, context);
  return { ...found, K, movedPoles, keptPoles, poles, loop: { A, B, K: found.K } };
}

export function suggestSparsely(model: SecondOrderModel): Move | undefined {
  const survey = surveyPoles(model, LOWEST, [], createRandom());
  return suggestAmong(survey.values, (places) => isolate(model, survey, places, []).unreached.length === 0, {
    radius: roughRadius(model),
  });
}
