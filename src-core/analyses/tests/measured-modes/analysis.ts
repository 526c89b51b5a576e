import { refuseModel } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { matrixOf } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import { defineAnalysis } from '../../analysis';
import { checkMeasuredModes } from './checks';
import { presentModes } from './present';

export interface MeasuredModesFields {
  /** One of each conjugate pair, by rising frequency. */
  poles: Complex[];
  naturalFrequencies: Float64Array;
  dampingRatios: Float64Array;
  /** The modal assurance criterion of each shape with each. */
  autoMac: Matrix;
}

export const analysis = defineAnalysis({
  id: 'measured-modes',
  title: 'Measured modes',
  purpose: 'Show the frequencies, damping and shapes that a test found.',
  question: 'tests',
  kinds: ['modal-data'],
  options: {},
  help: String.raw`The modes of a test by rising frequency, with their shapes on the geometry where there is one.

The modal assurance criterion $|\phi_i^H \phi_j|^2 / (\|\phi_i\|^2 \|\phi_j\|^2)$ is 1 for shapes that look alike at the
sensors. A large value between two different modes means that there are too few sensors, or that one mode was found twice.`,
  references: ['R. Allemang and D. Brown, "A correlation coefficient for modal vector analysis", 1982.'],
  run({ eigenvalues, shapes }) {
    requireDenseOrder(eigenvalues.length);
    const isSecondOfPair = ({ re, im }: Complex): boolean =>
      im < 0 && eigenvalues.some((other) => other.re === re && other.im === -im);
    const order = indices(eigenvalues.length)
      .filter((j) => !isSecondOfPair(eigenvalues[j]))
      .sort((a, b) => naturalFrequency(eigenvalues[a]) - naturalFrequency(eigenvalues[b]));
    const X = complexMatrix.select(shapes, null, order);
    const still = complexMatrix.columnNorms(X).indexOf(0);
    if (still >= 0) refuseModel('shapes', `Column ${order[still] + 1} of shapes is zero, so that mode has no shape.`);
    const unit = complexMatrix.normalizeColumns(X);
    const { re, im } = complexMatrix.multiply(complexMatrix.adjoint(unit), unit);
    const count = order.length;
    const autoMac = matrixOf(count, count, (i, j) => re[i + j * count] ** 2 + im[i + j * count] ** 2);
    const poles = order.map((j) => eigenvalues[j]);
    const fields: MeasuredModesFields = {
      poles,
      naturalFrequencies: Float64Array.from(poles, (pole) => naturalFrequency(pole)),
      dampingRatios: Float64Array.from(poles, (pole) => dampingRatio(pole)),
      autoMac,
    };
    const growing = poles.findIndex((pole) => pole.re > 0);
    const warnings = growing < 0 ? [] : [`Mode ${growing + 1} has negative damping. Check the sign of its eigenvalue.`];
    return { fields, warnings, details: X };
  },
  check: (fields, { model }) => checkMeasuredModes(fields, model),
  present: ({ fields, details }, { model }) => presentModes(fields, details, model),
});
