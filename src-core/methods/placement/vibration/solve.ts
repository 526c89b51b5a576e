/** Chooses the method for a first-order plant, and runs it in units that suit it. */
import type { Context } from '../../../base/context';
import { lazy } from '../../../base/lazy';
import { balance, powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import { column, frobeniusNorm, scale, scaleSides } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum, norm, reciprocals, vectorOf } from '../../../linalg/vector';
import type { ControlPair } from '../open-loop';
import { POLE_TOLERANCE } from '../poles';
import { fitWithinBound } from './barrier';
import { fitByLevenbergMarquardt } from './levenberg-marquardt';
import { poleFitting, type FittedGain } from './misfit';
import type { FitLimits, VibrationDesign, VibrationSettings } from './settings';

interface FitProblem extends ControlPair {
  /** All poles of the closed loop, the kept ones too. */
  wanted: Complex[];
}

/**
 * The fits' tolerances are absolute below 1 rad/s. If every pole is slower than this, they work in
 * a longer unit of time.
 */
const SLOW = 0.1;

const slowedBy = (speed: number, poles: Complex[]): Complex[] => poles.map((pole) => complex.scale(pole, 1 / speed));

/** Levenberg-Marquardt in balanced states and inputs, with `speed` as the unit of the poles. */
function fitInBalancedUnits(
  { A, B, wanted }: FitProblem,
  speed: number,
  limits: FitLimits,
  context: Context,
): FittedGain {
  const { balanced, scales } = balance(A);
  const inverses = reciprocals(scales);
  const inBalancedStates = scaleSides(inverses, B, null);
  const inputs = vectorOf(B.cols, (j) => 1 / powerOfTwo(norm(column(inBalancedStates, j))));
  const fitting = poleFitting(
    scale(balanced, 1 / speed),
    scaleSides(null, inBalancedStates, inputs),
    slowedBy(speed, wanted),
  );
  const fit = fitByLevenbergMarquardt(fitting, limits, context);
  const K = scaleSides(inputs, { rows: B.cols, cols: B.rows, data: fit.gain }, inverses);
  return { ...fit, gain: scale(K, speed).data };
}

/** `leastModalGain` gives the method modal's gain for the same pair. It is called at most once. */
export function solveForGain(
  problem: FitProblem,
  leastModalGain: () => Matrix,
  settings: VibrationSettings,
  context: Context,
): Pick<VibrationDesign, 'method' | 'K' | 'history'> {
  const { A, B, wanted } = problem;
  const { method, maxGain = Infinity } = settings;
  const modal = lazy(leastModalGain);
  if (method === 'auto' || method === 'modal') {
    const breaksBound = frobeniusNorm(modal()) > maxGain;
    if (!breaksBound) return { method: 'modal', K: modal() };
  }

  /** `speed` is the unit in which the fit measured the poles. */
  const inModelUnits = ({ gain, history }: FittedGain, speed: number): Pick<VibrationDesign, 'K' | 'history'> => ({
    K: { rows: B.cols, cols: B.rows, data: gain },
    history: history.map((misfit) => misfit * speed ** 2),
  });
  const fastest = maximum(wanted.map(complex.abs));
  const unit = fastest < SLOW ? powerOfTwo(fastest) : 1;
  const fitting = poleFitting(scale(A, 1 / unit), scale(B, 1 / unit), slowedBy(unit, wanted));
  if (method !== 'levenberg-marquardt') {
    const bounded = fitWithinBound(fitting, maxGain, modal, settings, context);
    return { method: 'barrier', ...inModelUnits(bounded, unit) };
  }

  const goal = Math.max(settings.tolerance, POLE_TOLERANCE);
  const first = fitByLevenbergMarquardt(fitting, settings, context);
  if (first.poleError <= goal) return { method, ...inModelUnits(first, unit) };
  // The paper's damping treats all entries of the gain alike, which stalls it when their units differ widely.
  const speed = powerOfTwo(fastest);
  const second = fitInBalancedUnits(problem, speed, settings, context);
  if (second.poleError <= goal) return { method, ...inModelUnits(second, speed) };
  return { method, ...inModelUnits(first, unit) };
}
