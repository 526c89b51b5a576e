import { formatNumber } from '../../../base/format';
import { fromRows } from '../../../linalg/matrix';
import { assessRelations, type AssessedSearch } from '../../../methods/relations/search/assess';
import { residualBound, searchRelations, type RelationSearchSettings } from '../../../methods/relations/search/search';
import { completeRows, countDistinctRows, spreadRows } from '../../../methods/relations/table/rows';
import { applyScaling, chooseScaling } from '../../../methods/relations/table/scaling';
import { editablePolynomial, formulaNames } from '../../../values/polynomials';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { suggestedDegree, suggestedTolerance } from '../shared/relations/options';
import { publishSearch } from '../shared/relations/results';
import { check } from './checks';
import { chooseMethodAndScale, options, readGenerators } from './options';
import { presentRelations } from './present';
import { results } from './results';

/** The rows that go with a basis, to be drawn behind its points. */
const MAX_SAMPLES_KEPT = 1000;

function borderBasisModel({ ideal, relations, table }: AssessedSearch, units?: string[]): DerivedModel {
  const { names, center, width, U } = table;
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
      samples: spreadRows(U, MAX_SAMPLES_KEPT),
    },
  };
}

function methodWarnings(search: AssessedSearch, { method, tolerance, noise }: RelationSearchSettings): string[] {
  const warnings: string[] = [];
  if (tolerance && !residualBound(method, tolerance))
    warnings.push(`The method ${method} does not use the tolerance ${formatNumber(tolerance)}.`);
  if (noise && method !== 'nbm') warnings.push(`The method ${method} does not use the noise.`);
  if (method === 'bm' && search.complete && search.ideal.length !== countDistinctRows(search.table.X))
    warnings.push(
      'Rounding cannot tell all the points apart by polynomials, so there are fewer independent terms than points.',
    );
  return warnings;
}

export const analysis = defineAnalysis({
  id: 'find-relations',
  title: 'Find the laws in a table',
  purpose: 'The polynomial equations that noisy columns obey: redundant sensors, machine curves, surfaces.',
  question: 'tests',
  kinds: ['measurements'],
  keywords: ['implicit equation', 'redundant sensors', 'vanishing ideal', 'border basis', 'invariant', 'data mining'],
  options,
  results,
  help: `Terms are visited by degree. Each is either independent on the data and joins the **order ideal**, or leads a **relation** among the terms before it. In the chart of residuals, laws stand well below the other terms: put the tolerance in that gap.

- **abm** suits most tables. Every column may be noisy, and each relation has coefficients of norm 1.
- **bb-abm** fits each term to the earlier ones by least squares, so its relations are monic.
- **nbm** needs no tolerance: it accepts a relation that the accuracy of the sensors explains in every row. One outlier can hide a law from it.
- **avi** decides on a whole degree at once. Its repairs can leave residuals above the tolerance.
- **bm** gives the exact relations of a few exact points.

To get short formulas, scale by **max** and prune. A **forced** relation only keeps the set of terms closed: it is not a law. The **defect** of a complete search is 0 if the relations have exactly as many common points as there are independent terms.`,
  references: [LIMBECK],
  suggest: ({ points }) => ({ tolerance: suggestedTolerance(points.rows), maxDegree: suggestedDegree(points.cols) }),
  run(model, options, context) {
    const { method, scale } = chooseMethodAndScale(options, model.variables.length);
    const { X, droppedRows, warnings } = completeRows(model);
    const scaling = chooseScaling(X, scale);
    const table = { ...scaling, X, U: applyScaling(X, scaling), names: formulaNames(model.variables) };
    const settings = { ...options, method, generators: readGenerators(options, table.names) };
    const found = searchRelations(table, settings, context);
    const tolerance = residualBound(method, options.tolerance);
    const search = assessRelations(found, table, { tolerance, hasGenerators: !!settings.generators });
    return {
      fields: { method, droppedRows: [...droppedRows], ...publishSearch(search) },
      warnings: [...warnings, ...search.warnings, ...methodWarnings(search, settings)],
      derivedModels: search.defect === null ? [] : [borderBasisModel(search, model.units)],
      details: { search, tolerance },
    };
  },
  check,
  present: ({ details }, { model }) => presentRelations(details.search, details.tolerance, model),
});
