import { requireDenseEntries } from '../../../base/limits';
import { bandModes, modeResiduals } from '../../../methods/periodic/band-modes';
import { selectRange } from '../../../methods/periodic/selection';
import { chainEigenvalues, chainPencilOf, chainSpectrumSize } from '../../../methods/periodic/toeplitz/spectrum';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { residualWarnings, tinyEigenvalueWarnings } from '../shared/spectrum/checks';
import { selectionOptions } from '../shared/spectrum/declarations';
import { presentSpectrum } from '../shared/spectrum/present';
import { checkChainSpectrum } from './checks';
import { results, type ChainSpectrumFields } from './results';

const SUGGESTED_COUNT = 10;

export const analysis = defineAnalysis({
  id: 'toeplitz-eigenvalues',
  title: 'Modes of a uniform chain',
  purpose: 'Chosen eigenvalues and modes of a very long uniform chain or beam.',
  question: 'repeating',
  kinds: ['toeplitz'],
  keywords: ['banded Toeplitz matrix', 'natural frequencies', 'lattice', 'circulant', 'eig', 'eigs'],
  options: {
    ...selectionOptions,
    method: methodChoice('circulant-brent for a few eigenvalues of a long chain, otherwise band.', {
      'circulant-brent': "Bisection until a root is alone, then Brent's method.",
      'circulant-bisection': 'Bisection on the inertia throughout.',
      band: 'Band reduction: best for most of the spectrum.',
    }),
  },
  results,
  help: `Solves $Kx = \\lambda Mx$. The **circulant** methods close the chain into a ring, whose eigenvalues are known and bracket the wanted ones. Each eigenvalue then takes time in proportion to the length, wherever it lies in the spectrum. **band** takes time in proportion to the square of the length, and is better when most eigenvalues are wanted.

Errors are relative to the largest eigenvalue, so the lowest ones of a long beam have few correct digits. Mode shapes come from inverse iteration, whatever the method.`,
  references: [
    {
      citation: 'P. Arbenz, "Computing eigenvalues of banded symmetric Toeplitz matrices", 1989.',
      methods: ['circulant-brent', 'circulant-bisection'],
    },
  ],
  suggest: ({ size }) => ({ count: Math.min(size, SUGGESTED_COUNT), vectors: true }),
  run(model, options, context): Result<ChainSpectrumFields> {
    const range = selectRange(model.size, options);
    if (options.vectors) requireDenseEntries('The table of mode shapes', model.size, range.count);
    const spectrum = chainEigenvalues(model, range, options.method, context);
    const { eigenvalues } = spectrum;
    const size = chainSpectrumSize(model, eigenvalues);
    const warnings = tinyEigenvalueWarnings(eigenvalues, size);
    if (!options.vectors) return { fields: spectrum, warnings };

    const pencil = chainPencilOf(model);
    const vectors = bandModes(pencil, eigenvalues, size, context);
    const residuals = modeResiduals(pencil, eigenvalues, vectors);
    return {
      fields: { ...spectrum, vectors, residuals },
      warnings: [...warnings, ...residualWarnings(pencil, residuals)],
    };
  },
  check: (fields, { model, options }) => checkChainSpectrum(fields, model, selectRange(model.size, options)),
  present: ({ fields }, { options }) => presentSpectrum(fields, options.first),
});
