import { drawModel } from '../../../src-core/figures/model-drawing';
import type { Figure } from '../../../src-core/figures/view';
import { isMatrix } from '../../../src-core/linalg/types';
import { parseModel, summarizeModel, type Model } from '../../../src-core/models/model';
import { typeset } from '../../../src-core/numerics/formula/tex';
import type { CheckedModel, Variable } from '../../store/records';

/** The matrices and lists of numbers among the fields. */
export function variablesOf(fields: object): Variable[] {
  const isNumber = (item: unknown): boolean =>
    typeof item === 'number' || typeof (item as { re?: unknown } | null)?.re === 'number';
  return Object.entries(fields).flatMap(([name, value]: [string, unknown]) => {
    if (isMatrix(value)) return [{ name, rows: value.rows, cols: value.cols }];
    const isList = value instanceof Float64Array || (Array.isArray(value) && value.every(isNumber));
    return isList && value.length > 0 ? [{ name, rows: value.length, cols: 1 }] : [];
  });
}

export function describeModel(model: Model): CheckedModel {
  return { model, summary: summarizeModel(model), variables: variablesOf(model) };
}

export function checkModel({ model }: { model: unknown }): CheckedModel {
  return describeModel(parseModel(model));
}

export function drawGivenModel({ model }: { model: unknown }): Figure | undefined {
  return drawModel(parseModel(model));
}

/** As TeX. Bad syntax is refused. */
export function typesetFormula({ text }: { text: string }): string {
  return typeset(text).tex;
}
