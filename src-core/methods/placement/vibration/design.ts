/** The choice of method, and the design on the dense first-order form with the states q and q'. */
import type { Options } from '../../../analyses/control/place-vibration-poles/options';
import type { Context } from '../../../base/context';
import { balance, powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { column, frobeniusNorm, scale, scaleSides } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum, norm, vectorOf } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { standardForm } from '../../../models/system';
import { closeLoop } from '../closed-loop';
import { planPlacement } from '../plan';
import { partnersOf, POLE_TOLERANCE } from '../poles';
import { fitWithinBound } from './barrier';
import { fitByLevenbergMarquardt, type Fit } from './least-squares';
import { fittingOf, type Fitting } from './misfit';
import { modalGain } from './modal';

export interface Design {
  method: Exclude<Options['method'], 'auto'>;
  /** The position gain beside the velocity gain. */
  K: Matrix;
  history?: number[];
  movedPoles: Complex[];
  keptPoles: Complex[];
  /** From the closed loop: as requested, then as `keptPoles`. */
  poles: Complex[];
  /** The first-order plant and gain on which the method worked. */
  loop: { A: Matrix; B: Matrix; K: Matrix };
}

/** The fits' tolerances are absolute below 1 rad/s. If every pole is slower than this, they work in a longer unit of time. */
const SLOW = 0.1;

function paceOf(wanted: readonly Complex[]): number {
  const fastest = maximum(wanted.map(complex.abs));
  return fastest < SLOW ? powerOfTwo(fastest) : 1;
}

/**
 * The paper's damping treats all entries of the gain alike, which stalls it when their units differ widely. A fit that
 * misses is therefore tried again in balanced states and inputs, and that one is kept if it arrives.
 */
function fitInAnyUnits(
  fitting: Fitting,
  { A, B, wanted }: { A: Matrix; B: Matrix; wanted: Complex[] },
  pace: number,
  options: Options,
  context: Context,
): Fit {
  const first = fitByLevenbergMarquardt(fitting, options, context);
  const goal = Math.max(options.tolerance, POLE_TOLERANCE);
  if (first.poleError <= goal) return first;
  const speed = powerOfTwo(maximum(wanted.map(complex.abs)));
  const { balanced, scales } = balance(A);
  const inverses = scales.map((value) => 1 / value);
  const drive = scaleSides(inverses, B, null);
  const inputs = vectorOf(B.cols, (j) => 1 / powerOfTwo(norm(column(drive, j))));
  const targets = wanted.map((pole) => complex.scale(pole, 1 / speed));
  const second = fitByLevenbergMarquardt(
    fittingOf(scale(balanced, 1 / speed), scaleSides(null, drive, inputs), targets),
    options,
    context,
  );
  if (!(second.poleError <= goal)) return first;
  const gain = scale(scaleSides(inputs, { rows: B.cols, cols: B.rows, data: second.gain }, inverses), speed).data;
  return { ...second, gain, history: second.history.map((misfit) => misfit * (speed / pace) ** 2) };
}

/** A gain for (A, B), all of whose poles are `wanted`. `modal` gives that method's gain for the same pair. */
export function runMethod(
  { A, B, wanted, modal }: { A: Matrix; B: Matrix; wanted: Complex[]; modal: () => Matrix },
  options: Options,
  context: Context,
): Pick<Design, 'method' | 'K' | 'history'> {
  const { method, maxGain = Infinity } = options;
  const least = method === 'auto' || method === 'modal' ? modal() : undefined;
  if (least && !(frobeniusNorm(least) > maxGain)) return { method: 'modal', K: least };
  const pace = paceOf(wanted);
  const fitting = fittingOf(
    scale(A, 1 / pace),
    scale(B, 1 / pace),
    wanted.map((pole) => complex.scale(pole, 1 / pace)),
  );
  const { gain, history } =
    method === 'levenberg-marquardt'
      ? fitInAnyUnits(fitting, { A, B, wanted }, pace, options, context)
      : fitWithinBound(fitting, maxGain, () => least ?? modal(), options, context);
  return {
    method: method === 'auto' ? 'barrier' : method,
    K: { rows: B.cols, cols: B.rows, data: gain },
    history: history.map((misfit) => misfit * pace ** 2),
  };
}

export function designDensely(model: SecondOrderModel, options: Options, context: Context): Design {
  const { A, B } = standardForm(model);
  context.progress(0, 'Finding the modes');
  const { problem, movedPoles, keptPoles } = planPlacement(A, B, options);
  const wanted = [...options.poles, ...keptPoles];
  const found = runMethod({ A, B, wanted, modal: () => modalGain(problem, context) }, options, context);
  context.progress(1, 'Checking the closed loop');
  const values = eigenvalues(closeLoop(A, B, found.K));
  const poles = partnersOf(wanted, values);
  return { ...found, movedPoles: movedPoles(), keptPoles, poles, loop: { A, B, K: found.K } };
}
