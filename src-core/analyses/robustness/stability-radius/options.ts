import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import type { DissipativeModel } from '../../../methods/robustness/dissipativity';
import { radiusProblem, type RadiusProblem } from '../../../methods/robustness/problem';
import type { RadiusSearch } from '../../../methods/robustness/radius';
import { interval, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

/** Up to this many states `auto` certifies its answer. */
export const MAX_CERTIFIED_ORDER = 300;

export const options = {
  perturb: z
    .enum(['R', 'J', 'Q'])
    .default('R')
    .meta({
      label: 'What is uncertain',
      help: 'The matrix to which BΔC is added.',
      choices: {
        R: 'The dissipation; for a structure, its damping and stiffness.',
        J: 'The flow of energy.',
        Q: 'The energy. Not for a structure.',
      },
    }),
  structure: z
    .enum(['unstructured', 'hermitian'])
    .default('unstructured')
    .meta({
      label: 'Kind of perturbation',
      help: 'Which Δ are allowed.',
      choices: {
        unstructured: 'Any complex matrix.',
        hermitian: 'A Hermitian change of R, which stays a pure damping. Ignores the outputs.',
      },
    }),
  method: methodChoice(`level-set up to ${MAX_CERTIFIED_ORDER} states, and subspace beyond.`, {
    'level-set': 'Dense, and certified to be the least.',
    subspace: 'For large sparse models. Projects so that the structure survives.',
    'two-sided': 'For large sparse models, with smaller subspaces and no structure.',
    support: 'Hermitian only: global minimisation under parabolas.',
  }),
  frequencies: vector()
    .optional()
    .meta({
      label: 'Starting frequencies',
      unit: 'rad/s',
      help: 'Where the subspace methods begin. Add those of modes that you suspect.',
      advanced: true,
      when: { method: ['auto', 'subspace', 'two-sided'] },
    }),
  interval: interval()
    .optional()
    .meta({ label: 'Interval', unit: 'rad/s', help: 'The frequencies to search.', when: { method: ['support'] } }),
  curvature: z
    .number()
    .negative()
    .optional()
    .meta({
      label: 'Curvature',
      help: 'A lower bound on the second derivative of the squared distance.',
      when: { method: ['support'] },
    }),
};

export type RadiusOptions = OptionsOf<typeof options>;

/** Refuses options that do not go together. */
function validate(given: RadiusOptions, model: DissipativeModel): void {
  const { perturb, structure, method, frequencies } = given;
  if (perturb === 'Q' && model.kind === 'second-order') {
    refuseOption(
      'perturb',
      'Q cannot be perturbed in a second-order model. To change its stiffness, perturb R and give Cp.',
    );
  }
  if (structure === 'hermitian' && perturb !== 'R') {
    refuseOption('structure', `The hermitian radius is for R only, not for ${perturb}.`);
  }
  if (frequencies?.length === 0) refuseOption('frequencies', 'The option "frequencies" needs at least one entry.');
  if (method !== 'support') return;
  if (structure !== 'hermitian') refuseOption('method', 'The method support is for the hermitian structure only.');
  const needsBoth = 'The method support needs both an interval and a curvature.';
  if (!given.interval) refuseOption('interval', needsBoth);
  if (given.curvature === undefined) refuseOption('curvature', needsBoth);
}

/** The problem that the options pose. It is kept with them, for the run, its checks and its figures. */
export const readProblem = keptWith((given: RadiusOptions, model: DissipativeModel): RadiusProblem => {
  validate(given, model);
  return radiusProblem(model, given.perturb, given.structure === 'hermitian');
});

/** The search that options which `readProblem` has accepted ask for, on a model of this order. */
export function readSearch({ method, frequencies, interval, curvature }: RadiusOptions, order: number): RadiusSearch {
  if (method === 'support') return { method, interval: interval!, curvature: curvature! };
  const automatic = order <= MAX_CERTIFIED_ORDER ? 'level-set' : 'subspace';
  return { method: method === 'auto' ? automatic : method, frequencies };
}
