import { type Context } from '../../../base/context';
import { Refusal, refuse, refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { DEFAULT_SWEEPS } from '../../../methods/relations/joint-diagonalization/sweeps';
import { defectOf, largestColumn, multiplicationMatrices } from '../../../methods/relations/multiplication';
import { byEigenvectors, byJointEigenvalues } from '../../../methods/relations/points/eigenvalues';
import { exactBasis, tidied, type Recovered } from '../../../methods/relations/points/exact-basis';
import { byCriticalPoints, byDescent, type Squares } from '../../../methods/relations/points/minima';
import { tabulator } from '../../../methods/relations/tabulate';
import { readPrebasis, type BorderBasisModel, type Prebasis } from '../../../models/border-basis';
import { formulaNames, publishPolynomial } from '../../../values/polynomials';
import { anyDenseMatrix, methodChoice, vector } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { checkPoints } from './checks';
import { presentPoints } from './present';

const options = {
  method: methodChoice('simqdiag, then sum-of-squares from its points; the one whose exact basis is closer.', {
    eigenvector: 'The eigenvectors of one combination of the multiplication matrices: fast, for a nearly exact basis.',
    simqdiag: 'The joint eigenvalues of all the multiplication matrices.',
    'sum-of-squares': 'The minima of the squared relations, by descent.',
    'critical-points': 'The lowest real minima among all the critical points: for small problems.',
  }),
  combination: vector()
    .optional()
    .meta({
      label: 'Combination',
      help: 'A weight for each variable. If empty, one with well separated eigenvalues is chosen.',
      when: { method: ['eigenvector'] },
    }),
  starts: anyDenseMatrix()
    .optional()
    .meta({
      label: 'Starts',
      help: 'A row for each start of the descent. If empty, the points of simqdiag.',
      when: { method: ['auto', 'sum-of-squares'] },
    }),
  weights: vector()
    .optional()
    .meta({
      label: 'Weights',
      help: 'How much each relation counts in the sum of squares, once it is monic. If empty, all count alike.',
      when: { method: ['auto', 'sum-of-squares', 'critical-points'] },
    }),
};

type Options = OptionsOf<typeof options>;
type Answer = Recovered & { method: Exclude<Options['method'], 'auto'>; warnings: string[] };

function requireSizes({ combination, starts, weights }: Options, { ideal, relations }: Prebasis): void {
  const n = ideal[0].length;
  if (combination && combination.length !== n)
    refuseOption('combination', `The combination needs a weight for each of the ${n} variables.`);
  if (starts && (starts.cols !== n || starts.rows < ideal.length))
    refuseOption(
      'starts',
      `To find ${ideal.length} distinct minima, starts needs at least as many rows, and a column for each of the ${n} variables.`,
    );
  if (weights && (weights.length !== relations.length || weights.some((weight) => weight <= 0)))
    refuseOption('weights', `weights needs a positive number for each of the ${relations.length} relations.`);
}

function recover({ ideal }: Prebasis, A: ComplexMatrix[], squares: Squares, given: Options, context: Context): Answer {
  const finish = (method: Answer['method'], X: ComplexMatrix, warnings: string[] = []): Answer => ({
    method,
    warnings,
    ...exactBasis(tidied(X), ideal, A),
  });
  const descend = (starts: Dense): Answer =>
    finish('sum-of-squares', byDescent(squares, complexMatrix.from(starts), ideal.length, context));
  const { method, starts } = given;
  if (method === 'eigenvector') return finish(method, byEigenvectors(A, ideal, given.combination, context));
  if (method === 'critical-points') {
    const { points, warnings } = byCriticalPoints(squares, ideal.length, context);
    return finish(method, points, warnings);
  }
  if (method === 'sum-of-squares' && starts) return descend(starts);
  const { points, converged } = byJointEigenvalues(A, context);
  if (method === 'sum-of-squares') return descend(tidied(points));
  const unsettled = `The joint diagonalisation was still changing after ${DEFAULT_SWEEPS} sweeps.`;
  const joint = finish('simqdiag', points, converged ? [] : [unsettled]);
  if (method === 'simqdiag') return joint;
  try {
    const descended = descend(starts ?? joint.points);
    return descended.distance < joint.distance ? descended : joint;
  } catch (error) {
    if (error instanceof Refusal && error.code === 'no-solution') return joint;
    throw error;
  }
}

function inUserUnits(U: Dense, { center, width }: BorderBasisModel): Dense {
  const Z = complexMatrix.from(U);
  const X = complexMatrix.matrixOf(U.rows, U.cols, (i, k) =>
    complex.add(center?.[k] ?? complex.of(0), complex.scale(complexMatrix.entry(Z, i, k), width?.[k] ?? 1)),
  );
  return complexMatrix.realIfPossible(X);
}

export const analysis = defineAnalysis({
  id: 'recover-points',
  title: 'Recover the points of a basis',
  purpose: 'The few points at which approximate relations nearly vanish, and the exact relations through them.',
  question: 'toolbox',
  kinds: ['border-basis'],
  options,
  help: `Relations found from noisy data have no exact common zero. This finds as many points as the order ideal has terms, such as the operating points around which a log clusters, and the exact basis through them.

- **eigenvector** is the fastest, and loses digits unless the **defect** is tiny.
- **simqdiag** uses all the multiplication matrices at once, and is often one or two digits better.
- **sum-of-squares** descends to the minima of $\\sum_j w_j |g_j|^2$, and lets some relations count more.
- **critical-points** needs no starts and misses no real minimum, but its work grows quickly with the degree and the variables.

The **distance** is the largest change in a column of a multiplication matrix, from the given basis to the exact one. Multiple roots are refused.`,
  references: [LIMBECK],
  run(model, given, context) {
    const basis = readPrebasis(model);
    requireSizes(given, basis);
    const A = multiplicationMatrices(basis);
    const defect = defectOf(A);
    const size = maximum(A.map(largestColumn));
    if (!Number.isFinite(defect + size ** 2))
      refuse('overflow', 'The coefficients are too large to multiply. Scale the variables.');
    const polynomials = basis.relations.map(({ polynomial }) => polynomial);
    const squares = { relations: polynomials, weights: given.weights ?? polynomials.map(() => 1) };
    const { method, points, relations, distance, warnings } = recover(basis, A, squares, given, context);
    const residuals = complexMatrix.columnNorms(complexMatrix.transpose(tabulator(polynomials)(points)));
    const names = formulaNames(model.variables);
    const physicalPoints = inUserUnits(points, model);
    return {
      fields: {
        method,
        points,
        physicalPoints: model.center || model.width ? physicalPoints : undefined,
        relations: relations.map(({ polynomial, borderTerm }) => ({
          ...publishPolynomial(polynomial, names),
          borderTerm,
        })),
        defect,
        distance,
        residuals,
      },
      warnings,
      details: { points, physicalPoints, relations, squares, defect, distance, residuals },
    };
  },
  check: (fields, { model, options: given }) => checkPoints(fields, model, given.weights),
  present: ({ details }, { model }) => presentPoints(details, model),
});
