/** A built model's named parameters as parts of K. They must enter K linearly and leave M alone. */
import { Refusal, refuseOption } from '../../../base/errors';
import { suggestion } from '../../../base/suggestion';
import { combination } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import { maxAbs, type Vector } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { parametersOf, type Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { MAX_PROPOSED, stiffnessAt, type StiffnessParameter } from './parameters';

/** Well above the rounding of an assembly, as a share of the largest entry. */
const ASSEMBLY_TOLERANCE = 1e-10;

const structureOf = (model: Model): SecondOrderModel => convertModel(model, ['second-order']);
const largestEntry = (A: RealMatrix): number => maxAbs(sparse.from(A).values);

function agree(A: RealMatrix, B: RealMatrix): boolean {
  return A.rows === B.rows && largestEntry(combination([1, A], [-1, B])) <= ASSEMBLY_TOLERANCE * largestEntry(A);
}

/** The model with each named parameter changed by its share: -0.15 makes it 15 % smaller. */
export function withChanges(model: Model, names: readonly string[], shares: Vector): Model {
  const values = parametersOf(model);
  const changed = names.map((name, j) => [name, values[name] * (1 + shares[j])]);
  return { ...model, parameters: { ...values, ...Object.fromEntries(changed) } } as Model;
}

/**
 * Whether K + Σ pⱼKⱼ is the model's stiffness at one trial point, where each pⱼ has a value of its
 * own.
 */
function enterLinearly(model: Model, K: RealMatrix, parameters: StiffnessParameter[]): boolean {
  const names = parameters.map(({ name }) => name);
  const parts = parameters.map(({ matrix }) => matrix);
  const shares = parameters.map((_, j) => 1 / (j + 3));
  return agree(structureOf(withChanges(model, names, shares)).K, stiffnessAt(K, parts, shares));
}

/** Each Kⱼ is what doubling its parameter adds to K. The model is assembled twice for each name. */
export function namedParameters(model: Model, names: readonly string[]): StiffnessParameter[] {
  if (names.length === 0) return [];
  const values = parametersOf(model);
  const { K, M } = structureOf(model);
  const parameters: StiffnessParameter[] = [];
  for (const [j, name] of names.entries()) {
    const refuseName = (cause: string): never => refuseOption(`named.${j}`, `The parameter "${name}" ${cause}`);
    if (!Object.hasOwn(values, name)) refuseName(`is not one of the model's.${suggestion(name, Object.keys(values))}`);
    if (names.indexOf(name) < j) refuseName('is listed twice.');

    const doubled = structureOf(withChanges(model, [name], [1]));
    if (!agree(M, doubled.M)) refuseName('changes the mass, and updating changes stiffness only.');
    if (agree(K, doubled.K)) refuseName('does not change the stiffness, or is 0.');

    const matrix = sparse.from(combination([1, doubled.K], [-1, K]));
    parameters.push({
      name,
      subject: `the parameter ${name}`,
      matrix,
      isRelative: true,
      nominal: values[name],
    });
    if (!enterLinearly(model, K, parameters)) {
      refuseName(
        'does not enter K linearly, alone or with those before it. Give the stiffness a parameter of its own.',
      );
    }
  }
  return parameters;
}

/** As many of the model's parameters as can be updated together. */
export function usableNames(model: Model): string[] {
  const usable: string[] = [];
  for (const name of Object.keys(parametersOf(model)).slice(0, MAX_PROPOSED)) {
    try {
      namedParameters(model, [...usable, name]);
      usable.push(name);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return usable;
}
