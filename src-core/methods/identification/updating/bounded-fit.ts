/** One fit of the parameters to the measured frequencies, from one start. */
import { scaleSides } from '../../../linalg/matrix';
import { levenbergMarquardt, type Residuals } from '../../../numerics/optimize/levenberg-marquardt';
import { monotoneSteps } from '../../../numerics/optimize/step-rules';
import { frequencyErrors, matchedModesAt, type MatchedModes } from './frequencies';
import type { UpdateProblem } from './problem';

/**
 * A model is near its test, so the first step is hardly damped. The fit has converged when a step
 * would change no stiffness by 1e-10 of itself, or promises to lower the objective by less than
 * 1e-12 of it.
 */
const STEP_SETTINGS = { firstDamping: 1e-3, negligibleStep: 1e-10, negligibleGain: 1e-12 };

export interface FrequencyFit extends MatchedModes {
  /** ½ Σ (ωᵢ/measuredᵢ - 1)². */
  objective: number;
  /** The objective at the start and after each step. */
  history: number[];
  converged: boolean;
}

export interface FitControl {
  maxIterations: number;
  /** Sees the fit before each step, and may end it there, unconverged. */
  shouldStop?(parameters: Float64Array, objective: number): boolean;
  onIteration?(iteration: number): void;
}

/** With more parameters than frequencies, each step is the shortest in the scaled parameters. */
export function fitWithinBounds(problem: UpdateProblem, start: MatchedModes, control: FitControl): FrequencyFit {
  const { measured, lower, upper, scales } = problem;
  const weights = measured.map((omega) => 1 / omega);

  function withResiduals(modes: MatchedModes): Residuals & { modes: MatchedModes } {
    const residual = frequencyErrors(modes.frequencies, measured);
    return { modes, residual, jacobian: () => scaleSides(weights, modes.sensitivity, null) };
  }

  function evaluate(parameters: Float64Array): ReturnType<typeof withResiduals> | null {
    const modes = matchedModesAt(problem, parameters);
    return modes && withResiduals(modes);
  }

  const { fit, value, history, stop } = levenbergMarquardt(evaluate, start.parameters, {
    stepRule: monotoneSteps(STEP_SETTINGS),
    bounds: { lower, upper },
    scales,
    atStart: withResiduals(start),
    maxIterations: control.maxIterations,
    isSolved: ({ modes }, objective) => control.shouldStop?.(modes.parameters, objective) ?? false,
    onIteration: control.onIteration,
  });
  return { ...fit.modes, objective: value, history, converged: stop === 'stalled' };
}
