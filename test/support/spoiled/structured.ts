import * as m from '../../../src-core/linalg/matrix';
import { dropping, type Trial } from '../spoil';
import { convectionDiffusion, TILTED_ELLIPSOID } from '../structured';

const WORK = 'A count of work.';
const ARBITRARY_SIGN = 'The sign of a mode is arbitrary.';
const CLIPPED = 'No figure: it repeats the warning that the shape leaves its box.';
const LOOSER_ESTIMATE = 'An estimate of an error that is a tenth larger is as true.';

const spectrumSpoils = {
  'the first eigenvalue dropped': (fields) =>
    fields.eigenvalues && dropping(0, 'eigenvalues', 'vectors', 'residuals')(fields),
  'the last eigenvalue dropped': (fields) =>
    fields.eigenvalues && dropping(-1, 'eigenvalues', 'vectors', 'residuals')(fields),
  'the second mode in place of the third': (fields) => {
    if (!fields.eigenvalues) return undefined;
    const places = Array.from(fields.eigenvalues, (_, k) => (k === 2 ? 1 : k));
    const eigenvalues = Float64Array.from(places, (k) => fields.eigenvalues[k]);
    return { ...fields, eigenvalues, vectors: fields.vectors && m.select(fields.vectors, null, places) };
  },
  'one inner eigenvalue off by a millionth': (fields) =>
    fields.eigenvalues && { ...fields, eigenvalues: fields.eigenvalues.with(1, fields.eigenvalues[1] * (1 + 1e-6)) },
};

const chain = { kind: 'toeplitz', size: 20, band: [3e6, -1e6, 2e5] };
const ring = { kind: 'periodic', size: 9, diagonal: '2.5 + 0.3*sin(k^2)', coupling: -1, mass: '1 + k/10' };
const cube = { kind: 'solid', box: [0, 1, 2].map((a) => [a, 2 * a + 1]) };
const corner = { kind: 'solid', tetrahedra: [[0, 1, 2, 3].map((k) => [0, 1, 2].map((axis) => Number(axis < k)))] };

/** The products of inertia with the wrong sign, and the axes and the mass matrix that follow from that. */
function mirrored(fields) {
  const flip = (A, signs) => m.scaleSides(signs, A, signs);
  const inertia = flip(fields.inertia, [-1, 1, 1]);
  const massMatrix = m.add(fields.massMatrix, m.blockDiagonal(m.zeros(3), m.subtract(inertia, fields.inertia)));
  return { ...fields, inertia, massMatrix, principalAxes: flip(fields.principalAxes, [-1, 1, 1]) };
}

export const TRIALS: Record<string, Trial> = {
  'toeplitz-eigenvalues': {
    studies: [
      { model: chain, options: { method: 'band' } },
      { model: { ...chain, massBand: [4, 1] }, options: { method: 'band', first: 3, count: 5, vectors: true } },
      { model: chain, options: { method: 'circulant-brent', count: 5 } },
      { model: chain, options: { method: 'circulant-bisection', first: 15, vectors: true } },
    ],
    unchecked: {
      evaluations: WORK,
      brackets: 'Where the search looked for each eigenvalue.',
      residuals: 'Rounding errors, which the check computes again.',
      'vectors/sign': ARBITRARY_SIGN,
    },
    spoils: spectrumSpoils,
  },
  'periodic-eigenvalues': {
    studies: [
      { model: ring, options: { method: 'band', vectors: true } },
      { model: ring, options: { method: 'rank-one' } },
      ...['rank-one-newton', 'sturm-determinant', 'sturm-elimination', 'sturm-pivoted'].map((method) => ({
        model: ring,
        options: { method, first: 2, count: 4 },
      })),
      { model: ring, options: { method: 'rank-one', phases: [0.4, 1, 2.5] } },
      { model: ring, options: { method: 'band', phases: [0.4, 2], count: 3 } },
    ],
    unchecked: {
      evaluations: WORK,
      sigma: 'A step of the method: how the ring was opened.',
      splitEigenvalues: "A step of the method: the opened ring's eigenvalues.",
      'vectors/sign': ARBITRARY_SIGN,
    },
    spoils: {
      ...spectrumSpoils,
      'a band dropped': dropping(-1, 'bands'),
      'the phases reversed': (fields) =>
        fields.bands && { ...fields, bands: m.fromRows(m.toRows(fields.bands).toReversed()) },
    },
  },
  'solve-linear': {
    studies: [
      {
        model: {
          kind: 'matrix',
          A: [
            [4, 1, 0],
            [-1, 3, 1],
            [0, 2, 5],
          ],
        },
        options: { b: 'k + 1' },
      },
      ...['periodic-lu', 'periodic-ldl', 'odd-even', 'rank-one'].map((method) => ({
        model: ring,
        options: { method, b: 'k' },
      })),
      {
        model: convectionDiffusion(12, 6, 8, 4),
        options: { method: 'chebyshev-moments', b: 'x + y', tolerance: 1e-5, fitEvery: 10 },
      },
    ],
    unchecked: {
      iterations: WORK,
      products: WORK,
      history: 'A history.',
      fits: 'A history: the estimates that steered the iteration.',
      ellipse: "The iteration's last parameters, which set only its speed.",
    },
    spoils: {
      'an unknown dropped': dropping(-1, 'x'),
      'the unknowns reversed': (fields) => ({ ...fields, x: fields.x.toReversed() }),
    },
  },
  'integrate-volume': {
    studies: [
      { model: cube, options: { integrand: 'exp(x - y) * z' } },
      { model: corner, options: { integrand: 'exp(x + y + z)', localTolerance: 1e-5 } },
      { model: TILTED_ELLIPSOID.model, options: { tolerance: 5e-3, cells: 4, seed: TILTED_ELLIPSOID.centre } },
      {
        model: cube,
        options: {
          potentialAt: [
            [0, 1, 2],
            [5, 5, 5],
          ],
          tolerance: 1e-3,
        },
      },
    ],
    unchecked: {
      evaluations: WORK,
      clipped: CLIPPED,
      'errorEstimate/factor': LOOSER_ESTIMATE,
      'potentialErrors/factor': LOOSER_ESTIMATE,
    },
    spoils: { 'a potential dropped': dropping(-1, 'potentials', 'potentialErrors') },
  },
  'mass-properties': {
    studies: [
      { model: TILTED_ELLIPSOID.model, options: { density: 7850, tolerance: 3e-3, cells: 4, about: [1, 0, -2] } },
      { model: corner, options: { density: 'exp(x)' } },
    ],
    unchecked: { evaluations: WORK, clipped: CLIPPED, 'massError/factor': LOOSER_ESTIMATE },
    spoils: {
      'products of inertia negated': mirrored,
      'the lever arm negated': (fields) => {
        const signs = [1, 1, 1, -1, -1, -1];
        return { ...fields, massMatrix: m.scaleSides(signs, fields.massMatrix, signs) };
      },
      'the axes in rows': (fields) => ({ ...fields, principalAxes: m.transpose(fields.principalAxes) }),
    },
  },
};
