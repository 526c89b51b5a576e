import { zeros } from '../../../linalg/matrix';
import { coverOf } from '../../../methods/quadrature/cover';
import { massProperties } from '../../../methods/quadrature/mass-properties';
import { defineAnalysis } from '../../analysis';
import { coverWarnings, SOLID_HELP, SOLID_REFERENCES, solidFields } from '../shared/solids/declarations';
import { checkMassProperties } from './checks';
import { massOptions, settingsOf } from './options';
import { presentMassProperties, type MassResult } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'mass-properties',
  title: 'Mass properties',
  purpose: 'The mass, centroid, inertia and 6 × 6 mass matrix of a solid.',
  question: 'toolbox',
  kinds: ['solid'],
  keywords: [
    'moment of inertia',
    'inertia tensor',
    'centre of gravity',
    'center of mass',
    'principal axes',
    'rigid body',
  ],
  options: massOptions,
  results,
  help: `${SOLID_HELP}\n\nThe inertia is about the centroid. The mass matrix is for the three translations and three rotations of the reference point, and can be saved alone, or as a free rigid body to which you add the stiffness of its mounts.`,
  references: SOLID_REFERENCES,
  run(model, options, context): MassResult {
    const settings = settingsOf(options);
    const cover = coverOf(model, options);
    const { properties, integral, evaluations } = massProperties(cover, settings, context);
    const { massMatrix } = properties;
    return {
      fields: { ...solidFields(cover, options, evaluations), ...properties },
      warnings: coverWarnings(cover),
      derivedModels: [
        { name: 'Mass matrix', model: { kind: 'matrix', A: massMatrix } },
        { name: 'Free rigid body', model: { kind: 'second-order', M: massMatrix, K: zeros(6) } },
      ],
      details: { cover, integral },
    };
  },
  check: (fields, { model, options, context }) =>
    checkMassProperties(fields, coverOf(model, options), settingsOf(options), context.random),
  present: (result, { options }) => presentMassProperties(result, options.tolerance),
});
