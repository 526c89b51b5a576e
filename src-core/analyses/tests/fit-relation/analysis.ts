import { fitColumn, type ColumnFit } from '../../../methods/relations/fit/fit-column';
import { completeRows } from '../../../methods/relations/table/rows';
import { formulaNames } from '../../../values/polynomials';
import { defineAnalysis } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { suggestedDegree, suggestedTolerance } from '../shared/relations/options';
import { publishSearch } from '../shared/relations/results';
import { check } from './checks';
import { findTarget, options } from './options';
import { presentFit } from './present';
import { publishCandidates, results } from './results';

function choiceWarnings({ search, candidates, chosen }: ColumnFit, hasCriterion: boolean): string[] {
  const warnings: string[] = [];
  if (!hasCriterion && candidates.length > 1)
    warnings.push(
      'Nothing chooses among the models, so the fit is the first: a constant. Hold rows back, or give maxResidual.',
    );
  if (candidates[chosen].size >= search.table.U.rows)
    warnings.push('The fit has a term for each row, so it would match any values.');
  return warnings;
}

export const analysis = defineAnalysis({
  id: 'fit-relation',
  title: 'Model a column by the others',
  purpose: 'One quantity as a polynomial of the others, judged on rows held back: a soft sensor or a machine curve.',
  question: 'tests',
  kinds: ['measurements'],
  keywords: ['polyfit', 'regression', 'curve fit', 'response surface', 'soft sensor', 'least squares', 'calibration'],
  options,
  results,
  help: `First the relations among the inputs are found, by ABM. Terms that these make redundant, such as a second sensor of one quantity, are set aside, so the fit stays well conditioned.

- **extended-abm** fits the target by least squares each time a term is added. With rows held back, the model that predicts them best is chosen; without, the smallest within the largest residual.
- **projection** fits once, over all the terms. Use it when you know the degree.

The residual on the fitted rows always falls with more terms. Where the one on the rows held back stops falling, further terms fit noise. A polynomial says little outside the range of its data.`,
  references: [LIMBECK],
  suggest: ({ variables, points }) => ({
    target: variables.at(-1),
    validationRows: Math.floor(points.rows / 5),
    maxDegree: suggestedDegree(points.cols),
    tolerance: suggestedTolerance(points.rows),
  }),
  run(model, options, context) {
    const method = options.method === 'auto' ? 'extended-abm' : options.method;
    const targetColumn = findTarget(options.target, model.variables);
    const { X, droppedRows, warnings } = completeRows(model);
    const fit = fitColumn({ X, names: formulaNames(model.variables), targetColumn }, { ...options, method }, context);
    const candidates = publishCandidates(fit);
    const hasCriterion = options.validationRows > 0 || options.maxResidual !== undefined;
    return {
      fields: {
        method,
        inputs: model.variables.toSpliced(targetColumn, 1),
        droppedRows: [...droppedRows],
        ...publishSearch(fit.search),
        candidates,
        fit: candidates[fit.chosen],
      },
      warnings: [...warnings, ...fit.search.warnings, ...choiceWarnings(fit, hasCriterion)],
      details: fit,
    };
  },
  check,
  present: ({ details }, request) => presentFit(details, request),
});
