/** The evidence for an identified chain, from the stated springs and dampers. */
import type { ChainModes } from '../../../methods/identification/chain/equations';
import {
  exactEvidence,
  forceBalance,
  matrixMismatch,
  nearestEvidence,
  negativityOf,
  type ForceBalance,
} from '../../../methods/identification/chain/evidence';
import { CHAIN_RANK_TOLERANCE, scaledSystem } from '../../../methods/identification/chain/exact';
import {
  MAX_NEGATIVITY,
  unknownCount,
  type ChainElements,
  type Elements,
} from '../../../methods/identification/chain/slots';
import { checkAtMost, type Check } from '../../analysis';
import { checkCondition, MAX_UNKNOWNS_FOR_CONDITION } from '../../shared/conditioning';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { ChainOptions } from './options';
import type { ChainFields } from './results';

/** Well above the rounding of a sum of forces. */
const MAX_MISMATCH = 1e-9;
/** The share by which the solver's last step may pass the bound on the residual. */
const BOUND_SLACK = 1e-6;
/** A chain this near its optimality conditions is the nearest for any practical purpose. */
const MAX_OPTIMALITY_DEFECT = 0.01;

/** What is particular to one method. */
interface MethodEvidence {
  /** That the chain fits the modes. */
  fit: Check;
  /** That no other fits better, or is nearer. */
  others: Check[];
  mismatches: Record<string, number>;
}

function checkExact(fields: ChainFields, chain: ChainElements, modes: ChainModes, tolerance: number): MethodEvidence {
  const { misfit, rounding, slope } = exactEvidence(chain, modes);
  const condition = fields.condition!;
  const fit = checkAtMost(
    'Misfit',
    misfit,
    tolerance + rounding,
    'The forces that the stated elements leave unbalanced in the modes, over the inertia forces.',
  );
  const others = [
    checkAtMost('Least misfit', slope, MAX_MISMATCH, 'How much a change of one element could still lower the misfit.'),
  ];
  if (unknownCount(modes.masses.length) <= MAX_UNKNOWNS_FOR_CONDITION) {
    others.push(checkCondition(condition, scaledSystem(modes).A));
  }
  const hasFullRank = condition < 1 / CHAIN_RANK_TOLERANCE;
  return { fit, others, mismatches: { unique: Number(fields.unique !== hasFullRank) } };
}

function checkNearest(
  fields: ChainFields,
  chain: ChainElements,
  balance: ForceBalance,
  options: ChainOptions,
): MethodEvidence {
  const { residualBound, distance, size, optimalityDefect } = nearestEvidence(chain, balance, options);
  const fit = checkAtMost(
    'Residual',
    balance.residual,
    residualBound * (1 + BOUND_SLACK),
    'The forces that the stated elements leave unbalanced in the modes, against their bound.',
  );
  const nearest = checkAtMost(
    'Nearest chain',
    optimalityDefect,
    MAX_OPTIMALITY_DEFECT,
    'How far the chain is from the conditions that make it the nearest to the prior.',
    'It meets the bound, but a nearer one may.',
  );
  const mismatches = {
    residualBound: mismatch([fields.residualBound!], [residualBound]),
    distance: mismatch([fields.distance!], [distance], size + distance),
  };
  return { fit, others: [nearest], mismatches };
}

export function checkChain(fields: ChainFields, modes: ChainModes, options: ChainOptions): Check[] {
  const n = modes.masses.length;
  const chain = {
    dampers: { links: fields.dampers, grounds: fields.groundDampers },
    springs: { links: fields.springs, grounds: fields.groundSprings },
  };
  const isComplete = ({ links, grounds }: Elements): boolean => links.length === n - 1 && grounds.length === n;
  if (!isComplete(chain.dampers) || !isComplete(chain.springs)) {
    return [checkStated({ 'the counts of elements': Infinity }, 0, 'the masses')];
  }

  const balance = forceBalance(chain, modes);
  const negativity = negativityOf(chain);
  const isPhysical = negativity <= MAX_NEGATIVITY;
  const ofMethod =
    fields.method === 'exact'
      ? checkExact(fields, chain, modes, options.tolerance)
      : checkNearest(fields, chain, balance, options);
  const mismatches = {
    C: matrixMismatch(fields.C, chain.dampers),
    K: matrixMismatch(fields.K, chain.springs),
    residual: mismatch([fields.residual], [balance.residual], balance.termSize),
    physical: Number(fields.physical !== isPhysical),
    ...ofMethod.mismatches,
  };
  return [
    ofMethod.fit,
    checkAtMost(
      'Negative elements',
      negativity,
      MAX_NEGATIVITY,
      "The most negative element, over its matrix's largest entry.",
    ),
    ...ofMethod.others,
    checkStated(mismatches, MAX_MISMATCH, 'the springs and the dampers'),
  ];
}
