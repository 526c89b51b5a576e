/** Which variables of a file are a structure's matrices. */
import { findForRole, isScalar, isSquare, type Assignment, type Candidate, type ImportRoles } from './import-roles';

type Role = 'M' | 'K' | 'C' | 'B' | 'Cp' | 'Cv';

/** The names under which a damping matrix is sought, in turn. */
const DAMPING_NAMES = ['damping', 'C', 'D', 'E'];

/** C may be the damping or the output matrix, and B the damping or the input matrix, so their sizes decide. */
function assign<Variable extends Candidate>(all: Variable[]): Assignment<Variable> {
  // In a script, m and k are often single masses and springs beside the matrices.
  const hasMatrices = all.some(({ matrix }) => matrix.rows > 1);
  const pool = hasMatrices ? all.filter((variable) => !isScalar(variable)) : all;
  const M = findForRole(pool, 'M', isSquare);
  const K = findForRole(pool, 'K', isSquare);
  const isLikeM = (other: Candidate): boolean =>
    isSquare(other) && (other.matrix.rows === M?.matrix.rows || other.rowLabels !== undefined);
  const C = DAMPING_NAMES.map((name) => findForRole(pool, name, isLikeM)).find(Boolean);
  const isOutputMatrix = (other: Candidate): boolean => other !== C && other.matrix.cols === M?.matrix.rows;
  return {
    M,
    K: K === M ? undefined : K,
    C,
    B: findForRole(pool, 'B', (other) => other !== C),
    Cp: findForRole(pool, 'Cp') ?? findForRole(pool, 'C', isOutputMatrix),
    Cv: findForRole(pool, 'Cv'),
  };
}

export const secondOrderRoles: ImportRoles<Role> = {
  required: ['M', 'K'],
  optional: ['C', 'B', 'Cp', 'Cv'],
  guessOrder: 2,
  assign,
  overCoordinates: { M: 'both', K: 'both', C: 'both', B: 'rows', Cp: 'columns', Cv: 'columns' },
  signals: {
    input: 'B',
    outputs: [
      { role: 'Cp', quantity: 'displacement' },
      { role: 'Cv', quantity: 'velocity' },
    ],
  },
  warnOfUnusedLike: 'M',
};
