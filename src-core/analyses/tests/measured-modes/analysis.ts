import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import { autoMacMatrix } from '../../../methods/identification/assurance';
import { sortedModes } from '../../../methods/identification/measured-modes';
import { defineAnalysis } from '../../analysis';
import { ALLEMANG_BROWN } from '../shared/references';
import { checkMeasuredModes } from './checks';
import { presentModes } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'measured-modes',
  title: 'Measured modes',
  purpose: 'Show the frequencies, damping and shapes that a test found.',
  question: 'tests',
  kinds: ['modal-data'],
  keywords: ['modal test', 'experimental modal analysis', 'auto-MAC', 'mode shapes', 'damping ratio', 'Universal File'],
  options: {},
  results,
  help: String.raw`The modes of a test by rising frequency, with their shapes on the geometry where there is one.

The modal assurance criterion $|\phi_i^H \phi_j|^2 / (\|\phi_i\|^2 \|\phi_j\|^2)$ is 1 for shapes that look alike at the
sensors. A large value between two different modes means that there are too few sensors, or that one mode was found twice.`,
  references: [ALLEMANG_BROWN],
  run(model) {
    const { poles, shapes } = sortedModes(model);
    const growing = poles.findIndex((pole) => pole.re > 0);
    return {
      fields: {
        poles,
        naturalFrequencies: Float64Array.from(poles, (pole) => naturalFrequency(pole)),
        dampingRatios: Float64Array.from(poles, (pole) => dampingRatio(pole)),
        autoMac: autoMacMatrix(shapes),
      },
      warnings: growing < 0 ? [] : [`Mode ${growing + 1} has negative damping. Check the sign of its eigenvalue.`],
      details: { shapes },
    };
  },
  check: (fields, { model }) => checkMeasuredModes(fields, model),
  present: ({ fields, details }, { model }) => presentModes(fields, details.shapes, model),
  modes: (fields) => fields,
});
