import { createRandom } from '../../../src-core/base/random';
import { noisyBasis, noisyFamily, randomPoints, table } from '../relations';
import { dropping, type Trial } from '../spoil';

const random = createRandom(1);
const noisy = (value) => value + 0.002 * random.normal();
const angles = Array.from({ length: 40 }, (_, k) => 2.4 * k);
const ellipse = angles.map((t) => [noisy(3 + 2 * Math.cos(t)), noisy(1 + Math.sin(t))]);
const few = [
  [-0.9, 0.1],
  [0.2, 0.8],
  [0.7, -0.6],
  [-0.3, -0.7],
  [0.9, 0.5],
];
const clusters = [...few, ...few].map((point) => point.map(noisy));
const surface = ellipse.map(([x, y]) => [x, y, noisy(1 + x * y)]);
const exact = randomPoints(random, 30, 2).map(([x, y]) => [x, y, x * x - y + 2]);
const basis = noisyBasis(random, few, 1e-4);

const GAPS = 'the places of the gaps in the given table';

/** The answer of a search that took its last law for an independent term, and was cut off at that degree. */
function overlookingLaw(fields) {
  const degreeOf = (term) => term.reduce((total, power) => total + power);
  const law = fields.relations.at(-1);
  if (fields.complete || fields.relations.length !== 1 || degreeOf(law.borderTerm) !== 2) return undefined;
  return { ...fields, orderIdeal: [...fields.orderIdeal, law.borderTerm], relations: [] };
}

function droppingRow({ rows, cols, data }) {
  return { rows: rows - 1, cols, data: data.filter((_, at) => at % rows > 0) };
}

export const TRIALS: Record<string, Trial> = {
  'find-relations': {
    studies: [
      { model: table([...ellipse, [NaN, 0]]), options: { tolerance: 0.05, maxDegree: 2 } },
      { model: table(ellipse), options: { method: 'bb-abm', tolerance: 0.05, maxDegree: 2 } },
      { model: table(ellipse), options: { method: 'avi', tolerance: 0.05, maxDegree: 3 } },
      { model: table(ellipse), options: { noise: [0.01, 0.01], maxDegree: 3 } },
      { model: table(clusters), options: { tolerance: 0.03 } },
      { model: table(few), options: { tolerance: 0 } },
      { model: table(few), options: { tolerance: 0.01, generators: ['x1 - 2'] } },
    ],
    unchecked: { droppedRows: GAPS },
    spoils: {
      'a relation dropped': dropping(0, 'relations'),
      'no relation': (fields) => ({ ...fields, relations: [], defect: null }),
      'a term dropped': dropping(-1, 'orderIdeal', 'orderIdealGenerators'),
      'a law overlooked': overlookingLaw,
      'residuals above the tolerance': (fields) => ({
        ...fields,
        relations: fields.relations.map((law) => ({ ...law, residual: 1 })),
      }),
    },
  },
  'fit-relation': {
    studies: [
      { model: table(surface), options: { target: 'x3', validationRows: 10, maxDegree: 2, tolerance: 0.05 } },
      { model: table(exact), options: { target: 'x3', maxDegree: 2, method: 'projection' } },
    ],
    spoils: {
      'the first model dropped': dropping(0, 'candidates'),
      'the last model dropped': dropping(-1, 'candidates'),
      'a relation dropped': dropping(0, 'relations'),
      'a worse model chosen': (fields) =>
        fields.candidates.length > 1 ? { ...fields, fit: fields.candidates[0] } : undefined,
    },
    warnsOn: {
      Condition: {
        model: table(exact.map(([x, y, z]) => [x, x + 1e-8 * y, z])),
        options: { target: 'x3', maxDegree: 1, method: 'projection' },
      },
      'Rows held back': {
        model: table([...surface, [3, 1, 9]]),
        options: { target: 'x3', validationRows: 1, maxDegree: 2, tolerance: 0.05, method: 'projection' },
      },
    },
  },
  'recover-points': {
    studies: [
      { model: { ...basis, center: [5, -3], width: [2, 10] }, options: { method: 'simqdiag' } },
      { model: basis, options: { method: 'sum-of-squares' } },
    ],
    spoils: {
      'a point dropped': (fields) => ({ ...fields, points: droppingRow(fields.points) }),
      'a relation dropped': dropping(0, 'relations'),
    },
  },
  'joint-diagonalize': {
    studies: [
      { model: noisyFamily(random, 4, 3, 1e-3).model },
      { model: noisyFamily(random, 3, 2, 1e-3).model, options: { method: 'complex' } },
    ],
    unchecked: {
      'P/sign': 'every multiple of P gives the same matrices',
      'P/factor': 'every multiple of P gives the same matrices',
      history: 'records the work of the method',
      converged: 'only the iteration knows it, and warns',
    },
    spoils: {
      'an eigenvalue dropped': (fields) =>
        fields.eigenvalues.data ? { ...fields, eigenvalues: droppingRow(fields.eigenvalues) } : undefined,
      'a matrix dropped': dropping(-1, 'eigenvalues'),
    },
    warnsOn: {
      'Condition of P': {
        model: {
          kind: 'matrix-family',
          matrices: [
            [
              [2, 1],
              [-1, 1e-13],
            ],
          ],
        },
      },
    },
  },
};
