import { recoverPoints } from '../../../methods/relations/points/recover';
import { formulaNames, publishPolynomial } from '../../../values/polynomials';
import { defineAnalysis } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { check } from './checks';
import { options } from './options';
import { presentPoints } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'recover-points',
  title: 'Recover the points of a basis',
  purpose: 'The few points at which approximate relations nearly vanish, and the exact relations through them.',
  question: 'toolbox',
  kinds: ['border-basis'],
  keywords: [
    'operating points',
    'clusters',
    'common zeros',
    'border basis',
    'multiplication matrices',
    'rational recovery',
  ],
  options,
  results,
  help: `Relations found from noisy data have no exact common zero. This finds as many points as the order ideal has terms, such as the operating points around which a log clusters, and the exact basis through them.

- **eigenvector** is the fastest, and loses digits unless the **defect** is tiny.
- **simqdiag** uses all the multiplication matrices at once, and is often one or two digits better.
- **sum-of-squares** descends to the minima of $\\sum_j w_j |g_j|^2$, and lets some relations count more.
- **critical-points** needs no starts and misses no real minimum, but its work grows quickly with the degree and the variables.

The **distance** is the largest change in a column of a multiplication matrix, from the given basis to the exact one. Multiple roots are refused.`,
  references: [LIMBECK],
  run(model, options, context) {
    const recovered = recoverPoints(model, options, context);
    const { method, points, physicalPoints, defect, distance, residuals, warnings } = recovered;
    const names = formulaNames(model.variables);
    const relations = recovered.relations.map(({ polynomial, borderTerm }) => ({
      ...publishPolynomial(polynomial, names),
      borderTerm,
    }));
    const isScaled = model.center || model.width;
    return {
      fields: {
        method,
        points,
        physicalPoints: isScaled ? physicalPoints : undefined,
        relations,
        defect,
        distance,
        residuals,
      },
      warnings,
      details: recovered,
    };
  },
  check,
  present: ({ details }, request) => presentPoints(details, request),
});
