/** The warning and the check that go with the condition number of an inverse problem. */
import type { Matrix } from '../../linalg/types';
import { conditionByQR } from '../../numerics/conditioning';
import { checkAtMost, type Check } from '../analysis';

/** Above this condition number half the digits of an answer are lost. */
const MAX_CONDITION = 1e8;
/** A condition number is read as an order of magnitude, so two that differ by this share agree. */
const MAX_DIFFERENCE = 0.05;
/** Above this many unknowns a second condition number would cost more than a tenth of the run. */
export const MAX_UNKNOWNS_FOR_CONDITION = 120;

export function conditionWarnings(condition: number): string[] {
  if (condition <= MAX_CONDITION) return [];
  return [`The condition number is ${condition.toPrecision(2)}: very different answers fit the data almost as well.`];
}

/** All condition numbers that draw a warning count as equal. */
export function checkCondition(condition: number, J: Matrix): Check {
  return checkAtMost(
    'Condition number',
    Math.abs(Math.min(condition, MAX_CONDITION) / conditionByQR(J, MAX_CONDITION) - 1),
    MAX_DIFFERENCE,
    'The relative difference of the stated condition number from one computed another way.',
  );
}
