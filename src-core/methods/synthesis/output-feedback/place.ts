/** Pole placement by static output feedback u = -Ky, with every gain that does it. */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU, solve } from '../../../linalg/lu';
import { frobeniusNorm, identity, scale, shift } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { requireSignals, type System } from '../../../models/system';
import { isSingularLoop } from '../../dynamics/interconnection/interconnect';
import { workingForm } from '../../dynamics/realization/sections';
import { groupPoles } from '../../placement/poles';
import { requireSystemSize } from '../../polynomials/size-limit';
import { findStrictlyProperGains } from './gains';
import { minorCount } from './minors';

/**
 * 2 × 5 and 3 × 3 gains fit the solver. With one input or output the equations are linear, and only
 * rounding limits them.
 */
export const MAX_MINORS = { quadratic: 21, linear: 41 };
/** I - K₀D is singular below this, and the gain infinite. */
const SINGULAR_LOOP = 1e-10;

export interface OutputFeedbackGains {
  /** From the smallest in the Frobenius norm. */
  gains: Matrix[];
  complexGains: ComplexMatrix[];
  /** The solutions that are infinite or repeat another. */
  unlistedCount: number;
  warnings: string[];
}

/** The plant in the states in which its gains are found. Kept with the model. */
export const outputFeedbackPlant = keptWith((model: Model): System => workingForm(model).system);

/** With one input or one output the minors are the gain's entries, and obey no relation. */
export const hasQuadraticConditions = ({ B, C }: System): boolean => Math.min(B.cols, C.rows) > 1;

function requireOneGainForEachPole(system: System, poles: readonly Complex[]): void {
  const n = system.A.rows;
  const m = system.B.cols;
  const p = system.C.rows;
  requireSignals(p, m);
  const sizes = `${counted(m, 'input')} and ${counted(p, 'output')} give ${counted(m * p, 'gain')} for ${counted(n, 'pole')}`;
  if (m * p < n)
    refuse('no-solution', `There are too few gains: ${sizes}. Add sensors or actuators, or reduce the model.`);
  if (m * p > n)
    refuse(
      'no-solution',
      `There are infinitely many gains: ${sizes}. Leave out sensors or actuators until the two numbers agree.`,
    );
  if (poles.length !== n)
    refuseOption('poles', `The number of poles is ${poles.length}, but the model has ${counted(n, 'state')}.`);
  // This refuses a complex pole without its conjugate.
  groupPoles(poles);
  const maxMinors = hasQuadraticConditions(system) ? MAX_MINORS.quadratic : MAX_MINORS.linear;
  requireSystemSize('minors of the gain', minorCount(m, p), maxMinors, 'Reduce the model.');
}

/**
 * K = (I - K₀D)⁻¹K₀ closes the loop around the feedthrough as K₀ does without it; none if it is
 * infinite.
 */
function realGainWithFeedthrough(K0: Matrix, D: Matrix): Matrix[] {
  const loop = multiply(K0, D);
  if (isSingularLoop(loop, SINGULAR_LOOP)) return [];
  return [solve(shift(scale(loop, -1), 1), K0)];
}

function complexGainWithFeedthrough(K0: ComplexMatrix, D: Matrix): ComplexMatrix[] {
  const factors = factorComplexLU(complexMatrix.subtract(identity(K0.rows), complexMatrix.multiply(K0, D)));
  return factors.singular ? [] : [factors.solve(K0)];
}

/**
 * Needs inputs × outputs = states, and a pole for each state. Refuses a plant whose gains cannot
 * move the poles independently, or that has infinitely many solutions. Nothing here promises that
 * the poles are reached: the caller judges each closed loop. The cost is that of `findAllRoots`,
 * and grows quickly with the number of minors.
 */
export function placeByOutputFeedback(
  system: System,
  poles: readonly Complex[],
  context: Context,
): OutputFeedbackGains {
  requireOneGainForEachPole(system, poles);
  const { real, nonReal, solutionCount, warnings } = findStrictlyProperGains(system, poles, context);
  const gains = real.flatMap((K0) => realGainWithFeedthrough(K0, system.D));
  gains.sort((a, b) => frobeniusNorm(a) - frobeniusNorm(b));
  const complexGains = nonReal.flatMap((K0) => complexGainWithFeedthrough(K0, system.D));
  return { gains, complexGains, unlistedCount: solutionCount - gains.length - complexGains.length, warnings };
}
