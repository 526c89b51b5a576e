/** The evidence for a uniform chain's eigenvalues and modes. */
import type { EigenvalueRange } from '../../../methods/periodic/selection';
import {
  chainPencilOf,
  chainSpectrumSize,
  chainTrace,
  countMisplacedInChain,
} from '../../../methods/periodic/toeplitz/spectrum';
import type { ToeplitzModel } from '../../../models/structured/toeplitz';
import type { Check } from '../../analysis';
import { checkModes, checkPlaces, checkTrace } from '../shared/spectrum/checks';
import type { ChainSpectrumFields } from './results';

export function checkChainSpectrum(
  { eigenvalues, vectors }: ChainSpectrumFields,
  model: ToeplitzModel,
  range: EigenvalueRange,
): Check[] {
  const size = chainSpectrumSize(model, eigenvalues);
  const checks = vectors ? checkModes(chainPencilOf(model), eigenvalues, vectors) : [];
  checks.push(checkPlaces(countMisplacedInChain(model, eigenvalues, { ...range, size })));
  const trace = chainTrace(model);
  if (range.count === model.size && trace !== undefined) checks.push(checkTrace([eigenvalues], trace, size));
  return checks;
}
