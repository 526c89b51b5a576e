import {
  countOmissions,
  crossoverError,
  isVerdictContradicted,
  modulusError,
} from '../../../methods/dynamics/loop/margin-errors';
import type { OpenLoop } from '../../../methods/dynamics/loop/open-loop';
import { checkAtMost, type Check } from '../../analysis';
import type { MarginFields } from './results';

export function checkMargins(fields: MarginFields, loop: OpenLoop): Check[] {
  return [
    checkAtMost(
      'Crossover accuracy',
      crossoverError(fields, loop),
      1e-7,
      'How far from -1 the loop is at each crossover, solved again with the stated lag, delay or gain put in.',
    ),
    checkAtMost(
      'Missed crossovers',
      countOmissions(fields, loop),
      0,
      'Crossovers that a separate search on a fine grid finds and ' +
        'that are not listed, or that are worse than the quoted margins.',
      'Read the margins from the Bode plot.',
    ),
    checkAtMost(
      'Margins agree',
      modulusError(fields, loop),
      1e-6,
      'The loop must come as near to -1 as the modulus margin says, and nowhere nearer on a grid or at a crossover.',
    ),
    checkAtMost(
      'Stability',
      Number(isVerdictContradicted(fields, loop)),
      0,
      "The roots of 1 + L, found from the loop's poles and zeros, must agree with the verdict on stability.",
      'The closed loop may be within rounding of the stability boundary.',
    ),
  ];
}
