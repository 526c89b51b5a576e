/** A model split into the poles that must be kept and the stable rest, which is what gets reduced. */
import { keptWith, lazy } from '../../base/lazy';
import { identity, oneNorm, scaleSides, zeros } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import type { Schur } from '../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../linalg/types';
import { maximum, minimum } from '../../linalg/vector';
import type { Model } from '../../models/model';
import type { System } from '../../models/system';
import { splitSpectrum, type Subspace } from '../../numerics/spectral-split';
import { hessenbergEvaluator } from '../dynamics/frequency/condensed-forms';
import { pointsAt, type Evaluator } from '../dynamics/frequency/evaluator';
import { balanceGramians, modelBalancing, type Balancing } from '../dynamics/norms/balancing';
import { balancedForm, balancedSchur } from '../dynamics/realization/balanced-form';
import { preciseForm } from '../dynamics/realization/precise-form';
import { instability, naturalFrequency, nyquistFrequency } from '../dynamics/roots/poles';
import { accurateSchurOfModel } from './accurate-schur';
import { nonDecayingPoles } from './non-decaying-poles';

export interface StableSplit {
  /** In working states, balanced. */
  whole: System;
  /** Without feedthrough. */
  unstable: System;
  /** With the model's D. */
  stable: System;
  /** Of the stable part's A. */
  schur: Schur;
  unstablePoles: Complex[];
  /** The stable part's response. */
  evaluate(): Evaluator;
  /** Its Gramians and Hankel values. */
  balancing(): Balancing;
  /** Within a small factor of its H∞ norm. */
  gain(): number;
  /** The error in its response which rounding alone leaves. */
  noise(): number;
  /** The state of `whole`, for a state of the model as it was given. */
  inWholeStates(x: Matrix): Matrix;
  /** Each part's state, for a state of the model as it was given. */
  statesOf(x: Matrix): { unstable: Matrix; stable: Matrix };
}

/** The system on one invariant subspace. */
export function restrict(system: System, { A, V, W }: Subspace): System {
  return { ...system, A, B: transposeTimes(W, system.B), C: multiply(system.C, V) };
}

/** Rounding alone leaves an error of at least about this share of the model's gain. */
const MIN_NOISE = 1e-11;
/** However stiff the model, rounding excuses no larger share. */
const MAX_NOISE = 3e-8;

/**
 * Rounding A moves a pole by about ε|A|, and the response by that share of the pole's distance from
 * the boundary.
 */
function noiseShare({ A, dt }: System, poles: Complex[]): number {
  const leastMargin = minimum(poles.map((pole) => Math.abs(instability(pole, dt))));
  const share = (10 * EPSILON * oneNorm(A)) / leastMargin;
  return Math.min(MAX_NOISE, Math.max(MIN_NOISE, share));
}

/** The largest entry of the response at rest and at the poles' frequencies. */
function typicalGain(evaluate: Evaluator, poles: Complex[], dt?: number): number {
  const frequencies = poles
    .filter(({ im }) => im >= 0)
    .map((pole) => Math.min(naturalFrequency(pole, dt), nyquistFrequency(dt)));
  const { re, im } = evaluate(pointsAt([0, ...frequencies], dt));
  return maximum(re.map((value, k) => Math.hypot(value, im[k])));
}

function splitStates(A: Matrix, schur: Schur, isKept: boolean[]): { unstable: Subspace; stable: Subspace } {
  if (isKept.includes(true)) {
    const { chosen, others } = splitSpectrum(schur, (_, k) => isKept[k]);
    return { unstable: chosen, stable: others };
  }
  // A stable model keeps its own states, whose scaling a Schur form would mix.
  const n = A.rows;
  return {
    unstable: { A: zeros(0), V: zeros(n, 0), W: zeros(n, 0), poles: [] },
    stable: { A, V: identity(n), W: identity(n), poles: schur.values },
  };
}

/** Kept with the model, Gramians included, so that another order costs only a projection and its errors. */
export const splitUnstable = keptWith((model: Model): StableSplit => {
  const form = preciseForm(model);
  const { scales, ...whole } = balancedForm(model);
  const { system, schur, stateFor } = accurateSchurOfModel(model);
  const subspaces = splitStates(system.A, schur, nonDecayingPoles(whole.A, schur.values, whole.dt));
  const unstablePoles = subspaces.unstable.poles;
  const { A, poles } = subspaces.stable;

  const stable = restrict(system, subspaces.stable);
  const stableSchur = unstablePoles.length > 0 ? { T: A, Z: identity(A.rows), values: poles } : schur;
  const isModelItself = stableSchur === balancedSchur(model);
  const evaluate = lazy(() => hessenbergEvaluator(stable));
  const gain = lazy(() => typicalGain(evaluate(), poles, stable.dt));
  const inWorkingStates = (x: Matrix): Matrix => (form.inSections ? multiply(form.fromStandard(), x) : x);
  const inverses = scales.map((scale) => 1 / scale);

  return {
    whole,
    unstable: { ...restrict(system, subspaces.unstable), D: zeros(whole.D.rows, whole.D.cols) },
    stable,
    schur: stableSchur,
    unstablePoles,
    evaluate,
    balancing: lazy(() => (isModelItself ? modelBalancing(model) : balanceGramians(stable, stableSchur))),
    gain,
    noise: lazy(() => gain() * noiseShare(stable, poles)),
    inWholeStates: (x) => scaleSides(inverses, inWorkingStates(x), null),
    statesOf(x) {
      const state = stateFor(inWorkingStates(x));
      return {
        unstable: transposeTimes(subspaces.unstable.W, state),
        stable: transposeTimes(subspaces.stable.W, state),
      };
    },
  };
});
