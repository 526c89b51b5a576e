import * as z from 'zod';
import { counted, formatNumber } from '../../../base/format';
import { maximum } from '../../../linalg/vector';
import type { Integral, Integrand } from '../../../methods/quadrature/integrate';
import { integrateLocally } from '../../../methods/quadrature/local';
import { formula } from '../../../models/structured/fields';
import { point } from '../../../models/structured/solid';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { coverOf, solidOptions, spaceFormula, type Cover } from '../shared/solids/cover';
import { errorFigure, sections, SOLID_HELP, SOLID_REFERENCES } from '../shared/solids/present';
import { checkComparison, compare, integrateWarily, secondIntegration } from '../shared/solids/second-opinion';

interface IntegralFields {
  method: string;
  clipped: boolean;
  evaluations: number;
  integral?: number;
  errorEstimate?: number;
  potentials?: number[];
  potentialErrors?: number[];
}

/** The formula itself, or its potential at each of the points. */
function integrandOf(text: string | number, points?: number[][]): Integrand {
  const f = spaceFormula(text, 'options.integrand');
  if (!points) return { count: 1, evaluate: (p, out) => void (out[0] = f(p)) };
  return {
    count: points.length,
    evaluate(p, out) {
      const source = f(p);
      for (let k = 0; k < points.length; k++) {
        const q = points[k];
        out[k] = source / (4 * Math.PI * Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2));
      }
    },
  };
}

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
      help: 'An absolute bound for each tetrahedron, in place of the tolerance. The total error may be far larger, and the integrand is cut off at one over its root.',
      advanced: true,
    }),
  },
  help: `${SOLID_HELP}\n\nThe integrand is evaluated only inside the solid, and may be infinite at single points.`,
  references: SOLID_REFERENCES,
  run(model, options, context): DetailedResult<IntegralFields, { cover: Cover; integrals: Integral[] }> {
    const { integrand, potentialAt, tolerance, localTolerance } = options;
    const integrands = potentialAt?.map((q) => integrandOf(integrand, [q])) ?? [integrandOf(integrand)];
    const cover = coverOf(options, model);
    const integrals = integrands.map((f) =>
      localTolerance
        ? integrateLocally(cover, f, localTolerance, context)
        : integrateWarily(cover, f, tolerance, context),
    );
    const estimate = maximum(integrals.map(({ history }) => history.at(-1)!.error));
    const warnings = [...cover.warnings];
    if (!(estimate <= tolerance))
      warnings.push(
        `The errors of the tetrahedra add up to ${formatNumber(estimate, 2)} of the integral, which is above the tolerance. Lower the local tolerance.`,
      );
    const values = integrals.map((one) => one.values[0]);
    const errors = integrals.map((one) => one.errors[0]);
    return {
      fields: {
        method: cover.method,
        clipped: cover.clipped,
        evaluations: integrals.reduce((total, one) => total + one.evaluations, 0),
        ...(options.potentialAt
          ? { potentials: values, potentialErrors: errors }
          : { integral: values[0], errorEstimate: errors[0] }),
      },
      warnings,
      details: { cover, integrals },
    };
  },
  check(fields, { model, options, context }) {
    const f = integrandOf(options.integrand, options.potentialAt);
    const estimate = secondIntegration(coverOf(options, model), f, fields.evaluations / f.count, context);
    const comparison = compare(fields.potentials ?? [fields.integral!], estimate, options.tolerance);
    (fields.potentialErrors ?? [fields.errorEstimate!]).forEach((error, c) => {
      if (!(error >= 0)) comparison.differences[c] = Infinity;
    });
    return [checkComparison('Error estimate', options.potentialAt ? 'a potential' : 'the integral', comparison)];
  },
  present({ details }, { options: { potentialAt } }) {
    const { cover, integrals } = details;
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
