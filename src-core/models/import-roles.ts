/** How a kind of model is made of the variables of files, and how their roles are guessed from their names. */
import type { AnyMatrix } from '../linalg/types';

/** A matrix of a file. */
export interface LabelledMatrix {
  matrix: AnyMatrix;
  /** Degrees of freedom read node:direction, such as `12:3`. */
  rowLabels?: string[];
  columnLabels?: string[];
}

export interface Candidate extends LabelledMatrix {
  /** Its name without that of its struct. */
  shortName: string;
}

/** The variable for each role. */
export type Assignment<Variable> = Record<string, Variable | undefined>;

/** The roles that the user may fill by picking coordinates, with a unit force or a sensor at each. */
export interface SignalRoles<Role extends string = string> {
  input: Role;
  /** The first is the default. If there are several, each says what it measures. */
  outputs: readonly { role: Role; quantity?: 'displacement' | 'velocity' }[];
  /** It is dropped once a signal is picked, since it belongs to the file's own. */
  feedthrough?: Role;
}

/** A role is a field of the model that a variable can fill. */
export interface ImportRoles<Role extends string = string> {
  required: readonly Role[];
  optional: readonly Role[];
  /** Of the kinds that the names fit, the lowest is offered first. Without it, the user must choose the kind. */
  guessOrder?: number;
  /** Replaces `assignByName`. */
  assign?<Variable extends Candidate>(variables: Variable[]): Assignment<Variable>;
  /** The sides of each role that run over the coordinates. They are lined up by their labels. */
  overCoordinates?: Partial<Record<Role, 'rows' | 'columns' | 'both'>>;
  signals?: SignalRoles<Role>;
  /** A variable of this role's size that fills no role draws a warning: it is probably damping. */
  warnOfUnusedLike?: Role;
  /** The fields that come from labels. `readyModels` are those of this kind that the files hold complete. */
  furtherFields?(variables: Assignment<LabelledMatrix>, readyModels: Record<string, unknown>[]): object;
}

export const isSquare = ({ matrix }: LabelledMatrix): boolean => matrix.rows === matrix.cols;
export const isScalar = ({ matrix }: LabelledMatrix): boolean => matrix.rows * matrix.cols === 1;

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
export function findForRole<Variable extends Candidate>(
  pool: Variable[],
  role: string,
  fits: (candidate: Candidate) => boolean = () => true,
): Variable | undefined {
  const tests: ((name: string) => boolean)[] = [
    (name) => name === role,
    (name) => name.toLowerCase() === role.toLowerCase(),
    (name) => ALIASES[role]?.test(name) ?? false,
    (name) => name.split(/[-_ .]+/).includes(role),
  ];
  const fitting = pool.filter(fits);
  return tests.map((test) => fitting.find(({ shortName }) => test(shortName))).find(Boolean);
}

const isPositiveScalar = ({ matrix }: Candidate): boolean =>
  'data' in matrix && matrix.data.length === 1 && matrix.data[0] > 0;

/** Gives each role the variable of its name, if that has a fitting shape. */
export function assignByName<Variable extends Candidate>(
  pool: Variable[],
  { required, optional }: ImportRoles,
): Assignment<Variable> {
  const A = findForRole(pool, 'A', isSquare);
  function fits(role: string, other: Candidate): boolean {
    if (role === 'dt') return isPositiveScalar(other);
    if (['A', 'J', 'R', 'Q'].includes(role)) return isSquare(other);
    // A lone number E is Young's modulus.
    if (role === 'E') return isSquare(other) && (!isScalar(other) || A?.matrix.rows === 1);
    // Lower-case b, c and d beside an upper-case A are parameters.
    const isParameter = isScalar(other) && A?.shortName === 'A' && other.shortName === role.toLowerCase();
    return !isParameter;
  }
  const roles = [...required, ...optional];
  return Object.fromEntries(roles.map((role) => [role, findForRole(pool, role, (other) => fits(role, other))]));
}
