/**
 * The checks of a fitted column: the normal equations, the rows held back, and the choice among the
 * models.
 */
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseRows } from '../../../linalg/dense';
import { conditionNumber } from '../../../linalg/svd';
import { indexOfMinimum } from '../../../linalg/vector';
import { splitRows, type SplitRows } from '../../../methods/relations/fit/candidates';
import { separateTarget } from '../../../methods/relations/fit/fit-column';
import { completeRows } from '../../../methods/relations/table/rows';
import type { ScaledRows } from '../../../methods/relations/table/scaling';
import { termTable } from '../../../methods/relations/table/tabulate';
import { residualMisses } from '../../../methods/relations/verification/formulas';
import { largestProjection, modelError } from '../../../methods/relations/verification/least-squares';
import { MAX_FACTORING_WORK } from '../../../methods/relations/verification/terms';
import type { Exponents, Multivariate } from '../../../numerics/multivariate/polynomial';
import { fromPublished } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated } from '../../shared/relations/checks';
import {
  checkPhysicalForms,
  checkTermFaults,
  checkTerms,
  hasValidTerms,
  physicalMisses,
  sampleToEvaluate,
  scaleAsPublished,
  searchMisses,
} from '../shared/relations/checks';
import { findTarget, type FitRelationRequest } from './options';
import type { FitRelationFields } from './results';

type PublishedFit = FitRelationFields['fit'];

/**
 * What rounding may do to a formula in the user's units that is not the fit, as a share of its
 * terms.
 */
const ROUNDING = 1e-12;
/** The error of an exact fit is rounding, so it counts as at least this share of the target. */
const MIN_ERROR = 1e-10;
/** The stated condition is an estimate, so a miss of this share is none. */
const CONDITION_SLACK = 0.05;
/** Beyond this condition, rounding blurs the least singular value too much for a comparison. */
const MAX_COMPARED_CONDITION = 1e10;

/**
 * The models must be all those up to the whole order ideal, from the first that is good enough, and
 * the fit the best.
 */
function checkChoice({ method, orderIdeal, candidates, fit }: FitRelationFields, maxResidual?: number): Check {
  const firstSize = orderIdeal.length - candidates.length + 1;
  const misplaced = candidates.filter(({ size }, k) => size !== firstSize + k).length;
  const smallestSize = method === 'projection' ? orderIdeal.length : 1;
  const startsLate = maxResidual === undefined && firstSize !== smallestSize;
  const best = candidates[indexOfMinimum(candidates.map(({ validationResidual }) => validationResidual ?? 0))];
  const figuresOf = ({ size, residual, validationResidual, condition }: PublishedFit): string =>
    [size, residual, validationResidual, condition].join();
  const isBest = best !== undefined && figuresOf(best) === figuresOf(fit);
  return checkAtMost(
    'Choice of the model',
    misplaced + Number(startsLate) + Number(!isBest),
    0,
    'The number of models that are missing from the list, and 1 more if the fit is not the best of them.',
  );
}

const errorOf = (model: PublishedFit, { fitted }: SplitRows): Multivariate =>
  modelError(fromPublished(model, fitted.cols - 1));

function checkLeastSquares({ fit, orderIdeal }: FitRelationFields, rows: SplitRows, targetNorm: number): Check {
  const projection = largestProjection(errorOf(fit, rows), orderIdeal.slice(0, fit.size), rows.fitted);
  return checkAtMost(
    'Least squares',
    projection / (targetNorm || 1),
    1e-8,
    "The largest part of the formula's error that one of its terms could still remove, as a share of the target.",
    'Rounding has spoilt the coefficients. Raise the tolerance, or lower maxDegree.',
  );
}

function checkCondition({ condition }: PublishedFit): Check {
  return checkAtMost(
    'Condition',
    condition,
    1e6,
    "How much the fit's terms can magnify noise in its coefficients.",
    'The inputs nearly obey a relation. Raise the tolerance, so that it is found and set aside.',
  );
}

function checkHeldBack({ residual, validationResidual }: PublishedFit, rows: SplitRows, targetNorm: number): Check[] {
  if (validationResidual === null) return [];
  const fittedError = Math.max(residual, MIN_ERROR * targetNorm) / Math.sqrt(rows.fitted.rows);
  const heldBackError = validationResidual / Math.sqrt(rows.heldBack.rows);
  return [
    checkAtMost(
      'Rows held back',
      validationResidual === 0 ? 0 : heldBackError / fittedError,
      3,
      'The root-mean-square error on the rows held back, over that on the fitted rows.',
      'The model follows noise, or those rows are from other conditions. Do not predict with it.',
    ),
  ];
}

function statedResidualMisses(models: PublishedFit[], rows: SplitRows): number[] {
  const errors = models.map((model) => errorOf(model, rows));
  const onFitted = models.map(({ residual }) => residual);
  const misses = residualMisses(errors, onFitted, rows.fitted);
  if (rows.heldBack.rows === 0) return misses;
  const onHeldBack = models.map(({ validationResidual }) => validationResidual ?? NaN);
  return [...misses, ...residualMisses(errors, onHeldBack, rows.heldBack)];
}

function conditionMisses(models: PublishedFit[], ideal: readonly Exponents[], U: Dense): number[] {
  const affordable = models.filter(({ size }) => U.rows * size ** 2 <= MAX_FACTORING_WORK / models.length);
  return affordable.map(({ size, condition }) => {
    const exact = conditionNumber(termTable(ideal.slice(0, size), U));
    if (exact > MAX_COMPARED_CONDITION) return 0;
    return Math.max(0, Math.abs(condition / exact - 1) - CONDITION_SLACK);
  });
}

/** For the fit, and a sample of the other models and of the relations. */
function checkStatedFigures(fields: FitRelationFields, inputs: ScaledRows, rows: SplitRows, random: Random): Check[] {
  const models = [fields.fit, ...sampleToEvaluate(fields.candidates, random)];
  const misses = [
    ...searchMisses(fields, inputs.U, random),
    ...statedResidualMisses(models, rows),
    ...physicalMisses([...models, ...sampleToEvaluate(fields.relations, random)], inputs, ROUNDING),
    ...conditionMisses(models, fields.orderIdeal, inputs.U),
  ];
  return checkStated(misses, 'residuals, conditions and other formulas');
}

export function check(fields: FitRelationFields, { model, options, context }: FitRelationRequest): Check[] {
  const { candidates, fit } = fields;
  const terms = checkTerms(fields, { maxDegree: options.maxDegree });
  if (terms.verdict === 'warn') return [terms];
  if (![fit, ...candidates].every(hasValidTerms)) return [checkTermFaults(1)];
  const choice = checkChoice(fields, options.maxResidual);
  if (choice.verdict === 'warn') return [terms, choice];

  const { inputs, target } = separateTarget(completeRows(model).X, findTarget(options.target, model.variables));
  const { U } = scaleAsPublished(fields, inputs);
  const fittedCount = U.rows - options.validationRows;
  const rows = splitRows(U, target, fittedCount);
  const fittedInputs = { X: denseRows(inputs, 0, fittedCount), U: denseRows(U, 0, fittedCount) };
  const targetNorm = complexMatrix.frobeniusNorm(denseRows(target, 0, fittedCount));
  return [
    checkLeastSquares(fields, rows, targetNorm),
    checkCondition(fit),
    ...checkHeldBack(fit, rows, targetNorm),
    ...checkPhysicalForms([fit], fittedInputs),
    terms,
    choice,
    ...checkStatedFigures(fields, fittedInputs, rows, context.random),
  ];
}
