/** Guesses from their names which variables make up a model. */
import { isComplex, isSparse } from '../linalg/types';
import type { KindName } from '../models/model';
import type { FileContents, Variable } from './contents';

/** The roles that variables can take in each kind of model; the required ones first. */
export const ROLES = {
  'state-space': { required: ['A'], optional: ['B', 'C', 'D', 'E', 'dt'] },
  'second-order': { required: ['M', 'K'], optional: ['C', 'B', 'Cp', 'Cv'] },
  'transfer-function': { required: ['num', 'den'], optional: ['dt'] },
  'dissipative-hamiltonian': { required: ['J', 'R', 'Q'], optional: ['B', 'C'] },
  'modal-data': { required: ['eigenvalues', 'shapes'], optional: ['masses'] },
  'measured-response': { required: ['frequencies', 'responses'], optional: [] },
  measurements: { required: ['points'], optional: [] },
  matrix: { required: ['A'], optional: [] },
} as const satisfies Partial<Record<KindName, { required: readonly string[]; optional: readonly string[] }>>;

export type ImportKind = keyof typeof ROLES;

export interface VariableReference {
  /** An index into the list of files. */
  file: number;
  variable: string;
}

export interface ImportPlan {
  /** A name for the model. */
  name: string;
  kind: ImportKind;
  roles: Record<string, VariableReference>;
  /** Indices into `coordinatesOf`. A unit input acts on each; they take the place of B. */
  inputs?: number[];
  /** Likewise in place of C, or of Cp and Cv. */
  outputs?: number[];
  /** What the picked outputs of a second-order model measure. Default `displacement`. */
  outputQuantity?: 'displacement' | 'velocity';
}

/** A variable without its numbers, for a list. */
export interface VariableSummary {
  name: string;
  rows: number;
  cols: number;
  nonzeros: number;
  sparse: boolean;
  complex: boolean;
  labelled: boolean;
}

export function summarizeVariable({ name, matrix, rowLabels, columnLabels }: Variable): VariableSummary {
  const re = isSparse(matrix) ? matrix.values : 'im' in matrix ? matrix.re : matrix.data;
  const im = isSparse(matrix) ? matrix.imaginary : 'im' in matrix ? matrix.im : undefined;
  let nonzeros = 0;
  for (let k = 0; k < re.length; k++) if (re[k] !== 0 || (im && im[k] !== 0)) nonzeros++;
  const { rows, cols } = matrix;
  const labelled = (rowLabels ?? columnLabels) !== undefined;
  return { name, rows, cols, nonzeros, sparse: isSparse(matrix), complex: isComplex(matrix), labelled };
}

interface Candidate extends Variable {
  file: number;
  /** The struct that it is a field of, or nothing. */
  group: string;
  /** Its name within the group. */
  own: string;
}

/** Names that finite-element programs and collections give. */
const ALIASES: Record<string, RegExp> = {
  M: /mass|^M(AA|GG|HH|XX|NN|FF|DD|RR)X?$|^bcsstm\d|^M_?(mat|red|r|\d)$/i,
  K: /stif|^K(AA|GG|HH|XX|NN|FF|DD|RR)X?$|^bcsstk\d|^K_?(mat|red|r|\d)$/i,
  damping: /damp|DMPV|^B(AA|GG|HH|XX|NN|FF|DD|RR)X?$/i,
  dt: /^Ts$/i,
  num: /^num(erator)?(\{1\})?$/i,
  den: /^den(ominator)?(\{1\})?$/i,
  eigenvalues: /^(lambda|poles)$/i,
  shapes: /^(phi|modes)$/i,
};

/** The best match for a role: the very name, then in any case, then an alias, then a word of the name. */
function find(
  pool: Candidate[],
  role: string,
  fits: (candidate: Candidate) => boolean = () => true,
): Candidate | undefined {
  const tests: ((own: string) => boolean)[] = [
    (own) => own === role,
    (own) => own.toLowerCase() === role.toLowerCase(),
    (own) => ALIASES[role]?.test(own) ?? false,
    (own) => own.split(/[-_ .]+/).includes(role),
  ];
  const fitting = pool.filter(fits);
  return tests.map((test) => fitting.find(({ own }) => test(own))).find(Boolean);
}

type Assignment = Record<string, Candidate | undefined>;

const isSquare = ({ matrix }: Candidate): boolean => matrix.rows === matrix.cols;
const isPositiveScalar = ({ matrix }: Candidate): boolean =>
  'data' in matrix && matrix.data.length === 1 && matrix.data[0] > 0;

function asSecondOrder(all: Candidate[]): Assignment {
  // In a script, m and k are often single masses and springs beside the matrices.
  const pool = all.some(({ matrix }) => matrix.rows > 1)
    ? all.filter(({ matrix }) => matrix.rows * matrix.cols > 1)
    : all;
  const M = find(pool, 'M', isSquare);
  const K = find(pool, 'K', isSquare);
  const isLikeM = (other: Candidate): boolean =>
    isSquare(other) && (other.matrix.rows === M?.matrix.rows || !!other.rowLabels);
  const C = ['damping', 'C', 'D', 'E'].map((role) => find(pool, role, isLikeM)).find(Boolean);
  const Cp = find(pool, 'Cp') ?? find(pool, 'C', (other) => other !== C && other.matrix.cols === M?.matrix.rows);
  return { M, K: K === M ? undefined : K, C, B: find(pool, 'B', (other) => other !== C), Cp, Cv: find(pool, 'Cv') };
}

function assign(pool: Candidate[], kind: ImportKind): Assignment {
  if (kind === 'second-order') return asSecondOrder(pool);
  const { required, optional } = ROLES[kind];
  const A = find(pool, 'A', isSquare);
  const fits = (role: string, other: Candidate): boolean => {
    if (role === 'dt') return isPositiveScalar(other);
    if (['A', 'J', 'R', 'Q'].includes(role)) return isSquare(other);
    // A lone number E is Young's modulus, and lower-case b, c and d beside an upper-case A are parameters.
    const isScalar = other.matrix.rows * other.matrix.cols === 1;
    if (role === 'E') return isSquare(other) && (!isScalar || A?.matrix.rows === 1);
    return !(isScalar && A?.own === 'A' && other.own === role.toLowerCase());
  };
  return Object.fromEntries(
    [...required, ...optional].map((role) => [role, find(pool, role, (other) => fits(role, other))]),
  );
}

function candidatesOf(files: FileContents[]): Candidate[] {
  return files.flatMap(({ variables, name: fileName }, file) =>
    variables.map((variable) => {
      const dot = fileName.startsWith(variable.name) ? -1 : variable.name.lastIndexOf('.');
      return { ...variable, file, group: variable.name.slice(0, Math.max(dot, 0)), own: variable.name.slice(dot + 1) };
    }),
  );
}

function planOf(files: FileContents[], kind: ImportKind, assignment: Assignment): ImportPlan {
  const chosen = Object.entries(assignment).filter((pair): pair is [string, Candidate] => pair[1] !== undefined);
  const stems = [...new Set(chosen.map(([, { file }]) => files[file].name.replace(/\.\w+$/, '')))];
  const shared = stems.reduce(
    (start, stem) =>
      start.slice(
        0,
        [...start, ''].findIndex((letter, k) => letter !== stem[k]),
      ),
    stems[0] ?? '',
  );
  const group = chosen[0]?.[1].group;
  const stem = stems.length > 1 && shared.length > 2 ? shared.replace(/[-_ .]+$/, '') : (stems[0] ?? 'Model');
  return {
    name: group && group !== 'sys' ? `${stem} ${group}` : stem,
    kind,
    roles: Object.fromEntries(chosen.map(([role, { file, name }]) => [role, { file, variable: name }])),
  };
}

/** The roles for a kind that the user has chosen. Some may be left open. */
export function guessRoles(files: FileContents[], kind: ImportKind): ImportPlan {
  const pool = candidatesOf(files);
  const assignment = assign(pool, kind);
  const [first, second] = ROLES[kind].required as readonly string[];
  if (!second) assignment[first] ??= pool.find(isSquare) ?? pool[0];
  return guessPlans(files).find((plan) => plan.kind === kind) ?? planOf(files, kind, assignment);
}

const GUESSED_KINDS: ImportKind[] = [
  'state-space',
  'second-order',
  'dissipative-hamiltonian',
  'transfer-function',
  'modal-data',
  'measured-response',
];

/**
 * The models that the names suggest, the likeliest first: one or more for each struct, and for the loose variables of
 * all files together. With nothing to go by, the largest variable as a `matrix`, unless a file has ready-made models.
 */
export function guessPlans(files: FileContents[]): ImportPlan[] {
  const all = candidatesOf(files);
  const groups = [...new Set(all.map(({ group }) => group))].slice(0, 100);
  const guesses = groups.flatMap((group) =>
    GUESSED_KINDS.flatMap((kind) => {
      const assignment = assign(
        all.filter((candidate) => candidate.group === group),
        kind,
      );
      const required = ROLES[kind].required.map((role) => assignment[role]);
      return required.every(Boolean)
        ? [{ kind, assignment, isScalar: required.every((part) => part!.matrix.rows * part!.matrix.cols === 1) }]
        : [];
    }),
  );
  const plans = guesses
    .sort((a, b) => Number(a.isScalar) - Number(b.isScalar))
    .map(({ kind, assignment }) => planOf(files, kind, assignment));
  const loose = all.filter((candidate) => isSquare(candidate) || files[candidate.file].models.length === 0);
  if (plans.length > 0 || loose.length === 0) return plans;
  const size = ({ matrix }: Candidate): number => matrix.rows * matrix.cols;
  return [planOf(files, 'matrix', { A: loose.reduce((best, next) => (size(next) > size(best) ? next : best)) })];
}
