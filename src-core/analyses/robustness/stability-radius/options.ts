import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { interval, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

/** Up to this many states `auto` certifies its answer. */
export const SMALL = 300;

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
  method: methodChoice(`level-set up to ${SMALL} states, and subspace beyond.`, {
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
export type Options = OptionsOf<typeof options>;
export type Method = Exclude<Options['method'], 'auto'>;

export function validate(
  { perturb, structure, method, interval: range, curvature, frequencies }: Options,
  isStructure: boolean,
): void {
  if (perturb === 'Q' && isStructure)
    refuseOption(
      'perturb',
      'Q cannot be perturbed in a second-order model. To change its stiffness, perturb R and give Cp.',
    );
  if (structure === 'hermitian' && perturb !== 'R')
    refuseOption('structure', `The hermitian radius is for R only, not for ${perturb}.`);
  if (frequencies?.length === 0) refuseOption('frequencies', 'The option "frequencies" needs at least one entry.');
  if (method !== 'support') return;
  if (structure !== 'hermitian') refuseOption('method', 'The method support is for the hermitian structure only.');
  if (!range || curvature === undefined)
    refuseOption(range ? 'curvature' : 'interval', 'The method support needs both an interval and a curvature.');
}
