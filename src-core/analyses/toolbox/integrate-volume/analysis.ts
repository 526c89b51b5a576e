import { formatNumber } from '../../../base/format';
import { maximum, sum } from '../../../linalg/vector';
import { integrateAdaptively } from '../../../methods/quadrature/adaptive';
import { coverOf } from '../../../methods/quadrature/cover';
import type { Integral } from '../../../methods/quadrature/integrand';
import { integrateLocally } from '../../../methods/quadrature/local';
import { defineAnalysis } from '../../analysis';
import { coverWarnings, SOLID_HELP, SOLID_REFERENCES, solidFields } from '../shared/solids/declarations';
import { checkIntegral } from './checks';
import { integralOptions, integrandOf } from './options';
import { presentIntegral, type IntegralResult } from './present';
import { results } from './results';

/** Only a local tolerance can leave the total error above the tolerance. */
function toleranceWarnings(integrals: Integral[], tolerance: number): string[] {
  const error = maximum(integrals.map(({ history }) => history.at(-1)!.error));
  if (error <= tolerance) return [];
  return [
    `The errors of the tetrahedra add up to ${formatNumber(error, 2)} of the integral, which is above the tolerance. Lower the local tolerance.`,
  ];
}

export const analysis = defineAnalysis({
  id: 'integrate-volume',
  title: 'Integral over a solid',
  purpose: 'The integral of a formula over a solid, or its potential at given points.',
  question: 'toolbox',
  kinds: ['solid'],
  keywords: ['integral3', 'triple integral', 'volume', 'quadrature', 'cubature', 'Newtonian potential'],
  options: integralOptions,
  results,
  help: `${SOLID_HELP}\n\nThe integrand is evaluated only inside the solid, and may be infinite at single points.`,
  references: SOLID_REFERENCES,
  run(model, options, context): IntegralResult {
    const { potentialAt, tolerance, localTolerance } = options;
    // Each potential is singular at a point of its own, and so gets a refinement of its own.
    const integrands = potentialAt ? potentialAt.map((q) => integrandOf(options, [q])) : [integrandOf(options)];
    const cover = coverOf(model, options);
    const integrals = integrands.map((f) =>
      localTolerance
        ? integrateLocally(cover, f, localTolerance, context)
        : integrateAdaptively(cover, f, tolerance, context),
    );
    const values = integrals.map((integral) => integral.values[0]);
    const errors = integrals.map((integral) => integral.errors[0]);
    const evaluations = sum(integrals.map((integral) => integral.evaluations));
    const answer = potentialAt
      ? { potentials: values, potentialErrors: errors }
      : { integral: values[0], errorEstimate: errors[0] };
    return {
      fields: { ...solidFields(cover, options, evaluations), ...answer },
      warnings: [...coverWarnings(cover), ...toleranceWarnings(integrals, tolerance)],
      details: { cover, integrals },
    };
  },
  check: (fields, { model, options, context }) =>
    checkIntegral(fields, coverOf(model, options), options, context.random),
  present: (result, { options }) => presentIntegral(result, options.potentialAt),
});
