/** Guesses from their names which variables make up a model. Each kind declares its own roles. */
import { refuse } from '../base/errors';
import {
  assignByName,
  isScalar,
  isSquare,
  type Assignment,
  type Candidate,
  type ImportRoles,
} from '../models/import-roles';
import { kindNamed, KINDS, type KindName } from '../models/model';
import type { FileContents, Variable } from './contents';

/** A file of thousands of structs would otherwise give as many guesses. */
const MAX_STRUCTS = 100;

export interface VariableReference {
  /** An index into the list of files. */
  file: number;
  variable: string;
}

export interface ImportPlan {
  /** A name for the model. */
  name: string;
  kind: KindName;
  roles: Record<string, VariableReference>;
  /** Indices into `coordinatesOf`. A unit input acts on each; they take the place of B. */
  inputs?: number[];
  /** Likewise in place of C, or of Cp and Cv. */
  outputs?: number[];
  /** What the picked outputs of a second-order model measure. Default `displacement`. */
  outputQuantity?: 'displacement' | 'velocity';
}

interface FileVariable extends Variable, Candidate {
  file: number;
  /** The struct that it is a field of, or nothing. */
  struct: string;
}

/** The kinds that can be assembled from variables. */
export const IMPORT_KINDS = KINDS.filter(({ importRoles }) => importRoles).map(({ kind }) => kind);

export function rolesOf(kind: KindName): ImportRoles {
  return (
    kindNamed(kind).importRoles ?? refuse('invalid-request', `A ${kind} model cannot be made of a file's variables.`)
  );
}

const GUESSED_KINDS = IMPORT_KINDS.filter((kind) => rolesOf(kind).guessOrder).sort(
  (a, b) => rolesOf(a).guessOrder! - rolesOf(b).guessOrder!,
);

function assign(pool: FileVariable[], kind: KindName): Assignment<FileVariable> {
  const roles = rolesOf(kind);
  return roles.assign?.(pool) ?? assignByName(pool, roles);
}

function variablesOf(files: FileContents[]): FileVariable[] {
  return files.flatMap(({ variables, name: fileName }, file) =>
    variables.map((variable) => {
      const isNamedAfterFile = fileName.startsWith(variable.name);
      const dot = isNamedAfterFile ? -1 : variable.name.lastIndexOf('.');
      const struct = variable.name.slice(0, Math.max(dot, 0));
      return { ...variable, file, struct, shortName: variable.name.slice(dot + 1) };
    }),
  );
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

/** What the files' names have in common, as "wing" of wing-M.mtx and wing-K.mtx; and the struct's name. */
function modelName(files: FileContents[], chosen: FileVariable[]): string {
  if (chosen.length === 0) return 'Model';
  const stems = [...new Set(chosen.map(({ file }) => files[file].name.replace(/\.\w+$/, '')))];
  const shared = stems.reduce(commonStart);
  const stem = stems.length > 1 && shared.length > 2 ? shared.replace(/[-_ .]+$/, '') : stems[0];
  const { struct } = chosen[0];
  return struct && struct !== 'sys' ? `${stem} ${struct}` : stem;
}

function planOf(files: FileContents[], kind: KindName, assignment: Assignment<FileVariable>): ImportPlan {
  const filled = Object.entries(assignment).filter((pair): pair is [string, FileVariable] => pair[1] !== undefined);
  const chosen = filled.map(([, variable]) => variable);
  return {
    name: modelName(files, chosen),
    kind,
    roles: Object.fromEntries(filled.map(([role, { file, name }]) => [role, { file, variable: name }])),
  };
}

/** The roles for a kind that the user has chosen. Some may be left open. */
export function guessRoles(files: FileContents[], kind: KindName): ImportPlan {
  const pool = variablesOf(files);
  const assignment = assign(pool, kind);
  const { required } = rolesOf(kind);
  if (required.length === 1) assignment[required[0]] ??= pool.find(isSquare) ?? pool[0];
  return guessPlans(files).find((plan) => plan.kind === kind) ?? planOf(files, kind, assignment);
}

interface Guess {
  kind: KindName;
  assignment: Assignment<FileVariable>;
  /** Single numbers with fitting names are more likely to be parameters than a model. */
  isOfScalars: boolean;
}

/** A guess for each kind whose required roles are all filled. */
function guessesFrom(pool: FileVariable[]): Guess[] {
  return GUESSED_KINDS.flatMap((kind) => {
    const assignment = assign(pool, kind);
    const required = rolesOf(kind).required.map((role) => assignment[role]);
    if (!required.every((variable) => variable !== undefined)) return [];
    return { kind, assignment, isOfScalars: required.every(isScalar) };
  });
}

/**
 * The models that the names suggest, the likeliest first: one or more for each struct, and for the loose variables of
 * all files together. With nothing to go by, the largest variable as a `matrix`, unless a file has ready-made models.
 */
export function guessPlans(files: FileContents[]): ImportPlan[] {
  const all = variablesOf(files);
  const structs = [...new Set(all.map(({ struct }) => struct))].slice(0, MAX_STRUCTS);
  const plans = structs
    .flatMap((struct) => guessesFrom(all.filter((variable) => variable.struct === struct)))
    .sort((a, b) => Number(a.isOfScalars) - Number(b.isOfScalars))
    .map(({ kind, assignment }) => planOf(files, kind, assignment));
  const loose = all.filter((variable) => isSquare(variable) || files[variable.file].models.length === 0);
  if (plans.length > 0 || loose.length === 0) return plans;
  const size = ({ matrix }: Variable): number => matrix.rows * matrix.cols;
  const largest = loose.reduce((best, next) => (size(next) > size(best) ? next : best));
  return [planOf(files, 'matrix', { A: largest })];
}
