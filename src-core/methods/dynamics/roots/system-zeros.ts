/**
 * The zeros of a square system, tested against its response and mended where they fail. Deflation
 * and QZ are accurate only relative to |A|, so they can take a true but tiny coupling for none, as
 * in a quickly sampled chain of lags. Then the states are scaled anew by their share in the
 * response at a high or a low frequency, and the zeros are refined on det G itself. O(n³) when the
 * first zeros pass, and O(n⁴) for a refinement, which only a small system gets.
 */
import { keptWith } from '../../../base/lazy';
import { powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { row, scale, transpose } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { norm, vectorOf } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { scaleStates, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { refineRoots, sumOfReciprocals, type LogDerivative } from '../../../numerics/roots/aberth';
import { isRing, isTightRing, mergeClusters, type Cluster } from '../../../numerics/roots/clusters';
import { balancedForm } from '../realization/balanced-form';
import { determinantAt, determinantsAt, fitGain, misfitOf, zeroProbes } from './determinant-samples';
import { factorFraction, type FactoredForm } from './factored';
import { resolvedPoles } from './system-poles';
import { invariantZeros, quickZeros } from './zeros';

/** One point for each decade beyond `reach` in which a zero lies, since nearer ones see little of it. */
function farProbes(zeros: readonly Complex[], reach: number): Complex[] {
  const decades = new Set(zeros.map((zero) => 10 ** Math.round(Math.log10(complex.abs(zero)))));
  return [...decades].filter((radius) => radius > reach).map((radius) => complex.polar(radius, 2.3));
}

/** Makes each state as easy to reach as to see at the point s. */
function balancedAt(system: System, s: Complex): System {
  const factors = factorComplexLU(complexMatrix.shift(scale(system.A, -1), s));
  if (factors.singular) return system;
  const reached = complexMatrix.moduli(factors.solve(system.B));
  const seen = complexMatrix.moduli(factors.solve(transpose(system.C), true));
  const scales = vectorOf(reached.rows, (i) => powerOfTwo(Math.sqrt(norm(row(reached, i)) / norm(row(seen, i)))));
  return scaleStates(system, scales);
}

/** A sweep of the refinement costs n LUs. */
const MAX_REFINED_STATES = 60;
/** Aberth's iteration settles simple zeros in far fewer. */
const MAX_SWEEPS = 20;
/** Zeros that fit this well are left as they are. */
const GOOD_FIT = 1e-10;
/** Rank tolerances to try, from the usual one down to rounding. */
const TOLERANCES = [1e-11, 1e-14];

export interface FittedForm extends FactoredForm {
  /** See `misfitOf`. */
  misfit: number;
}

/** f'/f for f = det G Π(s - pole), whose roots are the zeros. */
function zeroLogDerivative(system: System, poles: readonly Complex[]): LogDerivative {
  return (s) => {
    const determinant = determinantAt(system, s);
    if (!determinant || determinant.error >= 1) return null;
    if (poles.some((pole) => complex.distance(pole, s) === 0)) return null;
    return complex.add(determinant.logDerivative(), sumOfReciprocals(s, poles));
  };
}

/** Other sets of zeros to try, the cheapest first. `points` are the rising probes. */
function* otherZeros(system: System, poles: Complex[], firstZeros: Complex[], points: Complex[]): Generator<Complex[]> {
  const isSmall = system.A.rows <= MAX_REFINED_STATES;
  const refined = (zeros: Complex[]): Complex[] =>
    refineRoots(zeros, zeroLogDerivative(system, poles), MAX_SWEEPS).roots;
  if (isSmall) yield refined(firstZeros);
  const high = points[points.length - 1];
  const low = points[points.length >> 2];
  const scalings = [system, balancedAt(system, high), balancedAt(system, low)];
  for (const tolerance of TOLERANCES) {
    for (const scaled of scalings) {
      const { zeros } = invariantZeros(scaled, tolerance);
      yield zeros;
      if (isSmall) yield refined(zeros);
    }
  }
}

function isMultipleZero(system: System, cluster: Cluster): boolean {
  // Three or more distinct zeros hardly form a tight ring, so then the fit alone decides.
  if (cluster.members.length > 2 && isTightRing(cluster)) return true;
  const isWorthTesting = system.A.rows <= MAX_REFINED_STATES ? isRing(cluster) : isTightRing(cluster);
  return isWorthTesting && (determinantAt(system, cluster.centre)?.error ?? 1) >= 1;
}

/**
 * `system` is balanced, has as many inputs as outputs, and a determinant that is not 0 everywhere.
 * If no set of zeros fits well the best is returned, and its `misfit` says so.
 */
export function factorSystem(system: System, poles: Complex[], firstZeros: Complex[]): FittedForm {
  const points = zeroProbes(poles, system.dt);
  const beyond = farProbes(firstZeros, complex.abs(points[points.length - 1]));
  const samples = determinantsAt(system, [...points, ...beyond]);
  const fitted = (zeros: Complex[]): FittedForm => {
    const form = fitGain(zeros, poles, samples);
    return { ...form, misfit: misfitOf(form, samples) };
  };

  let best = fitted(firstZeros);
  const candidates = otherZeros(system, poles, firstZeros, points);
  while (best.misfit > GOOD_FIT) {
    const candidate = candidates.next();
    if (candidate.done) break;
    const form = fitted(candidate.value);
    if (form.misfit < best.misfit / 10) best = form;
  }

  const merged = fitted(
    mergeClusters(best.zeros, (cluster) => (isMultipleZero(system, cluster) ? cluster.centre : null)),
  );
  return merged.misfit <= Math.max(best.misfit, GOOD_FIT) ? merged : best;
}

/**
 * Of a model with one channel, and kept with it. Nothing is cancelled, so a hidden mode is both a
 * pole and a zero.
 */
export const factorChannel = keptWith((model: Model): FittedForm => {
  if (model.kind === 'transfer-function') {
    return { ...factorFraction(fractions(model)[0][0], Boolean(model.dt)), misfit: 0 };
  }
  const system = balancedForm(model);
  return factorSystem(system, resolvedPoles(model), quickZeros(system));
});
