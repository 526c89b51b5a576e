/** The evidence for an integral over a solid: a second integration, by a lattice rule. */
import type { Random } from '../../../base/random';
import type { Cover } from '../../../methods/quadrature/cover';
import { compareIntegrals, secondIntegration } from '../../../methods/quadrature/second-opinion';
import type { Check } from '../../analysis';
import { checkComparison } from '../shared/solids/checks';
import { integrandOf, type IntegralOptions } from './options';
import type { IntegralFields } from './results';

export function checkIntegral(fields: IntegralFields, cover: Cover, options: IntegralOptions, random: Random): Check[] {
  const values = fields.potentials ?? [fields.integral!];
  const errors = fields.potentialErrors ?? [fields.errorEstimate!];
  const f = integrandOf(options, options.potentialAt);
  const lattice = secondIntegration(cover, f, fields.evaluations / f.count, random);
  const comparison = compareIntegrals(values, lattice, options.tolerance);
  for (const [c, error] of errors.entries()) {
    if (!(error >= 0)) comparison.differences[c] = Infinity;
  }
  return [checkComparison('Error estimate', options.potentialAt ? 'a potential' : 'the integral', comparison)];
}
