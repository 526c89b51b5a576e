/** Named parameters, and the formulas in them from which a model is built. */
import * as z from 'zod';
import { refuse, refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { compileFormula } from '../../numerics/formula/compile';
import { isFormulaName } from '../../numerics/formula/parse';
import { valueSchema } from '../../values/schemas';

export type Parameters = Record<string, number>;
export type Formula = string | number;

export const parameters = z.record(z.string(), z.number()).default({}).meta({
  label: 'Parameters',
  help: 'Named values that the formulas below may use. Sweeps and model updating vary these.',
});

export function readFormula(value: unknown): Formula {
  if (typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value))) return value;
  refuse('invalid-model', value === undefined ? 'is required' : 'should be a finite number or a formula');
}

export const formula = (): z.ZodType<Formula> => valueSchema('formula', readFormula);

/** `own` are the names that the kind's formulas have of themselves, such as `x`. */
export function requireParameterNames(values: Parameters, own: readonly string[] = []): void {
  for (const name of Object.keys(values)) {
    if (!isFormulaName(name))
      refuseModel(
        'parameters',
        `"${name}" cannot name a parameter: use letters, digits and _, and begin with a letter.`,
      );
    if (name === 'pi' || own.includes(name))
      refuseModel(
        'parameters',
        `The name "${name}" is taken in this kind of model; call the parameter something else.`,
      );
  }
}

/** What a value may be. */
export type Sign = 'any' | 'positive' | 'not negative';

/** A formula as a function of the kind's own variables. A value that is not finite, or has the wrong sign, is refused. */
export function compileField(
  given: Formula,
  values: Parameters,
  field: string,
  sign: Sign,
  own: readonly string[] = [],
): (...at: number[]) => number {
  const evaluate = compileFormula(given, { variables: own, constants: values, field: `model.${field}` });
  const point = new Float64Array(own.length);
  return (...at) => {
    point.set(at);
    const value = evaluate(point);
    if (Number.isFinite(value) && (sign === 'any' || value > 0 || (value === 0 && sign !== 'positive'))) return value;
    const where = own.length > 0 ? ` at ${own[0]} = ${at[0]}` : '';
    refuseModel(
      field,
      `The formula "${given}" in ${field} gives ${value}${where}, but must be finite${sign === 'any' ? '' : ` and ${sign}`}.`,
    );
  };
}

export function evaluateField(given: Formula, values: Parameters, field: string, sign: Sign = 'any'): number {
  return compileField(given, values, field, sign)();
}

export const summarizeParameters = (values: Parameters): string => counted(Object.keys(values).length, 'parameter');
