import * as z from 'zod';
import { counted, formatNumber } from '../../../figures/format';
import { maximum } from '../../../linalg/vector';
import { formula } from '../../../models/structured/fields';
import { point } from '../../../models/structured/solid';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { coverSolid, solidOptions, spaceFormula, type Cover } from './cover';
import { integrate, type Integral } from './integrate';
import { integrateLocally } from './local';
import { errorFigure, sections, SOLID_HELP, SOLID_REFERENCES } from './present';

export const analysis = defineAnalysis({
  id: 'integrate-volume',
  title: 'Integral over a solid',
  purpose: 'The integral of a formula over a solid, or its potential at given points.',
  question: 'toolbox',
  kinds: ['solid'],
  options: {
    integrand: formula().default(1).meta({ label: 'Integrand', help: 'f(x, y, z). 1 gives the volume.' }),
    potentialAt: z
      .array(point())
      .min(1)
      .optional()
      .meta({ label: 'Potential at', help: 'Points p, for the integrals of f / (4π |x - p|).' }),
    ...solidOptions,
    localTolerance: z.number().positive().optional().meta({
      label: 'Local tolerance',
      help: 'An absolute bound for each tetrahedron, in place of the tolerance. The total error may be far larger.',
      advanced: true,
    }),
  },
  help: `${SOLID_HELP}\n\nThe integrand is evaluated only inside the solid, and may be infinite at single points.`,
  references: SOLID_REFERENCES,
  run(model, options, context): Result<object, { cover: Cover; integrals: Integral[] }> {
    const [f, cover] = [spaceFormula(options.integrand, 'options.integrand'), coverSolid(model, options)];
    const integrals = (options.potentialAt ?? [undefined]).map((q) => {
      const evaluate = (p: Float64Array, out: Float64Array): void => {
        out[0] = q
          ? f(p) / (4 * Math.PI * Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2))
          : f(p);
      };
      if (options.localTolerance)
        return integrateLocally(cover, { count: 1, evaluate }, options.localTolerance, context);
      return integrate(cover, { count: 1, evaluate }, options.tolerance, context);
    });
    const [values, errors] = [integrals.map((one) => one.values[0]), integrals.map((one) => one.errors[0])];
    return {
      fields: {
        method: cover.method,
        clipped: cover.clipped,
        evaluations: integrals.reduce((total, one) => total + one.evaluations, 0),
        ...(options.potentialAt
          ? { potentials: values, potentialErrors: errors }
          : { integral: values[0], errorEstimate: errors[0] }),
      },
      checks: [
        checkAtMost(
          'Error estimate',
          maximum(integrals.map(({ history }) => history.at(-1)!.error)),
          options.tolerance,
          'The summed differences between extrapolations, relative to the integral of |f|.',
        ),
      ],
      warnings: cover.warnings,
      details: { cover, integrals },
    };
  },
  present({ details }, { options: { potentialAt } }) {
    const { cover, integrals } = details!;
    const [{ values, errors }] = integrals;
    return {
      summary: potentialAt
        ? `The potential at ${counted(potentialAt.length, 'point')}.`
        : `The integral is ${formatNumber(values[0])}, with an estimated error of ${formatNumber(errors[0])}.`,
      values: [{ label: 'Method', value: cover.method }],
      figures: [...sections(cover), errorFigure(integrals[0])],
      tables: potentialAt
        ? [
            {
              id: 'potentials',
              title: 'Potentials',
              columns: ['x', 'y', 'z', 'Potential', 'Estimated error'].map((label) => ({ label })),
              rows: potentialAt.map((q, k) => [...q, integrals[k].values[0], integrals[k].errors[0]]),
            },
          ]
        : [],
    };
  },
});
