import * as z from 'zod';
import { formatNumber } from '../../../base/format';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { RANK_TOLERANCE } from '../../../methods/dynamics/realization/minimal';
import { findRivalOrder, structureOf } from '../../../methods/dynamics/realization/structure';
import { defineAnalysis, type Result } from '../../analysis';
import { checkStructure } from './checks';
import { presentStructure } from './present';
import { results, type StructureFields } from './results';

function closeCallWarnings(model: FirstOrderModel, fields: StructureFields): string[] {
  const rival = findRivalOrder(model, fields);
  if (!rival) return [];
  return [
    'A rank decision was close: ' +
      `the tolerance ${formatNumber(fields.tolerance)} gives the order ${fields.minimal.A.rows}, ` +
      `and ${formatNumber(rival.tolerance)} would give ${rival.order}, with the same response.`,
  ];
}

export const analysis = defineAnalysis({
  id: 'structure',
  title: 'Structure',
  purpose: 'Poles and zeros, controllability, observability and a minimal model.',
  question: 'behaviour',
  kinds: FIRST_ORDER_KINDS,
  keywords: [
    'minreal',
    'pole',
    'zero',
    'tzero',
    'pzmap',
    'zpk',
    'ctrbf',
    'obsvf',
    'stabilizable',
    'detectable',
    'hidden modes',
  ],
  options: {
    tolerance: z.number().positive().max(0.1).default(RANK_TOLERANCE).meta({
      label: 'Rank tolerance',
      help: 'A coupling below this share of |A| counts as none. Raise it to drop modes that are only nearly hidden.',
    }),
  },
  results,
  help: `Orthogonal staircase reductions find which states the inputs reach and the outputs see. What is both reached and seen is the **minimal model**, which has the same response. A model is **stabilizable** if every mode that the inputs miss is stable, and **detectable** if every mode that the outputs miss is.

These are decisions on rank, so they depend on the tolerance; a warning says when one was close. If the default tolerance would drop a state that the response needs, a finer one is used and shown. To drop states that are merely weak, use **Reduce**.

**Transmission zeros** belong to the minimal model. **Invariant zeros** belong to the model as given, and include some hidden modes. Both come from the system matrix, and are tested against the response and refined on it; only a transfer function's are the roots of its numerator. A multiple root that rounding has scattered is shown as one.`,
  references: [
    'P. Van Dooren, "The generalized eigenstructure problem in linear system theory", 1981.',
    'A. Emami-Naeini and P. Van Dooren, "Computation of zeros of linear multivariable systems", 1982.',
  ],
  run(model, { tolerance }): Result<StructureFields> {
    const fields = structureOf(model, tolerance);
    return {
      fields,
      warnings: closeCallWarnings(model, fields),
      derivedModels: [{ name: 'Minimal model', model: fields.minimal }],
    };
  },
  check: (fields, { model, options }) => checkStructure(fields, model, options.tolerance),
  present: ({ fields }, { model }) => presentStructure(fields, balancedForm(model).A.rows),
});
