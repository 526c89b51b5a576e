import { refuse, refuseModel } from '../base/errors';
import { LIMITS } from '../base/limits';
import { toDense } from '../linalg/sparse/matrix';
import { maximum } from '../linalg/vector';
import { readRealMatrix, requireVector } from '../values/read-matrix';
import { valueSchema } from '../values/schemas';
import { controllerForm, realizeByColumns } from './controller-form';
import { defineKind, type Fields } from './kind';
import { sampleTime, signalLabels, signalLabelsOf, summarizeSignals, validateLabels } from './labels';
import type { StateSpaceModel } from './state-space';

/** One polynomial, or a row of polynomials for each output. Coefficients run from the highest power. */
export type Polynomials = number[] | number[][][];

/** Drops leading zeros; the zero polynomial is [0]. */
function readPolynomial(value: unknown): number[] {
  const coefficients = toDense(requireVector(readRealMatrix(value))).data;
  if (coefficients.length === 0) refuse('invalid-model', 'needs at least one coefficient');
  const first = coefficients.findIndex((coefficient) => coefficient !== 0);
  if (first < 0) return [0];
  const degree = coefficients.length - first - 1;
  if (degree > LIMITS.denseOrder) refuse('too-large', `has degree ${degree}, where the limit is ${LIMITS.denseOrder}`);
  return Array.from(coefficients.subarray(first));
}

function readPolynomials(value: unknown): Polynomials {
  if (!Array.isArray(value) || !Array.isArray(value[0]) || !Array.isArray(value[0][0])) return readPolynomial(value);
  return value.map((row: unknown, i) => {
    if (Array.isArray(row) && row.length === value[0].length) return row.map(readPolynomial);
    refuse('invalid-model', `needs ${value[0].length} polynomials in row ${i + 1}, as in row 1`);
  });
}

const isSingle = (polynomials: Polynomials): polynomials is number[] => typeof polynomials[0] === 'number';
const asRows = (polynomials: Polynomials): number[][][] => (isSingle(polynomials) ? [[polynomials]] : polynomials);

export interface Fraction {
  num: number[];
  den: number[];
}

/** The entries, [output][input]. A single denominator serves them all. */
export function fractions({ num, den }: { num: Polynomials; den: Polynomials }): Fraction[][] {
  return asRows(num).map((row, i) => row.map((top, j) => ({ num: top, den: isSingle(den) ? den : den[i][j] })));
}

const fields = {
  num: valueSchema('polynomials', readPolynomials).meta({
    label: 'Numerator',
    help: 'Coefficients, highest power first.',
  }),
  den: valueSchema('polynomials', readPolynomials).meta({
    label: 'Denominator',
    help: 'Coefficients, highest power first.',
  }),
  dt: sampleTime,
  ...signalLabels,
};

export type TransferFunctionModel = { kind: 'transfer-function' } & Fields<typeof fields>;

/** The controller form, which need not be minimal. */
function toStateSpace(model: TransferFunctionModel): StateSpaceModel {
  const matrices = realizeByColumns(fractions(model), controllerForm);
  return { kind: 'state-space', ...matrices, dt: model.dt, ...signalLabelsOf(model) };
}

export const transferFunction = defineKind({
  kind: 'transfer-function',
  title: 'Transfer function',
  description: 'G(s) = num(s) / den(s), or in z when sampled',
  group: 'matrices',
  fields,
  template: { num: [4], den: [1, 0.4, 4] },
  validate(model) {
    const num = asRows(model.num);
    const den = asRows(model.den);
    if (!isSingle(model.den) && (num.length !== den.length || num[0].length !== den[0].length)) {
      refuseModel(
        'den',
        `den has the wrong size: ${den.length} × ${den[0].length} polynomials, where num has ${num.length} × ${num[0].length}.`,
      );
    }
    if (den.flat().some(([leading]) => leading === 0)) refuseModel('den', 'den holds a denominator that is zero.');
    validateLabels(model, { input: num[0].length, output: num.length });
  },
  summarize(model) {
    const entries = fractions(model);
    const degree = maximum(entries.flat().map(({ den }) => den.length - 1));
    return `degree ${degree}, ${summarizeSignals(entries[0].length, entries.length, model.dt)}`;
  },
  conversions: [{ to: 'state-space', carries: ['num', 'den', 'dt'], convert: toStateSpace }],
  importRoles: { required: ['num', 'den'], optional: ['dt'], guessOrder: 4 },
});
