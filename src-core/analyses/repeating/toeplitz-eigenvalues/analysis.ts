import { refuseModel, refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { requireDenseEntries } from '../../../base/limits';
import { bandEigenvalues, lowerBand } from '../../../linalg/band-eigen';
import { lapack } from '../../../linalg/lapack/call';
import { from } from '../../../linalg/sparse/matrix';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import { bandModes } from '../../../methods/periodic/band';
import { Circulant, symbol } from '../../../methods/periodic/toeplitz/circulant';
import { countBelow, countBelowStably } from '../../../methods/periodic/toeplitz/inertia';
import { bandsOf, fromToeplitz, toeplitzMatrix, type ToeplitzModel } from '../../../models/structured/toeplitz';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import {
  presentSpectrum,
  selectedCount,
  selectionOptions,
  spectrumResult,
  type SpectrumFields,
} from '../shared/spectrum/spectrum';
import {
  checkModes,
  checkPlaces,
  checkTrace,
  COUNTING_BUDGET,
  countMisplaced,
  type Pencil,
} from '../shared/spectrum/spectrum-checks';

type ChainFields = SpectrumFields & { brackets?: number[][] };

/** The circulant that the chain closes into. It `embeds` the chain if its own mass is positive definite. */
const embeddingOf = keptWith((model: ToeplitzModel) => {
  const [t, s] = bandsOf(model);
  const r = Math.max(t.length, s.length) - 1;
  const masses = symbol(s, model.size + r);
  const embeds = minimum(masses) > 1e-13 * Math.max(0, maximum(masses));
  const poles = symbol(t, model.size + r).map((value, k) => value / masses[k]);
  return { t, s, r, masses, embeds, poles };
});

const pencilOf = keptWith((model: ToeplitzModel): Pencil => {
  const { K, M } = fromToeplitz(model);
  return { K: from(K), M: from(M) };
});

function spectrumSize(model: ToeplitzModel, found: Float64Array): number {
  const { t, s, embeds, poles } = embeddingOf(model);
  return (embeds ? maxAbs(poles) : Math.max(maxAbs(found), maxAbs(t) / s[0])) || 1;
}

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

Errors are relative to the largest eigenvalue, so the lowest ones of a long beam have few correct digits. Mode shapes come from inverse iteration, whatever the method.`,
  references: ['P. Arbenz, "Computing eigenvalues of banded symmetric Toeplitz matrices", 1989.'],
  suggest: ({ size }) => ({ count: Math.min(size, 10), vectors: true }),
  run(model, options, context): Result<ChainFields> {
    const n = model.size;
    const { first } = options;
    const count = selectedCount(n, first, options.count);
    if (options.vectors) requireDenseEntries('The table of mode shapes', n, count);
    const { t, s, r, masses, embeds, poles } = embeddingOf(model);
    if (!embeds && lapack('dpbtrf', 'L', n, r, lowerBand(toeplitzMatrix(s, n), r), r + 1) > 0)
      refuseModel('massBand', 'The mass matrix is not positive definite.');
    const method =
      options.method !== 'auto' ? options.method : embeds && n > 200 && count <= n / 10 ? 'circulant-brent' : 'band';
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
    const size = spectrumSize(model, fields.eigenvalues);
    if (!options.vectors) return spectrumResult(fields, size);
    const { K, M } = pencilOf(model);
    return spectrumResult(fields, size, { K, M, X: bandModes(K, M, fields.eigenvalues, size, context) });
  },
  check({ eigenvalues, vectors }, { model, options }) {
    const n = model.size;
    const { t, s, r } = embeddingOf(model);
    const size = spectrumSize(model, eigenvalues);
    const selection = { first: options.first, count: selectedCount(n, options.first, options.count), size };
    const affordable = COUNTING_BUDGET / (2 * n * (r + 2) ** 2);
    const checks = vectors ? checkModes(pencilOf(model), eigenvalues, vectors) : [];
    const misplacedBy = (count: typeof countBelow): number =>
      countMisplaced(eigenvalues, selection, (x) => count(t, s, n, x), affordable);
    checks.push(checkPlaces(misplacedBy(countBelow) === 0 ? 0 : misplacedBy(countBelowStably)));
    if (selection.count === n && s.length === 1) checks.push(checkTrace([eigenvalues], (n * t[0]) / s[0], size));
    return checks;
  },
  present: ({ fields }, { options }) => presentSpectrum(fields, options.first),
});
