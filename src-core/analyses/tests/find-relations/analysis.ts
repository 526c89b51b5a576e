import { formatNumber } from '../../../base/format';
import { fromRows } from '../../../linalg/matrix';
import { judge, type Data } from '../../../methods/relations/evidence';
import { applyScaling, distinctRows, partOf, rowsOf, scalingOf, spreadOver } from '../../../methods/relations/samples';
import type { Found } from '../../../methods/relations/search/found';
import { readGenerators, search } from '../../../methods/relations/search/search';
import { editablePolynomial, formulaNames } from '../../../values/polynomials';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import {
  checkIndependence,
  checkPhysicalForms,
  checkResiduals,
  checkStated,
  checkTerms,
  readPublished,
  statedMisses,
} from '../../shared/relations/checks';
import { LIMBECK } from '../../shared/relations/reference';
import { suggestedTolerance } from '../shared/relations/options';
import { chooseMethod, options, type Method } from './options';
import { presentRelations } from './present';

const MAX_SAMPLES_KEPT = 1000;

function asModel({ ideal, relations }: Found, { names, center, width, U }: Data, units?: string[]): DerivedModel {
  return {
    name: 'Border basis',
    model: {
      kind: 'border-basis',
      variables: names,
      units,
      orderIdeal: fromRows(ideal),
      relations: relations.map(({ polynomial }) => editablePolynomial(polynomial, names)),
      center,
      width: Float64Array.from(width),
      samples: partOf(U, spreadOver(U.rows, MAX_SAMPLES_KEPT), null),
    },
  };
}

/** The bound on a law's residual; undefined for nbm, which judges row by row. */
function boundOf(method: Method, tolerance?: number): number | undefined {
  if (method === 'nbm') return undefined;
  return method === 'bm' ? 0 : tolerance;
}

export const analysis = defineAnalysis({
  id: 'find-relations',
  title: 'Find the laws in a table',
  purpose: 'The polynomial equations that noisy columns obey: redundant sensors, machine curves, surfaces.',
  question: 'tests',
  kinds: ['measurements'],
  options,
  help: `Terms are visited by degree. Each is either independent on the data and joins the **order ideal**, or leads a **relation** among the terms before it. In the chart of residuals, laws stand well below the other terms: put the tolerance in that gap.

- **abm** suits most tables. Every column may be noisy, and each relation has coefficients of norm 1.
- **bb-abm** fits each term to the earlier ones by least squares, so its relations are monic.
- **nbm** needs no tolerance: it accepts a relation that the accuracy of the sensors explains in every row. One outlier can hide a law from it.
- **avi** decides on a whole degree at once. Its repairs can leave residuals above the tolerance.
- **bm** gives the exact relations of a few exact points.

To get short formulas, scale by **max** and prune. A **forced** relation only keeps the set of terms closed: it is not a law. The **defect** of a complete search is 0 if the relations have exactly as many common points as there are independent terms.`,
  references: [LIMBECK],
  suggest: ({ points }) => ({ tolerance: suggestedTolerance(points.rows), maxDegree: points.cols > 12 ? 2 : 3 }),
  run(model, given, context) {
    const options = { ...given, generators: given.generators?.length ? given.generators : undefined };
    const method = chooseMethod(options, model.variables.length);
    const { X, kept, droppedRows, ...rows } = rowsOf(given, model.points);
    const warnings = [...rows.warnings];
    const scaling = scalingOf(X, options.scale ?? (options.generators ? 'none' : 'range'));
    const data = { ...scaling, X, U: applyScaling(X, scaling), names: formulaNames(model.variables) };
    const found = search(method, data, options, context);
    const tolerance = boundOf(method, options.tolerance);
    const { fields, relations, ...judged } = judge(found, data, {
      tolerance,
      hasGenerators: !!options.generators,
    });
    warnings.push(...judged.warnings);
    if (options.tolerance && !tolerance)
      warnings.push(`The method ${method} does not use the tolerance ${formatNumber(options.tolerance)}.`);
    if (options.noise && method !== 'nbm') warnings.push(`The method ${method} does not use the noise.`);
    if (method === 'bm' && found.complete && found.ideal.length !== distinctRows(X))
      warnings.push(
        'Rounding cannot tell all the points apart by polynomials, so there are fewer independent terms than points.',
      );
    return {
      fields: { method, droppedRows, ...fields },
      warnings,
      derivedModels: fields.defect === null ? [] : [asModel(found, data, model.units)],
      details: { found, relations, data, kept, tolerance, defect: fields.defect },
    };
  },
  check(fields, { model, options: given, context }) {
    const { method } = fields;
    const names = formulaNames(model.variables);
    const generators = given.generators?.length ? readGenerators(given, names) : undefined;
    const tolerance = boundOf(method, given.tolerance);
    const search = { method, tolerance, generators, maxDegree: given.orderIdeal ? undefined : given.maxDegree };
    const published = readPublished(fields, rowsOf(given, model.points).X);
    const accounts = checkTerms(fields, search);
    if (accounts.verdict === 'warn') return [accounts];
    return [
      ...(tolerance === undefined ? [] : checkResiduals(fields, published, tolerance)),
      ...checkPhysicalForms(fields.relations, published),
      accounts,
      ...checkIndependence(fields, published, search),
      ...checkStated(statedMisses(fields, published, context.random), 'residuals and the defect'),
    ];
  },
  present: ({ details }, { model }) => presentRelations(details, model),
});
