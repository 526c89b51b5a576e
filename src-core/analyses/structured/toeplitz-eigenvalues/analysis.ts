import { refuseModel, refuseOption } from '../../../errors';
import { requireDenseEntries } from '../../../limits';
import { lapack } from '../../../linalg/lapack/call';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import { bandsOf, fromToeplitz, toeplitzMatrix } from '../../../models/structured/toeplitz';
import { from } from '../../../linalg/sparse/matrix';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { bandEigenvalues, bandModes, lowerBand } from '../band';
import {
  checkPlaces,
  presentSpectrum,
  selectedCount,
  selectionOptions,
  spectrumResult,
  type SpectrumFields,
} from '../spectrum';
import { Circulant, symbol } from './circulant';
import { countBelow } from './inertia';

type ChainFields = SpectrumFields & { brackets?: number[][] };

export const analysis = defineAnalysis({
  id: 'toeplitz-eigenvalues',
  title: 'Modes of a uniform chain',
  purpose: 'Chosen eigenvalues and modes of a very long uniform chain or beam.',
  question: 'repeating',
  kinds: ['toeplitz'],
  options: {
    ...selectionOptions,
    method: methodChoice('circulant-brent for a few eigenvalues of a long chain, otherwise band.', {
      'circulant-brent': "Bisection until a root is alone, then Brent's method.",
      'circulant-bisection': 'Bisection on the inertia throughout.',
      band: 'Band reduction: best for most of the spectrum.',
    }),
  },
  help: `Solves $Kx = \\lambda Mx$. The **circulant** methods close the chain into a ring, whose eigenvalues are known and bracket the wanted ones. Each eigenvalue then takes time in proportion to the length, wherever it lies in the spectrum. **band** takes time in proportion to the square of the length, and is better when most eigenvalues are wanted.

Errors are relative to the largest eigenvalue, so the lowest ones of a long beam have few correct digits. Ask for mode shapes to have the answer checked by its residuals.`,
  references: ['P. Arbenz, "Computing eigenvalues of banded symmetric Toeplitz matrices", 1989.'],
  suggest: ({ size }) => ({ count: Math.min(size, 10), vectors: true }),
  run(model, options, context): Result<ChainFields> {
    const [{ size: n }, { first }, [t, s]] = [model, options, bandsOf(model)];
    const count = selectedCount(n, first, options.count);
    if (options.vectors) requireDenseEntries('The table of mode shapes', n, count);
    const r = Math.max(t.length, s.length) - 1;
    const masses = symbol(s, n + r);
    const embeds = minimum(masses) > 1e-13 * Math.max(0, maximum(masses));
    if (!embeds && lapack('dpbtrf', 'L', n, r, lowerBand(toeplitzMatrix(s, n), r), r + 1) > 0)
      refuseModel('massBand', 'The mass matrix is not positive definite.');
    const method =
      options.method !== 'auto' ? options.method : embeds && n > 200 && count <= n / 10 ? 'circulant-brent' : 'band';
    const poles = symbol(t, n + r).map((value, k) => value / masses[k]);
    let fields: ChainFields;
    if (method === 'band') {
      const M = s.length === 1 && s[0] === 1 ? undefined : toeplitzMatrix(s, n);
      fields = { method, eigenvalues: bandEigenvalues(toeplitzMatrix(t, n), first, count, M) };
    } else {
      if (!embeds)
        refuseOption('method', 'The circulant of this mass band is not positive definite. Use the method band.');
      const circulant = new Circulant(poles, masses, n + r, r);
      const found = indices(count)
        .map((k) => {
          context.progress(k / count, 'Eigenvalues');
          return circulant.eigenvalue(first + k, method === 'circulant-brent');
        })
        .sort((a, b) => a.value - b.value);
      fields = {
        method,
        eigenvalues: Float64Array.from(found, ({ value }) => value),
        brackets: found.map(({ bracket }) => bracket),
        evaluations: circulant.evaluations,
      };
    }
    const size = (embeds ? maxAbs(poles) : Math.max(maxAbs(fields.eigenvalues), maxAbs(t) / s[0])) || 1;
    if (!options.vectors) {
      const check = checkPlaces(fields.eigenvalues, first, size, (x) => countBelow(t, s, n, x));
      return { ...spectrumResult(fields, size), checks: [check] };
    }
    const structure = fromToeplitz(model);
    const [K, M] = [from(structure.K), from(structure.M)];
    return spectrumResult(fields, size, { K, M, X: bandModes(K, M, fields.eigenvalues, size, context) });
  },
  present: ({ fields }, { options }) => presentSpectrum(fields, options.first),
});
