/** A model split into the poles that must be kept and the stable rest, which is what gets reduced. */
import { keptWith, lazy } from '../../base/lazy';
import { identity, oneNorm, scaleSides, zeros } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import type { Schur } from '../../linalg/schur';
import { EPSILON, type Matrix } from '../../linalg/types';
import { maximum, minimum } from '../../linalg/vector';
import type { Model } from '../../models/model';
import type { System } from '../../models/system';
import { splitSpectrum, type Subspace } from '../../numerics/spectral-split';
import { hessenbergEvaluator } from '../dynamics/frequency/condensed-forms';
import { pointsAt, type Evaluator } from '../dynamics/frequency/evaluator';
import { gramianFactors, type GramianFactors } from '../dynamics/norms/gramians';
import { preciseForm } from '../dynamics/realization/precise-form';
import { instability, naturalFrequency } from '../dynamics/roots/poles';
import { settledStates } from './accurate-schur';
import { lastingPoles } from './non-decaying-poles';

export interface Parts {
  /** In working states, balanced. */
  whole: System;
  /** Without feedthrough. */
  unstable: System;
  /** With the model's D. */
  stable: System;
  /** Of the stable part's A. */
  schur: Schur;
  unstablePoles: Schur['values'];
  /** The stable part's response. */
  evaluate(): Evaluator;
  /** Its Gramians' factors. */
  factors(): GramianFactors;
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

/** Rounding alone leaves an error of at least about this share of the model's gain, and is not excused beyond the second. */
const NOISE = { least: 1e-11, most: 3e-8 };

/** Rounding A moves a pole by about ε|A|, and the response by that share of the pole's distance from the boundary. */
function noiseShare({ A, dt }: System, poles: Schur['values']): number {
  const share = (10 * EPSILON * oneNorm(A)) / minimum(poles.map((pole) => Math.abs(instability(pole, dt))));
  return Math.min(NOISE.most, Math.max(NOISE.least, share));
}

/** The largest entry of the response at rest and at the poles' frequencies. */
function typicalGain(evaluate: Evaluator, poles: Schur['values'], dt?: number): number {
  const frequencies = poles
    .filter(({ im }) => im >= 0)
    .map((pole) => Math.min(naturalFrequency(pole, dt), dt ? Math.PI / dt : Infinity));
  const { re, im } = evaluate(pointsAt([0, ...frequencies], dt));
  return maximum(re.map((value, k) => Math.hypot(value, im[k])));
}

/** It depends on the model alone, so a run and its checks share it. */
export const splitUnstable = keptWith((model: Model): Parts => {
  const form = preciseForm(model);
  const { balanced: whole, scales, system, schur, stateFor } = settledStates(form.system, form);
  const n = whole.A.rows;
  const lasting = lastingPoles(whole.A, schur.values, whole.dt);
  // A stable model keeps its own states, whose scaling a Schur form would mix.
  const [first, rest]: Subspace[] = lasting.includes(true)
    ? splitSpectrum(schur, (_, k) => lasting[k])
    : [
        { A: zeros(0), V: zeros(n, 0), W: zeros(n, 0), poles: [] },
        { A: system.A, V: identity(n), W: identity(n), poles: schur.values },
      ];
  const stable = restrict(system, rest);
  const stableSchur = first.poles.length > 0 ? { T: rest.A, Z: identity(rest.A.rows), values: rest.poles } : schur;
  const evaluate = lazy(() => hessenbergEvaluator(stable));
  const gain = lazy(() => typicalGain(evaluate(), rest.poles, stable.dt));
  const inWorkingStates = (x: Matrix): Matrix => (form.inSections ? multiply(form.fromStandard(), x) : x);
  const inverses = scales.map((scale) => 1 / scale);
  return {
    whole,
    unstable: { ...restrict(system, first), D: zeros(whole.D.rows, whole.D.cols) },
    stable,
    schur: stableSchur,
    unstablePoles: first.poles,
    evaluate,
    factors: lazy(() => gramianFactors(stable, stableSchur)),
    gain,
    noise: lazy(() => gain() * noiseShare(stable, rest.poles)),
    inWholeStates: (x) => scaleSides(inverses, inWorkingStates(x), null),
    statesOf: (x) => ({
      unstable: transposeTimes(first.W, stateFor(inWorkingStates(x))),
      stable: transposeTimes(rest.W, stateFor(inWorkingStates(x))),
    }),
  };
});
