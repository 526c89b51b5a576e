/** Makes a model from the variables of one or more files. */
import { refuse, refuseModel } from '../base/errors';
import { suggestion } from '../base/suggestion';
import { transposed } from '../linalg/operations';
import * as sparse from '../linalg/sparse/matrix';
import { sizeText, type RealMatrix } from '../linalg/types';
import type { Assignment, SignalRoles } from '../models/import-roles';
import { kindNamed, parseModel, type Model } from '../models/model';
import type { FileContents, Variable } from './contents';
import { commonLabels, lineUp, type Part } from './line-up';
import { listed } from './reader';
import { rolesOf, type ImportPlan } from './roles';

const LABELS_OF_SIDES: Record<'rows' | 'columns' | 'both', Part['sides']> = {
  rows: ['rowLabels'],
  columns: ['columnLabels'],
  both: ['columnLabels', 'rowLabels'],
};

/** A matrix that picks from more coordinates than this is sparse. */
const MAX_DENSE_COORDINATES = 1000;

function partsOf(files: FileContents[], { kind, roles }: ImportPlan): Part[] {
  const { required, optional, overCoordinates } = rolesOf(kind);
  const known = [...required, ...optional];
  const stray = Object.keys(roles).find((role) => !known.includes(role));
  if (stray) refuse('invalid-request', `A ${kind} model has no role "${stray}".${suggestion(stray, known)}`);
  return known
    .filter((role) => roles[role])
    .map((role) => {
      const { file, variable: name } = roles[role];
      const variable =
        files[file]?.variables.find((candidate) => candidate.name === name) ??
        refuseModel(role, `The variable "${name}", chosen as ${role}, is not in the files.`);
      const sides = overCoordinates?.[role];
      return { role, variable, sides: sides ? LABELS_OF_SIDES[sides] : [] };
    });
}

/** The coordinates that inputs and outputs can be picked from: their labels, or else their numbers from 1. */
export function coordinatesOf(files: FileContents[], plan: ImportPlan): string[] {
  if (!rolesOf(plan.kind).signals) return [];
  const parts = partsOf(files, plan);
  return commonLabels(parts) ?? Array.from({ length: parts[0]?.variable.matrix.rows ?? 0 }, (_, k) => String(k + 1));
}

/** A column for each picked coordinate. */
function selector(picks: number[], count: number, field: string): RealMatrix {
  const stray = picks.find((pick) => !Number.isInteger(pick) || pick < 0 || pick >= count);
  if (stray !== undefined) refuseModel(field, `Coordinate ${stray + 1} was picked, but the model has ${count}.`);
  const columns = sparse.assemble(count, picks.length, (put) => picks.forEach((pick, k) => put(pick, k, 1)));
  return count <= MAX_DENSE_COORDINATES ? sparse.toDense(columns) : columns;
}

/** The names of the signals, and the matrices of those that were picked from `coordinates`. */
function signalFields(
  { inputs = [], outputs = [], outputQuantity }: ImportPlan,
  roles: SignalRoles,
  variables: Assignment<Variable>,
  coordinates: string[],
): object {
  const outputMatrix = roles.outputs.map(({ role }) => variables[role]).find(Boolean);
  const fields: Record<string, unknown> = {
    inputNames: variables[roles.input]?.columnLabels,
    outputNames: outputMatrix?.rowLabels,
  };
  if (roles.feedthrough && inputs.length + outputs.length > 0) fields[roles.feedthrough] = undefined;
  if (inputs.length > 0) {
    fields[roles.input] = selector(inputs, coordinates.length, roles.input);
    fields.inputNames = inputs.map((k) => coordinates[k]);
  }
  if (outputs.length > 0) {
    const { role } = roles.outputs.find(({ quantity }) => quantity === outputQuantity) ?? roles.outputs[0];
    for (const other of roles.outputs) fields[other.role] = undefined;
    fields[role] = transposed(selector(outputs, coordinates.length, role));
    fields.outputNames = outputs.map((k) => coordinates[k]);
  }
  return fields;
}

function sampleTimeOf({ name, matrix }: Variable): number | undefined {
  if (!('data' in matrix) || matrix.data.length !== 1)
    refuseModel('dt', `The sample time must be one number, but ${name} is ${sizeText(matrix)}.`);
  // MATLAB marks continuous time by 0.
  return matrix.data[0] || undefined;
}

/** A warning of the variables that have the size of this role's matrix, but fill no role. */
function unusedWarning(files: FileContents[], parts: Part[], role: string, model: Model): string | undefined {
  const used = (model as Record<string, unknown>)[role] as RealMatrix;
  if (used.rows <= 1) return undefined;
  const unused = files
    .flatMap(({ variables }) => variables)
    .filter((other) => !parts.some(({ variable }) => variable === other))
    .filter(({ matrix }) => sizeText(matrix) === sizeText(used));
  if (unused.length === 0) return undefined;
  return `Of the size of ${role}, but not used: ${listed(unused.map(({ name }) => name))}.`;
}

/** Lines the matrices up by their labels and validates the model. A mismatch is refused with its role and sizes. */
export function assembleModel(files: FileContents[], plan: ImportPlan): { model: Model; warnings: string[] } {
  const { kind } = plan;
  const { required, signals, furtherFields, warnOfUnusedLike } = rolesOf(kind);
  const missing = required.find((role) => !plan.roles[role]);
  if (missing) refuseModel(missing, `A ${kind} model needs ${missing}. Choose the variable that holds it.`);
  const parts = partsOf(files, plan);
  const variables: Assignment<Variable> = Object.fromEntries(parts.map(({ role, variable }) => [role, variable]));
  const labels = commonLabels(parts);
  const warnings = new Set<string>();
  const fields: Record<string, unknown> = { kind };
  for (const part of parts) fields[part.role] = labels ? lineUp(part, labels, warnings) : part.variable.matrix;
  if (variables.dt) {
    fields.dt = sampleTimeOf(variables.dt);
    if (fields.dt) warnings.add(`${variables.dt.name} was taken as the sample time, so the model is in discrete time.`);
  }
  if (labels && 'coordinateNames' in kindNamed(kind).fields) fields.coordinateNames = labels;
  if (signals) Object.assign(fields, signalFields(plan, signals, variables, coordinatesOf(files, plan)));
  const readyModels = files.flatMap(({ models }) => models.map(({ model }) => model));
  const readyOfKind = readyModels.filter((ready) => ready.kind === kind);
  const model = parseModel({ ...fields, ...furtherFields?.(variables, readyOfKind) });
  const unused = warnOfUnusedLike && unusedWarning(files, parts, warnOfUnusedLike, model);
  if (unused) warnings.add(unused);
  return { model, warnings: [...warnings] };
}
