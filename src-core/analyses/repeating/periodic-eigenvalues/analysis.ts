import { requireDenseEntries } from '../../../base/limits';
import { modeResiduals } from '../../../methods/periodic/band-modes';
import {
  chooseRingMethod,
  dispersionBands,
  rankOneSplit,
  ringEigenvalues,
  ringModes,
  ringPencil,
} from '../../../methods/periodic/ring/spectrum';
import { symmetricRingOf } from '../../../methods/periodic/ring/symmetric-form';
import { selectRange } from '../../../methods/periodic/selection';
import { cyclicOf } from '../../../models/structured/periodic';
import { defineAnalysis, type Result } from '../../analysis';
import { residualWarnings, tinyEigenvalueWarnings } from '../shared/spectrum/checks';
import { checkRing } from './checks';
import { ringOptions } from './options';
import { presentRing } from './present';
import { results, type RingFields } from './results';

/** Of a larger ring, the form suggests only the lowest few modes. */
const MAX_ORDER_FOR_ALL = 200;
const SUGGESTED_COUNT = 10;

export const analysis = defineAnalysis({
  id: 'periodic-eigenvalues',
  title: 'Modes of a ring',
  purpose: 'Eigenvalues and modes of tuned and mistuned rings, and the dispersion bands of periodic structures.',
  question: 'repeating',
  kinds: ['periodic'],
  keywords: ['bladed disk', 'mistuning', 'cyclic symmetry', 'Floquet', 'Bloch', 'band gap', 'localisation', 'eig'],
  options: ringOptions,
  results,
  help: `Solves $Kx = \\lambda Mx$ for a ring. A tuned ring has pairs of equal eigenvalues; mistuning splits them and confines modes to a few stations.

Use **band** for the whole spectrum, **sturm-pivoted** for a few eigenvalues of a large ring, and **rank-one** for many **Floquet phases**, which treat the ring as one cell of an endless structure. Mode shapes come from inverse iteration, whatever the method.`,
  references: [
    'Å. Björck and G. H. Golub, "Eigenproblems for matrices associated with periodic boundary conditions", 1975.',
  ],
  suggest(model) {
    const n = cyclicOf(model).a.length;
    return { count: n > MAX_ORDER_FOR_ALL ? SUGGESTED_COUNT : undefined, vectors: true };
  },
  run(model, options, context): Result<RingFields> {
    const { phases } = options;
    const form = symmetricRingOf(model);
    const n = form.ring.a.length;
    const range = selectRange(n, options);
    if (options.vectors) requireDenseEntries('The table of mode shapes', n, range.count);
    if (phases) requireDenseEntries('The table of bands', phases.length, n);
    const method = options.method === 'auto' ? chooseRingMethod(n, range.count, phases) : options.method;
    const split = method === 'rank-one' ? rankOneSplit(form) : {};
    if (phases) {
      return {
        fields: { method, bands: dispersionBands(form, phases, range, method, context), ...split },
        warnings: options.vectors ? ['Mode shapes are not computed with phases.'] : [],
      };
    }

    const spectrum = ringEigenvalues(form, range, method, context);
    const { eigenvalues, evaluations } = spectrum;
    const fields: RingFields = { method, eigenvalues, evaluations, ...split };
    const warnings = tinyEigenvalueWarnings(eigenvalues, form.size);
    if (options.vectors) {
      const pencil = ringPencil(form);
      fields.vectors = ringModes(form, spectrum, context);
      fields.residuals = modeResiduals(pencil, eigenvalues, fields.vectors);
      warnings.push(...residualWarnings(pencil, fields.residuals));
    }
    return { fields, warnings: [...warnings, ...spectrum.warnings] };
  },
  check: (fields, { model, options }) => checkRing(fields, symmetricRingOf(model), options),
  present: ({ fields }, { options }) => presentRing(fields, options),
});
