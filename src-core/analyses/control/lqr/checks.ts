import type { OptimalGainProblem } from '../../../methods/synthesis/optimal-gain/problem';
import { verifyOptimalGain } from '../../../methods/synthesis/optimal-gain/verify';
import type { Check } from '../../analysis';
import { checkOptimalGain } from '../shared/optimal-gain-checks';
import type { RegulatorFields } from './results';

export function checkRegulator(fields: RegulatorFields, problem: OptimalGainProblem): Check[] {
  return checkOptimalGain(verifyOptimalGain(problem, fields), 'K');
}
