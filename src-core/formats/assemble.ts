/** Makes a model from the variables of one or more files. */
import { refuse, refuseModel } from '../base/errors';
import { transposed } from '../linalg/operations';
import * as sparse from '../linalg/sparse/matrix';
import { sizeText, type RealMatrix } from '../linalg/types';
import { parseModel, type Model } from '../models/model';
import { suggestion } from '../values/parse';
import type { FileContents, Variable } from './contents';
import { commonLabels, lineUp, type Part } from './line-up';
import { listed } from './reader';
import { ROLES, type ImportKind, type ImportPlan } from './roles';

const BOTH: Part['sides'] = ['columnLabels', 'rowLabels'];

/** The sides of each role that run over the coordinates. */
const SIDES: Partial<Record<ImportKind, Record<string, Part['sides']>>> = {
  'state-space': { A: BOTH, E: BOTH, B: ['rowLabels'], C: ['columnLabels'] },
  'second-order': { M: BOTH, K: BOTH, C: BOTH, B: ['rowLabels'], Cp: ['columnLabels'], Cv: ['columnLabels'] },
  'dissipative-hamiltonian': { J: BOTH, R: BOTH, Q: BOTH, B: ['rowLabels'], C: ['columnLabels'] },
  'modal-data': { shapes: ['rowLabels'] },
};

function partsOf(files: FileContents[], { kind, roles }: ImportPlan): Part[] {
  const known: readonly string[] = [...ROLES[kind].required, ...ROLES[kind].optional];
  const stray = Object.keys(roles).find((role) => !known.includes(role));
  if (stray) refuse('invalid-request', `A ${kind} model has no role "${stray}".${suggestion(stray, known)}`);
  return known
    .filter((role) => roles[role])
    .map((role) => {
      const { file, variable: name } = roles[role];
      const variable =
        files[file]?.variables.find((candidate) => candidate.name === name) ??
        refuseModel(role, `The variable "${name}", chosen as ${role}, is not in the files.`);
      return { role, variable, sides: SIDES[kind]?.[role] ?? [] };
    });
}

/** The coordinates that inputs and outputs can be picked from: their labels, or else their numbers from 1. */
export function coordinatesOf(files: FileContents[], plan: ImportPlan): string[] {
  if (plan.kind !== 'state-space' && plan.kind !== 'second-order') return [];
  const parts = partsOf(files, plan);
  return commonLabels(parts) ?? Array.from({ length: parts[0]?.variable.matrix.rows ?? 0 }, (_, k) => String(k + 1));
}

/** A column for each picked coordinate. */
function selector(picks: number[], count: number, field: string): RealMatrix {
  const stray = picks.find((pick) => !Number.isInteger(pick) || pick < 0 || pick >= count);
  if (stray !== undefined) refuseModel(field, `Coordinate ${stray + 1} was picked, but the model has ${count}.`);
  const columns = sparse.assemble(count, picks.length, (put) => picks.forEach((pick, k) => put(pick, k, 1)));
  return count <= 1000 ? sparse.toDense(columns) : columns;
}

function signalFields(
  files: FileContents[],
  plan: ImportPlan,
  variables: Record<string, Variable | undefined>,
): object {
  const { kind, inputs, outputs, outputQuantity } = plan;
  const names = coordinatesOf(files, plan);
  const outputRole = kind === 'state-space' ? 'C' : outputQuantity === 'velocity' ? 'Cv' : 'Cp';
  const measured = kind === 'state-space' ? variables.C : (variables.Cp ?? variables.Cv);
  return {
    inputNames: variables.B?.columnLabels,
    outputNames: measured?.rowLabels,
    ...((inputs?.length || outputs?.length) && kind === 'state-space' && { D: undefined }),
    ...(inputs?.length && { B: selector(inputs, names.length, 'B'), inputNames: inputs.map((k) => names[k]) }),
    ...(outputs?.length && {
      ...(kind === 'second-order' && { Cp: undefined, Cv: undefined }),
      [outputRole]: transposed(selector(outputs, names.length, outputRole)),
      outputNames: outputs.map((k) => names[k]),
    }),
  };
}

function sampleTimeOf({ name, matrix }: Variable): number | undefined {
  if (!('data' in matrix) || matrix.data.length !== 1)
    refuseModel('dt', `The sample time must be one number, but ${name} is ${sizeText(matrix)}.`);
  // MATLAB marks continuous time by 0.
  return matrix.data[0] || undefined;
}

/** Lines the matrices up by their labels and validates the model. A mismatch is refused with its role and sizes. */
export function assembleModel(files: FileContents[], plan: ImportPlan): { model: Model; warnings: string[] } {
  const { kind } = plan;
  const missing = ROLES[kind].required.find((role) => !plan.roles[role]);
  if (missing) refuseModel(missing, `A ${kind} model needs ${missing}. Choose the variable that holds it.`);
  const parts = partsOf(files, plan);
  const variables: Record<string, Variable | undefined> = Object.fromEntries(
    parts.map(({ role, variable }) => [role, variable]),
  );
  const labels = commonLabels(parts);
  const warnings = new Set<string>();
  const fields: Record<string, unknown> = { kind };
  for (const part of parts) fields[part.role] = labels ? lineUp(part, labels, warnings) : part.variable.matrix;
  if (variables.dt) {
    fields.dt = sampleTimeOf(variables.dt);
    if (fields.dt) warnings.add(`${variables.dt.name} was taken as the sample time, so the model is in discrete time.`);
  }
  if (labels && kind !== 'dissipative-hamiltonian') fields.coordinateNames = labels;
  if (kind === 'state-space' || kind === 'second-order') Object.assign(fields, signalFields(files, plan, variables));
  if (kind === 'measured-response') fields.channelNames = variables.responses!.columnLabels;
  if (kind === 'measurements') {
    const { matrix, columnLabels } = variables.points!;
    const ready = files
      .flatMap(({ models }) => models)
      .find(({ model }) => model.kind === kind && model.points === matrix);
    Object.assign(
      fields,
      ready?.model ?? { variables: columnLabels ?? Array.from({ length: matrix.cols }, (_, j) => `x${j + 1}`) },
    );
  }
  const model = parseModel(fields);
  if (model.kind === 'second-order') {
    const unused = files
      .flatMap((file) => file.variables)
      .filter((other) => !parts.some(({ variable }) => variable === other) && model.M.rows > 1)
      .filter(({ matrix }) => sizeText(matrix) === sizeText(model.M));
    if (unused.length > 0) warnings.add(`Of the size of M, but not used: ${listed(unused.map(({ name }) => name))}.`);
  }
  return { model, warnings: [...warnings] };
}
