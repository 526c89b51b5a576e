import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { suggestion } from '../../../base/suggestion';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMinimum, indices } from '../../../linalg/vector';
import { judge } from '../../../methods/relations/evidence';
import { fitCandidates } from '../../../methods/relations/fit/candidates';
import { applyScaling, partOf, physicalForms, rowsOf, scalingOf } from '../../../methods/relations/samples';
import { searchTermByTerm } from '../../../methods/relations/search/term-by-term';
import { rowRange } from '../../../methods/relations/tabulate';
import { formulaNames, publishPolynomial } from '../../../values/polynomials';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import {
  requireBelowRootOfRows,
  scaleOption,
  SCALES,
  strictOption,
  suggestedTolerance,
} from '../shared/relations/options';
import { checkFit } from './checks';
import { presentFit } from './present';

export const analysis = defineAnalysis({
  id: 'fit-relation',
  title: 'Model a column by the others',
  purpose: 'One quantity as a polynomial of the others, judged on rows held back: a soft sensor or a machine curve.',
  question: 'tests',
  kinds: ['measurements'],
  options: {
    target: z.string().meta({ label: 'Target', help: 'The name of the column to model. The others are the inputs.' }),
    validationRows: z.int().min(0).default(0).meta({
      label: 'Rows held back',
      help: 'So many last complete rows take no part in the fit. The model that predicts them best is chosen.',
    }),
    maxResidual: z.number().min(0).optional().meta({
      label: 'Largest residual',
      help: "In the target's units: about its noise times the root of the number of rows. Worse models are left out.",
    }),
    maxDegree: z.int().min(0).default(6).meta({ label: 'Highest degree', help: 'Of the terms in the inputs.' }),
    tolerance: z.number().min(0).default(0).meta({
      label: 'Tolerance',
      help: 'Terms that obey a relation within this are redundant: about the relative noise times the root of the number of rows.',
    }),
    scale: scaleOption
      .default('range')
      .meta({ label: 'Scaling', help: 'Of the inputs. The target is never scaled.', choices: SCALES, advanced: true }),
    strict: strictOption,
    method: methodChoice('extended-abm.', {
      'extended-abm': 'A model each time a term is added, to choose from.',
      projection: 'One model, over all the independent terms.',
    }),
  },
  help: `First the relations among the inputs are found, by ABM. Terms that these make redundant, such as a second sensor of one quantity, are set aside, so the fit stays well conditioned.

- **extended-abm** fits the target by least squares each time a term is added. With rows held back, the model that predicts them best is chosen; without, the smallest within the largest residual.
- **projection** fits once, over all the terms. Use it when you know the degree.

The residual on the fitted rows always falls with more terms. Where the one on the rows held back stops falling, further terms fit noise. A polynomial says little outside the range of its data.`,
  references: [LIMBECK],
  suggest: ({ variables, points }) => ({
    target: variables.at(-1),
    validationRows: Math.floor(points.rows / 5),
    maxDegree: points.cols > 12 ? 2 : 3,
    tolerance: suggestedTolerance(points.rows),
  }),
  run(model, options, context) {
    const { variables } = model;
    const { target, tolerance, strict, maxDegree, maxResidual, validationRows } = options;
    const method = options.method === 'auto' ? 'extended-abm' : options.method;
    const place = variables.indexOf(target);
    if (place < 0)
      refuseOption('target', `The target "${target}" is no column of the table.${suggestion(target, variables)}`);
    if (variables.length < 2) refuseOption('target', 'The table has no other column from which to model the target.');
    const { X: all, kept, droppedRows, ...complete } = rowsOf(options, model.points);
    const warnings = [...complete.warnings];
    const cut = all.rows - validationRows;
    if (cut < 1)
      refuseOption(
        'validationRows',
        `validationRows leaves no row to fit: the table has ${counted(all.rows, 'complete row')}.`,
      );
    requireBelowRootOfRows(tolerance, cut);
    const others = indices(variables.length).filter((k) => k !== place);
    const inputs = partOf(all, null, others);
    const measured = partOf(all, null, [place]);
    const X = rowRange(inputs, 0, cut);
    const scaling = scalingOf(X, options.scale);
    const U = applyScaling(inputs, scaling);
    const allNames = formulaNames(variables);
    const data = { ...scaling, X, U: rowRange(U, 0, cut), names: others.map((k) => allNames[k]) };
    const found = searchTermByTerm(data.U, { method: 'abm', tolerance, strict, maxDegree }, context);
    const judged = judge(found, data, { tolerance });
    const table = complexMatrix.realIfPossible(complexMatrix.fromBlocks([[U, measured]]));
    const rows = { fitted: rowRange(table, 0, cut), heldBack: rowRange(table, cut, table.rows) };
    const candidates = fitCandidates(found.ideal, rows, { wholeOnly: method === 'projection', maxResidual }, context);
    const physical = physicalForms(
      candidates.map(({ polynomial }) => polynomial),
      scaling,
    );
    const chosen = indexOfMinimum(candidates.map(({ validationResidual = 0 }) => validationResidual));
    const fit = candidates[chosen];
    const published = candidates.map(({ polynomial, size, residual, validationResidual, condition }, k) => ({
      ...publishPolynomial(polynomial, data.names),
      physical: publishPolynomial(physical[k], data.names),
      size,
      residual,
      validationResidual: validationResidual ?? null,
      condition,
    }));
    warnings.push(...judged.warnings);
    if (validationRows === 0 && maxResidual === undefined && candidates.length > 1)
      warnings.push(
        'Nothing chooses among the models, so the fit is the first: a constant. Hold rows back, or give maxResidual.',
      );
    if (fit.size >= cut) warnings.push('The fit has a term for each row, so it would match any values.');
    return {
      fields: {
        method,
        inputs: others.map((k) => variables[k]),
        droppedRows,
        ...judged.fields,
        candidates: published,
        fit: published[chosen],
      },
      warnings,
      details: {
        found,
        relations: judged.relations,
        data,
        U,
        measured,
        kept,
        candidates,
        fit,
        physical: physical[chosen],
        place,
      },
    };
  },
  check(fields, { model, options, context }) {
    const { X } = rowsOf(options, model.points);
    return checkFit(fields, X, model.variables.indexOf(options.target), options, context.random);
  },
  present: ({ details }, { model }) => presentFit(details, model),
});
