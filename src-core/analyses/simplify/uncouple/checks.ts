import type { Random } from '../../../base/random';
import type { UncouplingRequest } from '../../../methods/reduction/uncoupling/uncouple';
import {
  countBandFaults,
  couplingError,
  MAX_SIMULATED_ORDER,
  projectorError,
  shareError,
  sizesAddUp,
  solverFor,
  stateWeights,
} from '../../../methods/reduction/uncoupling/uncoupling-errors';
import type { UncouplingStates } from '../../../methods/reduction/uncoupling/working-states';
import { checkAtMost, type Check } from '../../analysis';
import type { UncoupleFields } from './results';

function checkBands(faults: number): Check {
  return checkAtMost(
    'Bands',
    faults,
    0,
    "The number of the blocks' poles that are missing or outside their band, and of cuts that are not as asked.",
    'A pole lies too near a cut. Move the cut into a wider gap.',
  );
}

function checkShares(error: number, order: number): Check {
  const isSimulated = order <= MAX_SIMULATED_ORDER;
  const total = isSimulated ? "the whole model's own response" : 'the response';
  return checkAtMost(
    isSimulated ? 'Response' : 'Shares of the response',
    error,
    1e-6,
    `How far the shares are from lying in their bands and adding up to ${total}.`,
    'The shares nearly cancel. Move the cuts into wider gaps.',
  );
}

export function checkUncoupling(
  fields: UncoupleFields,
  states: UncouplingStates,
  request: UncouplingRequest,
  random: Random,
): Check[] {
  if (!sizesAddUp(states, fields)) return [checkBands(1)];
  const weights = stateWeights(states);
  const solve = solverFor(fields.T, weights);
  const checks = [
    checkAtMost(
      'Coupling',
      couplingError(states, fields, weights, random),
      1e-10,
      'What the blocks leave out of AT = T diag(blocks), and of B and C, relative to their sizes and that of T.',
      'Move the cuts into wider gaps.',
    ),
    checkBands(countBandFaults(states, fields, request)),
  ];
  if (solve) {
    const meaning = 'How far the largest projector norms are from estimates that use T alone.';
    checks.push(checkAtMost('Projector norms', projectorError(fields, solve, random), 0.05, meaning));
  }
  const { times, x0 } = request;
  if (times) checks.push(checkShares(shareError(states, fields, { ...request, times }, weights, solve), x0.rows));
  return checks;
}
