/** The evidence for a gain schedule or a covariance history, from its comparison with doubling. */
import { counted } from '../../../../base/format';
import type { Random } from '../../../../base/random';
import type { ScaledHorizon } from '../../../../methods/synthesis/finite-horizon/scaling';
import type { HorizonMethodRecord } from '../../../../methods/synthesis/finite-horizon/solve';
import { splittingError, type HorizonErrors } from '../../../../methods/synthesis/finite-horizon/verify';
import { checkAtMost, type Check } from '../../../analysis';

/** Six digits, which is more than any table shows. */
const AGREEMENT = 1e-6;
const ADVICE = 'The problem is ill-conditioned. Try the other method.';

function checkAgreement(name: string, error: number, meaning: string): Check {
  return checkAtMost(name, error, AGREEMENT, meaning, ADVICE);
}

/** A failed check unless the `published` times are those `asked` for, and every list is as long. */
export function missingTimes(asked: Float64Array, published: Float64Array, lengths: number[]): Check | undefined {
  const areWhole = lengths.every((length) => length === asked.length);
  if (areWhole && asked.every((time, k) => time === published[k])) return undefined;
  return checkAtMost('Times', 1, 0, 'The lists do not hold the times that were asked for.');
}

/** There is no check where doubling could not reach the times, and so gave no `errors`. */
export function checkHorizon(
  errors: HorizonErrors | undefined,
  { V, H1 }: HorizonMethodRecord,
  scaled: ScaledHorizon,
  random: Random,
): Check[] {
  if (!errors) return [];
  const { testedTimes, costError, gainError, motionError } = errors;
  const checks = [
    checkAgreement(
      'Riccati equation',
      costError,
      `P differs by this share from the solution by doubling, at ${counted(testedTimes, 'time')}.`,
    ),
    checkAgreement('Gains', gainError, 'The gain differs by this share from that of the solution by doubling.'),
  ];
  const splitting = V && H1 && splittingError(scaled, V, H1, random);
  if (splitting !== undefined) {
    const meaning = "How far V is from parting the Hamiltonian matrix into H1 and its adjoint's inverse flow.";
    checks.push(checkAgreement('Growing and decaying halves', splitting, meaning));
  }
  if (motionError !== undefined) {
    const meaning = 'The states, the inputs and the cost differ by this share from those of the solution by doubling.';
    checks.push(checkAgreement('Motion and cost', motionError, meaning));
  }
  return checks;
}
