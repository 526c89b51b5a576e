/**
 * The zeros of a square system, tested against its response and mended where they fail. Deflation and QZ are accurate
 * only relative to |A|, so they can take a true but tiny coupling for none, as in a quickly sampled chain of lags. Then
 * the states are scaled anew by their share in the response at a high or a low frequency, and the zeros are refined on det G
 * itself. O(n³) when the first zeros pass, and O(n⁴) for a refinement, which only a small system gets.
 */
import { powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { logDeterminant } from '../../../linalg/determinant';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, row, scale, transpose } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { dot, indexOfMinimum, indices, maximum, norm, vectorOf } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { scaleStates, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { refineRoots, sumOfReciprocals } from '../../../numerics/roots/aberth';
import { isRing, isTightRing, mergeClusters, type Cluster } from '../../../numerics/roots/clusters';
import { boundedResponse } from '../frequency/bounded';
import { evaluateFraction } from '../frequency/fraction';
import { probePoints } from '../frequency/probes';
import { balancedForm } from '../realization/balanced-form';
import { factorFraction, logValueAt, type FactoredForm } from './factored';
import { resolvePoles } from './system-poles';
import { invariantZeros, quickZeros } from './zeros';

export interface Sample {
  s: Complex;
  /** log det G(s). */
  log: Complex;
  /** Relative: from 1 on, det G cannot be told from 0. */
  error: number;
}

interface Determinant extends Sample {
  logDerivative(): Complex;
}

/** Null at a pole, and where G is exactly singular. */
function determinantAt(system: System, s: Complex): Determinant | null {
  const response = boundedResponse(system, s);
  const factors = response && factorComplexLU(response.value);
  if (!response || !factors || factors.singular) return null;
  const inverse = factors.solve(identity(system.D.rows));
  const trace = (X: complexMatrix.Dense): Complex =>
    indices(X.rows).reduce(
      (total, k) => complex.add(total, complexMatrix.entry(complexMatrix.from(X), k, k)),
      complex.of(0),
    );
  return {
    s,
    log: logDeterminant(response.value),
    error: dot(transpose(complexMatrix.moduli(inverse)).data, response.error.data),
    logDerivative: () => trace(complexMatrix.multiply(inverse, response.slope())),
  };
}

/** The highest probe, in units of the fastest pole. A zero that is lost further out shows there in proportion. */
const BEYOND_THE_POLES = 30;
/** The lowest probe lies this factor under the slowest pole, since zeros may be slower still. */
const BELOW_THE_POLES = 310;

/** The points at which zeros are tested: over the band of the roots, and for a sampled system up to Nyquist. */
export function zeroProbes(poles: readonly Complex[], dt?: number): Complex[] {
  return probePoints(poles, dt, dt ? Infinity : BEYOND_THE_POLES, BELOW_THE_POLES);
}

/** One point for each decade beyond `reach` in which a zero lies, since nearer ones see little of it. */
function farProbes(zeros: readonly Complex[], reach: number): Complex[] {
  const decades = new Set(zeros.map((zero) => 10 ** Math.round(Math.log10(complex.abs(zero)))));
  return [...decades].filter((radius) => radius > reach).map((radius) => complex.polar(radius, 2.3));
}

export const hasDigits = ({ error }: Sample): boolean => error < 1e-3;

/** det G at those of the points where rounding leaves it a few digits. */
function determinantsAt(system: System, points: readonly Complex[]): Sample[] {
  return points.flatMap((s) => determinantAt(system, s) ?? []).filter(hasDigits);
}

/** The same for a model. One channel of a transfer function is evaluated on its own coefficients. */
export function modelDeterminantsAt(model: Model, points: readonly Complex[]): Sample[] {
  if (model.kind !== 'transfer-function' || fractions(model).flat().length > 1)
    return determinantsAt(balancedForm(model), points);
  const samples = points.flatMap((s) => {
    const G = evaluateFraction(fractions(model)[0][0], s);
    return G ? [{ s, log: complex.log(G.value), error: G.error / complex.abs(G.value) }] : [];
  });
  return samples.filter(hasDigits);
}

/** The bounds are of first order, and leave out the rounding of the roots themselves. */
const ERROR_ALLOWANCE = 30;

/** The largest relative difference of the form from the samples, beyond what rounding of the model explains. */
export function misfitOf(form: FactoredForm, samples: readonly Sample[]): number {
  const gaps = samples.map(({ s, log, error }) => {
    const ratio = complex.exp(complex.subtract(logValueAt(form, s), log));
    const gap = complex.distance(ratio, complex.of(1)) - ERROR_ALLOWANCE * error;
    return Number.isNaN(gap) ? Infinity : gap;
  });
  return Math.max(0, maximum(gaps));
}

/** The gain is read where the response is known best. */
export function fitGain(zeros: Complex[], poles: Complex[], samples: readonly Sample[]): FactoredForm {
  const best = samples[indexOfMinimum(samples.map(({ error }) => error))];
  if (!best) return { zeros, poles, logGain: complex.of(-Infinity) };
  const { re, im } = complex.subtract(best.log, logValueAt({ zeros, poles, logGain: complex.of(0) }, best.s));
  return { zeros, poles, logGain: complex.of(re, Math.cos(im) < 0 ? Math.PI : 0) };
}

/** Makes each state as easy to reach as to see at the point s. */
function balancedAt(system: System, s: Complex): System {
  const factors = factorComplexLU(complexMatrix.shift(scale(system.A, -1), s));
  if (factors.singular) return system;
  const reached = complexMatrix.moduli(factors.solve(system.B));
  const seen = complexMatrix.moduli(factors.solve(transpose(system.C), true));
  return scaleStates(
    system,
    vectorOf(reached.rows, (i) => powerOfTwo(Math.sqrt(norm(row(reached, i)) / norm(row(seen, i))))),
  );
}

/** A sweep of the refinement costs n LUs. */
const MAX_REFINED_STATES = 60;
const MAX_SWEEPS = 20;
/** Zeros that fit this well are left as they are. */
const GOOD_FIT = 1e-10;
/** Rank tolerances to try, from the usual one down to rounding. */
const TOLERANCES = [1e-11, 1e-14];

export interface FittedForm extends FactoredForm {
  /** See `misfitOf`. */
  misfit: number;
}

/** `system` is balanced, has as many inputs as outputs, and a determinant that is not 0 everywhere. */
export function factorSystem(system: System, poles: Complex[], firstZeros: Complex[]): FittedForm {
  const points = zeroProbes(poles, system.dt);
  const samples = determinantsAt(system, [...points, ...farProbes(firstZeros, complex.abs(points.at(-1)!))]);
  const fitted = (zeros: Complex[]): FittedForm => {
    const form = fitGain(zeros, poles, samples);
    return { ...form, misfit: misfitOf(form, samples) };
  };
  const logDerivative = (s: Complex): Complex | null => {
    const determinant = determinantAt(system, s);
    const isZero = !determinant || determinant.error >= 1 || poles.some((pole) => complex.distance(pole, s) === 0);
    return isZero ? null : complex.add(determinant.logDerivative(), sumOfReciprocals(s, poles));
  };
  const isSmall = system.A.rows <= MAX_REFINED_STATES;
  function* candidates(): Generator<Complex[]> {
    if (isSmall) yield refineRoots(firstZeros, logDerivative, MAX_SWEEPS).roots;
    for (const tolerance of TOLERANCES) {
      for (const scaled of [
        system,
        ...[points.at(-1)!, points[points.length >> 2]].map((s) => balancedAt(system, s)),
      ]) {
        const { zeros } = invariantZeros(scaled, tolerance);
        yield zeros;
        if (isSmall) yield refineRoots(zeros, logDerivative, MAX_SWEEPS).roots;
      }
    }
  }
  let best = fitted(firstZeros);
  const others = candidates();
  while (best.misfit > GOOD_FIT) {
    const next = others.next();
    if (next.done) break;
    const form = fitted(next.value);
    if (form.misfit < best.misfit / 10) best = form;
  }
  const isCandidate = isSmall ? isRing : isTightRing;
  // Three or more distinct zeros hardly form a tight ring, so then the fit alone decides.
  const isMultiple = (cluster: Cluster): boolean =>
    (cluster.members.length > 2 && isTightRing(cluster)) ||
    (isCandidate(cluster) && (determinantAt(system, cluster.centre)?.error ?? 1) >= 1);
  const merged = fitted(mergeClusters(best.zeros, (cluster) => (isMultiple(cluster) ? cluster.centre : null)));
  return merged.misfit <= Math.max(best.misfit, GOOD_FIT) ? merged : best;
}

/** Of a model with one input and one output. Nothing is cancelled, so a hidden mode is both a pole and a zero. */
export function factorChannel(model: Model): FittedForm {
  if (model.kind === 'transfer-function')
    return { ...factorFraction(fractions(model)[0][0], Boolean(model.dt)), misfit: 0 };
  const system = balancedForm(model);
  return factorSystem(system, resolvePoles(system.A, system.dt), quickZeros(system));
}
