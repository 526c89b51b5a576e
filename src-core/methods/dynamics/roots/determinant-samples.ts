/**
 * The determinant of a square response at points across its band, against which its zeros and its
 * gain are tested.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { logDeterminant } from '../../../linalg/determinant';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, transpose } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { dot, indexOfMinimum, indices, maximum } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import type { System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { boundedResponse } from '../frequency/bounded';
import { evaluateFraction } from '../frequency/fraction';
import { probePoints } from '../frequency/probes';
import { balancedForm } from '../realization/balanced-form';
import { logValueAt, type FactoredForm } from './factored';

export interface DeterminantSample {
  s: Complex;
  /** log det G(s). */
  log: Complex;
  /** Relative: from 1 on, det G cannot be told from 0. */
  error: number;
}

interface Determinant extends DeterminantSample {
  /** The derivative of log det G. */
  logDerivative(): Complex;
}

function trace(X: complexMatrix.Dense): Complex {
  const entries = complexMatrix.from(X);
  const diagonal = indices(X.rows).map((k) => complexMatrix.entry(entries, k, k));
  return diagonal.reduce(complex.add, complex.of(0));
}

/** Null at a pole, and where G is exactly singular. */
export function determinantAt(system: System, s: Complex): Determinant | null {
  const response = boundedResponse(system, s);
  if (!response) return null;
  const factors = factorComplexLU(response.value);
  if (factors.singular) return null;
  const inverse = factors.solve(identity(system.D.rows));
  return {
    s,
    log: logDeterminant(response.value),
    error: dot(transpose(complexMatrix.moduli(inverse)).data, response.error.data),
    logDerivative: () => trace(complexMatrix.multiply(inverse, response.slope())),
  };
}

/**
 * The highest probe, in units of the fastest pole. A zero that is lost further out shows there in
 * proportion.
 */
const BEYOND_THE_POLES = 30;
/** The lowest probe lies this factor under the slowest pole, since zeros may be slower still. */
const BELOW_THE_POLES = 310;

/** The points at which zeros are tested: over the band of the roots, and for a sampled system up to Nyquist. */
export function zeroProbes(poles: readonly Complex[], dt?: number): Complex[] {
  return probePoints(poles, dt, { above: dt ? Infinity : BEYOND_THE_POLES, below: BELOW_THE_POLES });
}

/** Whether rounding leaves the sample three digits. */
export const hasDigits = ({ error }: DeterminantSample): boolean => error < 1e-3;

/** det G at those of the points where rounding leaves it a few digits. */
export function determinantsAt(system: System, points: readonly Complex[]): DeterminantSample[] {
  return points.flatMap((s) => determinantAt(system, s) ?? []).filter(hasDigits);
}

/** The same for a model. One channel of a transfer function is evaluated on its own coefficients. */
export function modelDeterminantsAt(model: Model, points: readonly Complex[]): DeterminantSample[] {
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
export function misfitOf(form: FactoredForm, samples: readonly DeterminantSample[]): number {
  const gaps = samples.map(({ s, log, error }) => {
    const ratio = complex.exp(complex.subtract(logValueAt(form, s), log));
    const gap = complex.distance(ratio, complex.of(1)) - ERROR_ALLOWANCE * error;
    return Number.isNaN(gap) ? Infinity : gap;
  });
  return Math.max(0, maximum(gaps));
}

/** The gain is read where the response is known best. */
export function fitGain(zeros: Complex[], poles: Complex[], samples: readonly DeterminantSample[]): FactoredForm {
  const best = samples[indexOfMinimum(samples.map(({ error }) => error))];
  if (!best) return { zeros, poles, logGain: complex.of(-Infinity) };
  const { re, im } = complex.subtract(best.log, logValueAt({ zeros, poles, logGain: complex.of(0) }, best.s));
  return { zeros, poles, logGain: complex.of(re, Math.cos(im) < 0 ? Math.PI : 0) };
}
