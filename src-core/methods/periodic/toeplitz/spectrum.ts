/** Chosen eigenvalues of a uniform chain: Kx = λMx, with banded symmetric Toeplitz matrices. */
import type { Context } from '../../../base/context';
import { refuseModel, refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { bandEigenvalues, lowerBand } from '../../../linalg/band-eigen';
import { factorDefiniteBand } from '../../../linalg/band-solve';
import * as sparse from '../../../linalg/sparse/matrix';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import { bandsOf, fromToeplitz, toeplitzMatrix, type ToeplitzModel } from '../../../models/structured/toeplitz';
import type { BandPencil } from '../band-modes';
import { COUNTING_BUDGET, countMisplaced, type ExpectedSpectrum } from '../confirm-places';
import type { EigenvalueRange } from '../selection';
import { circulantEigenvalues, CirculantEmbedding } from './circulant';
import { bandInertiaCount, countBelowStably } from './inertia';

/**
 * The circulant's mass is positive definite if its least eigenvalue is above this share of the
 * largest.
 */
const MIN_MASS_SHARE = 1e-13;
/** Up to this order band reduction is as quick as the circulant. Empirical. */
const MAX_SHORT_ORDER = 200;
/**
 * Band reduction is also as quick when more than one eigenvalue in so many is wanted. Empirical.
 */
const MIN_ORDER_PER_EIGENVALUE = 10;

export type ChainMethod = 'circulant-brent' | 'circulant-bisection' | 'band';

export interface ChainSpectrum {
  method: ChainMethod;
  eigenvalues: Float64Array;
  /** From the circulant methods: the two poles about each eigenvalue. */
  brackets?: number[][];
  /** From the circulant methods: how often the bordered matrix was evaluated. */
  evaluations?: number;
}

/** The chain's bands, and the circulant that it closes into. */
interface ClosedChain {
  /** Of K and of M. */
  t: Float64Array;
  s: Float64Array;
  /** The half-bandwidth. */
  r: number;
  /** The eigenvalues of the circulant's mass matrix and of its pencil, by wave number. */
  masses: Float64Array;
  poles: Float64Array;
  /**
   * Whether that mass matrix is positive definite. The chain's own may be so where the circulant's
   * is not.
   */
  isDefinite: boolean;
}

const closedChainOf = keptWith((model: ToeplitzModel): ClosedChain => {
  const [t, s] = bandsOf(model);
  const r = Math.max(t.length, s.length) - 1;
  const masses = circulantEigenvalues(s, model.size + r);
  const poles = circulantEigenvalues(t, model.size + r).map((stiffness, k) => stiffness / masses[k]);
  const isDefinite = minimum(masses) > MIN_MASS_SHARE * Math.max(0, maximum(masses));
  return { t, s, r, masses, poles, isDefinite };
});

export const chainPencilOf = keptWith((model: ToeplitzModel): BandPencil => {
  const { K, M } = fromToeplitz(model);
  return { K: sparse.from(K), M: sparse.from(M) };
});

/**
 * The largest magnitude of any eigenvalue: a bound from the circulant, or else an estimate that
 * includes those found.
 */
export function chainSpectrumSize(model: ToeplitzModel, found: Float64Array): number {
  const { t, s, isDefinite, poles } = closedChainOf(model);
  const size = isDefinite ? maxAbs(poles) : Math.max(maxAbs(found), maxAbs(t) / s[0]);
  return size || 1;
}

/** The sum of all eigenvalues; undefined if the masses are coupled. */
export function chainTrace(model: ToeplitzModel): number | undefined {
  const { t, s } = closedChainOf(model);
  return s.length === 1 ? (model.size * t[0]) / s[0] : undefined;
}

function byBandReduction({ t, s }: ClosedChain, n: number, { first, count }: EigenvalueRange): Float64Array {
  const hasUnitMass = s.length === 1 && s[0] === 1;
  return bandEigenvalues(toeplitzMatrix(t, n), first, count, hasUnitMass ? undefined : toeplitzMatrix(s, n));
}

/**
 * Needs: a positive definite M; the circulant methods need its circulant to be so too. It refuses
 * otherwise.
 * Returns: rising eigenvalues, each to the rounding of the largest of all.
 * Method: Arbenz's `CirculantEmbedding`, or band reduction.
 * Cost: O(rn) an evaluation of the circulant, wherever the eigenvalue lies; O(rn²) for band
 * reduction.
 */
export function chainEigenvalues(
  model: ToeplitzModel,
  range: EigenvalueRange,
  asked: ChainMethod | 'auto',
  { progress }: Context,
): ChainSpectrum {
  const n = model.size;
  const { first, count } = range;
  const chain = closedChainOf(model);
  const { s, r, masses, poles, isDefinite } = chain;
  if (!isDefinite && !factorDefiniteBand(lowerBand(toeplitzMatrix(s, n), r), r)) {
    refuseModel('massBand', 'The mass matrix is not positive definite.');
  }
  const areFewOfMany = n > MAX_SHORT_ORDER && count <= n / MIN_ORDER_PER_EIGENVALUE;
  const automatic = isDefinite && areFewOfMany ? 'circulant-brent' : 'band';
  const method = asked === 'auto' ? automatic : asked;
  if (method === 'band') return { method, eigenvalues: byBandReduction(chain, n, range) };

  if (!isDefinite)
    refuseOption('method', 'The circulant of this mass band is not positive definite. Use the method band.');
  const embedding = new CirculantEmbedding(poles, masses, n + r, r);
  const found = indices(count).map((k) => {
    progress(k / count, 'Eigenvalues');
    return embedding.eigenvalue(first + k, method === 'circulant-brent');
  });
  found.sort((a, b) => a.value - b.value);
  return {
    method,
    eigenvalues: Float64Array.from(found, ({ value }) => value),
    brackets: found.map(({ bracket }) => bracket),
    evaluations: embedding.evaluations,
  };
}

/** By the quick count, and by the stable one if that objects. */
export function countMisplacedInChain(
  model: ToeplitzModel,
  eigenvalues: Float64Array,
  expected: ExpectedSpectrum,
): number {
  const n = model.size;
  const { t, s, r } = closedChainOf(model);
  const affordable = COUNTING_BUDGET / (2 * n * (r + 2) ** 2);
  const misplacedBy = (count: typeof bandInertiaCount): number =>
    countMisplaced(eigenvalues, expected, (x) => count(t, s, n, x), affordable);
  return misplacedBy(bandInertiaCount) === 0 ? 0 : misplacedBy(countBelowStably);
}
