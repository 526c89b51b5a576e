import { formatNumber } from '../../../base/format';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex, Matrix } from '../../../linalg/types';
import { partnersOf, POLE_TOLERANCE, poleError } from '../../../methods/placement/poles';
import { closeOutputLoop, relativePoleError } from '../../../methods/synthesis/output-feedback/closed-loop';
import {
  hasQuadraticConditions,
  outputFeedbackPlant,
  placeByOutputFeedback,
} from '../../../methods/synthesis/output-feedback/place';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { standardForm, toModel, type System } from '../../../models/system';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { BENDER_TELEN_PAPER } from '../../shared/polynomials/references';
import { check } from './checks';
import { options, suggestPoles } from './options';
import { presentGains } from './present';
import { results, type OutputFeedbackFields } from './results';

const statesOf = (model: Model): StateSpaceModel => convertModel(model, ['state-space']);

/** `achieved` holds the poles of each real gain's closed loop. */
function gainWarnings(achieved: Complex[][], wanted: Complex[], system: System): string[] {
  if (achieved.length === 0) return ['No real gain places these poles. Try other poles, or other sensors.'];
  const misses = achieved.map((poles) => relativePoleError(poles, wanted, system));
  const worst = Math.max(...misses);
  if (!(worst > POLE_TOLERANCE)) return [];
  return [
    `Gain ${misses.indexOf(worst) + 1} misses a pole by ${formatNumber(worst, 2)} of its size: the poles are repeated, or very sensitive to that gain.`,
  ];
}

function closedLoops(gains: Matrix[], states: StateSpaceModel): DerivedModel[] {
  const plant = standardForm(states);
  return gains.map((K, k) => ({
    name: `Closed loop with gain ${k + 1}`,
    model: { ...toModel(closeOutputLoop(plant, K), states), coordinateNames: states.coordinateNames },
  }));
}

export const analysis = defineAnalysis({
  id: 'output-feedback',
  title: 'Place poles by output feedback',
  purpose: 'Every constant gain from the outputs to the inputs that gives the wanted poles, with no observer.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: ['static output feedback', 'pole placement', 'pole assignment', 'constant gain', 'Schubert'],
  options,
  results,
  help: `The feedback $u = -Ky$ has inputs × outputs gains, and each pole sets one condition on them. When the two numbers agree there are finitely many solutions: in general 2 for a 2 × 2 gain, 5 for 2 × 3 and 14 for 2 × 4. Some or all may be complex, so a real gain need not exist. If none does, move the poles.

The conditions are linear in the minors of $K$. With one input or one output that settles them. Otherwise the quadratic relations among the minors are solved by the eigenvalue method of Bender and Telen, which needs no starting guess. The real gains are listed from the smallest, each with its closed loop and the **pole error** recomputed from it.`,
  references: [
    BENDER_TELEN_PAPER,
    'R. Brockett and C. Byrnes, "Multivariable Nyquist criteria, root loci, and pole placement: a geometric viewpoint", 1981.',
  ],
  suggest: (model) => ({ poles: suggestPoles(statesOf(model)) }),
  run(model, { poles }, context) {
    const system = outputFeedbackPlant(model);
    const { gains, complexGains, unlistedCount, warnings } = placeByOutputFeedback(system, poles, context);
    const achieved = gains.map((K) => eigenvalues(closeOutputLoop(system, K).A));
    const fields: OutputFeedbackFields = {
      method: 'bender-telen',
      stages: hasQuadraticConditions(system)
        ? ['linear-conditions', 'bender-telen', 'newton']
        : ['linear-conditions', 'newton'],
      gains,
      poleErrors: achieved.map((own) => poleError(partnersOf(poles, own), poles)),
      complexGains,
      complexCount: gains.length + complexGains.length,
      unlistedCount,
    };
    return {
      fields,
      warnings: [...warnings, ...gainWarnings(achieved, poles, system)],
      derivedModels: closedLoops(gains, statesOf(model)),
      details: { achieved },
    };
  },
  check,
  present({ fields, details }, { model, options }) {
    const openLoop = eigenvalues(outputFeedbackPlant(model).A);
    const poles = { openLoop, wanted: options.poles, achieved: details.achieved.flat() };
    return presentGains(fields, poles, statesOf(model));
  },
});
