import * as z from 'zod';
import { refuse, refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { isFormulaName } from '../numerics/formula/parse';
import { expandFormula } from '../numerics/multivariate/expand';
import type { Basis, Multivariate } from '../numerics/multivariate/polynomial';
import { firstRepeat } from '../values/names';
import { valueSchema } from '../values/schemas';
import { defineKind, type ModelOf } from './kind';

/** Far more than any solver here takes, unless most equations are linear. */
const MAX_VARIABLES = 200;

interface Definition {
  variables: string[];
  equations: string[];
  parameters?: Record<string, number>;
}

/** Whether the system is one in z and conj(z). */
export function usesConjugate({ variables, equations }: Definition): boolean {
  return variables.length === 1 && equations.some((text) => /\bconj\s*\(/.test(text));
}

/** Each equation as a polynomial that is to be zero. conj(z) counts as a second variable. */
export function expandEquations(model: Definition, basis: Basis = 'monomial'): Multivariate[] {
  const variables = usesConjugate(model) ? [model.variables[0], `conj(${model.variables[0]})`] : model.variables;
  return model.equations.map((text, k) =>
    expandFormula(text, { variables, parameters: model.parameters, basis, field: `model.equations.${k}` }),
  );
}

function readEquation(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  refuse('invalid-model', 'should be a formula, such as x^2 + y = 1');
}

export const polynomialSystem = defineKind({
  kind: 'polynomial-system',
  title: 'Polynomial system',
  description: 'Polynomial equations in named variables, or the rates of a nonlinear model',
  group: 'built',
  fields: {
    variables: z
      .array(z.string().trim().max(100))
      .min(1)
      .max(MAX_VARIABLES)
      .meta({ label: 'Variables', help: 'The names of the unknowns.' }),
    equations: z.array(valueSchema('formula', readEquation)).min(1).meta({
      label: 'Equations',
      help: 'Each equals zero, or holds one "=". For equilibria, equation k is the rate of variable k.',
    }),
    parameters: z
      .record(z.string(), z.number())
      .optional()
      .meta({ label: 'Parameters', help: 'Named numbers that the equations use.' }),
  },
  template: { variables: ['x', 'v'], equations: ['v', '-c*v + k*x - x^3'], parameters: { c: 0.2, k: 1 } },
  validate(model) {
    const names = [...model.variables, ...Object.keys(model.parameters ?? {})];
    const repeat = firstRepeat(names);
    names.forEach((name, k) => {
      const field = k < model.variables.length ? `variables.${k}` : 'parameters';
      if (!isFormulaName(name))
        refuseModel(field, `"${name.slice(0, 40)}" cannot be a name: use letters, digits and _, and no digit first.`);
      if (k === repeat) refuseModel(field, `The name "${name}" is declared twice.`);
    });
    expandEquations(model);
  },
  summarize: ({ variables, equations }) =>
    `${counted(equations.length, 'equation')} in ${counted(variables.length, 'variable')}`,
});

export type PolynomialSystemModel = ModelOf<typeof polynomialSystem>;
