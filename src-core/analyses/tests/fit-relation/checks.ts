/** The checks of a fitted column: the normal equations, the rows held back, and the choice among the models. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { column } from '../../../linalg/matrix';
import { conditionNumber } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { dot, indexOfMinimum, indices, maximum, norm } from '../../../linalg/vector';
import type { RelationFields } from '../../../methods/relations/evidence';
import { partOf } from '../../../methods/relations/samples';
import { piecesOf, rowRange, tabulator, termTable } from '../../../methods/relations/tabulate';
import { unitExponents, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { fromPublished } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';
import {
  checkPhysicalForms,
  checkStated,
  checkTermFaults,
  checkTerms,
  isFormula,
  MAX_OPERATIONS,
  physicalMisses,
  readPublished,
  residualMisses,
  sampleOf,
  statedMisses,
  type Formula,
} from '../../shared/relations/checks';

type Model = Formula & { size: number; residual: number; validationResidual: number | null; condition: number };

type FitFields = RelationFields & { method: string; candidates: Model[]; fit: Model };

interface Settings {
  validationRows: number;
  maxResidual?: number;
  maxDegree: number;
  tolerance: number;
}

/** What rounding may do to a formula in the user's units that is not the fit, as a share of its terms. */
const ROUNDING = 1e-12;

/** The model less the target, which is the last of `count` + 1 variables. */
function errorOf(model: Model, count: number): Multivariate {
  const terms = fromPublished(model, count).terms.map(({ exponents, coefficient }) => ({
    exponents: [...exponents, 0],
    coefficient,
  }));
  const target = { exponents: unitExponents(count + 1, count), coefficient: complex.of(-1) };
  return { variableCount: count + 1, basis: 'monomial', terms: [...terms, target] };
}

/** The largest part of the error along any term, which least squares makes 0. */
function largestProjection(error: Multivariate, terms: readonly Exponents[], rows: Dense): number {
  const errorAt = tabulator([error]);
  const widened = terms.map((term) => [...term, 0]);
  const products = complex.zeroVector(terms.length);
  const squares = new Float64Array(terms.length);
  const partsOf = (X: Dense): Matrix[] =>
    'data' in X ? [X] : [complexMatrix.realPart(X), complexMatrix.imaginaryPart(X)];
  for (const piece of piecesOf(rows)) {
    const [a, b] = partsOf(termTable(widened, piece));
    const [p, q] = partsOf(errorAt(piece));
    const product = (X: Matrix | undefined, j: number, y: Matrix | undefined): number =>
      X && y ? dot(column(X, j), y.data) : 0;
    for (const j of indices(terms.length)) {
      products.re[j] += product(a, j, p) + product(b, j, q);
      products.im[j] += product(a, j, q) - product(b, j, p);
      squares[j] += norm(column(a, j)) ** 2 + (b ? norm(column(b, j)) ** 2 : 0);
    }
  }
  return maximum(squares.map((square, j) => Math.hypot(products.re[j], products.im[j]) / Math.sqrt(square)));
}

/** The models must be all those up to the whole order ideal, from the first that is good enough, and the fit the best. */
function choiceFaults({ method, orderIdeal, candidates, fit }: FitFields, { maxResidual }: Settings): number {
  const first = orderIdeal.length - candidates.length + 1;
  const mustStartAt = method === 'projection' ? orderIdeal.length : 1;
  const chosen = candidates[indexOfMinimum(candidates.map(({ validationResidual }) => validationResidual ?? 0))];
  const figuresOf = (model: Model): string =>
    [model.size, model.residual, model.validationResidual, model.condition].join();
  return (
    candidates.filter(({ size }, k) => size !== first + k).length +
    Number(maxResidual === undefined && first !== mustStartAt) +
    Number(!chosen || figuresOf(chosen) !== figuresOf(fit))
  );
}

function checkHeldBack(fit: Model, size: number, fitted: number, heldBack: number): Check[] {
  if (fit.validationResidual === null) return [];
  const fittedError = Math.max(fit.residual, 1e-10 * size) / Math.sqrt(fitted);
  return [
    checkAtMost(
      'Rows held back',
      fit.validationResidual && fit.validationResidual / Math.sqrt(heldBack) / fittedError,
      3,
      'The root-mean-square error on the rows held back, over that on the fitted rows.',
      'The model follows noise, or those rows are from other conditions. Do not predict with it.',
    ),
  ];
}

/** The stated condition is an estimate, so a miss of up to 5 % is none. */
function conditionMisses(models: Model[], ideal: readonly Exponents[], U: Dense): number[] {
  return models
    .filter(({ size }) => U.rows * size ** 2 <= MAX_OPERATIONS / models.length)
    .map(({ size, condition }) => {
      const exact = conditionNumber(termTable(ideal.slice(0, size), U));
      return exact > 1e10 ? 0 : Math.max(0, Math.abs(condition / exact - 1) - 0.05);
    });
}

/** `all` holds the table's complete rows, with the target in the column `place`. */
export function checkFit(fields: FitFields, all: Dense, place: number, settings: Settings, random: Random): Check[] {
  const { orderIdeal, candidates, fit } = fields;
  const accounts = checkTerms(fields, { method: 'abm', maxDegree: settings.maxDegree });
  if (accounts.verdict === 'warn') return [accounts];
  if (![fit, ...candidates].every(isFormula)) return [checkTermFaults(1)];
  const choice = checkAtMost(
    'Choice of the model',
    choiceFaults(fields, settings),
    0,
    'The number of models that are missing from the list, and 1 more if the fit is not the best of them.',
  );
  if (choice.verdict === 'warn') return [accounts, choice];

  const count = all.cols - 1;
  const cut = all.rows - settings.validationRows;
  const { X, U } = readPublished(fields, partOf(all, null, indices(all.cols).toSpliced(place, 1)));
  const measured = partOf(all, null, [place]);
  const joined = complexMatrix.realIfPossible(complexMatrix.fromBlocks([[U, measured]]));
  const fitted = rowRange(joined, 0, cut);
  const table = { X: rowRange(X, 0, cut), U: rowRange(U, 0, cut) };
  const size = complexMatrix.frobeniusNorm(rowRange(measured, 0, cut));

  const models = [fit, ...sampleOf(candidates, random)];
  const errors = models.map((model) => errorOf(model, count));
  const misses = [
    ...statedMisses(fields, table, random),
    ...residualMisses(
      errors,
      models.map(({ residual }) => residual),
      fitted,
    ),
    ...(cut < all.rows
      ? residualMisses(
          errors,
          models.map(({ validationResidual }) => validationResidual ?? NaN),
          rowRange(joined, cut, all.rows),
        )
      : []),
    ...physicalMisses([...models, ...sampleOf(fields.relations, random)], table, ROUNDING),
    ...conditionMisses(models, orderIdeal, table.U),
  ];
  return [
    checkAtMost(
      'Least squares',
      largestProjection(errors[0], orderIdeal.slice(0, fit.size), fitted) / (size || 1),
      1e-8,
      "The largest part of the formula's error that one of its terms could still remove, as a share of the target.",
      'Rounding has spoilt the coefficients. Raise the tolerance, or lower maxDegree.',
    ),
    checkAtMost(
      'Condition',
      fit.condition,
      1e6,
      "How much the fit's terms can magnify noise in its coefficients.",
      'The inputs nearly obey a relation. Raise the tolerance, so that it is found and set aside.',
    ),
    ...checkHeldBack(fit, size, cut, settings.validationRows),
    ...checkPhysicalForms([fit], table),
    accounts,
    choice,
    ...checkStated(misses, 'residuals, conditions and other formulas'),
  ];
}
