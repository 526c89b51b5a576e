/** A built model's named parameters as parts of K. They must enter K linearly and leave M alone. */
import type { Parameter } from '../../../analyses/tests/update-model/parameters';
import { Refusal, refuseOption } from '../../../base/errors';
import { suggestion } from '../../../base/suggestion';
import { combination } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import { maxAbs, type Vector } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { parametersOf, type Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';

/** Well above the rounding of an assembly, as a share of the largest entry. */
const LINEAR = 1e-10;

/** The model with each named parameter changed by its share: -0.15 makes it 15 % smaller. */
export function withChanges(model: Model, names: readonly string[], shares: Vector): Model {
  const values = parametersOf(model);
  const changed = names.map((name, j) => [name, values[name] * (1 + shares[j])]);
  return { ...model, parameters: { ...values, ...Object.fromEntries(changed) } } as Model;
}

const structureOf = (model: Model): SecondOrderModel => convertModel(model, ['second-order']);
const largest = (A: RealMatrix): number => maxAbs(sparse.from(A).values);
const agree = (A: RealMatrix, B: RealMatrix): boolean =>
  A.rows === B.rows && largest(combination([1, A], [-1, B])) <= LINEAR * largest(A);

export function namedParameters(model: Model, names: readonly string[]): Parameter[] {
  if (names.length === 0) return [];
  const values = parametersOf(model);
  const { K, M } = structureOf(model);
  const found: Parameter[] = [];
  names.forEach((name, j) => {
    const refuseName = (cause: string): never => refuseOption(`named.${j}`, `The parameter "${name}" ${cause}`);
    if (!Object.hasOwn(values, name)) refuseName(`is not one of the model's.${suggestion(name, Object.keys(values))}`);
    if (names.indexOf(name) < j) refuseName('is listed twice.');
    const doubled = structureOf(withChanges(model, [name], [1]));
    if (!agree(M, doubled.M)) refuseName('changes the mass, and updating changes stiffness only.');
    if (agree(K, doubled.K)) refuseName('does not change the stiffness, or is 0.');
    const matrix = sparse.from(combination([1, doubled.K], [-1, K]));
    found.push({ name, subject: `the parameter ${name}`, matrix, isRelative: true, nominal: values[name] });
    const shares = found.map((_, k) => 1 / (k + 3));
    const predicted = combination([1, K], ...found.map((part, k): [number, RealMatrix] => [shares[k], part.matrix]));
    if (!agree(structureOf(withChanges(model, names.slice(0, j + 1), shares)).K, predicted))
      refuseName(
        'does not enter K linearly, alone or with those before it. Give the stiffness a parameter of its own.',
      );
  });
  return found;
}

/** No test determines more parameters than this. */
const MAX_TRIED = 20;

/** As many of the model's parameters as can be updated together. */
export function usableNames(model: Model): string[] {
  const usable: string[] = [];
  for (const name of Object.keys(parametersOf(model)).slice(0, MAX_TRIED)) {
    try {
      namedParameters(model, [...usable, name]);
      usable.push(name);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return usable;
}
