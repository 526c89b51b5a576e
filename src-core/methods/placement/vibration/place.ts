import type { DetailedResult } from '../../../analyses/analysis';
import { validateOptions, type Options } from '../../../analyses/control/place-vibration-poles/options';
import { instabilityText } from '../../../analyses/control/shared/placement/closed-loop';
import type { Context } from '../../../base/context';
import { refuseModel } from '../../../base/errors';
import { counted, formatNumber } from '../../../base/format';
import { columnRange, frobeniusNorm } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { SecondOrderModel } from '../../../models/second-order';
import { POLE_TOLERANCE, poleError } from '../poles';
import { closedStructure, fitsInMemory } from './closed-structure';
import { designDensely, type Design } from './design';
import { designSparsely, isLarge, roughRadius } from './large';
import { missesOf } from './misses';

export interface Fields {
  method: Design['method'];
  positionGain: Matrix;
  velocityGain: Matrix;
  gainNorm: number;
  poles: Complex[];
  movedPoles: Complex[];
  keptPoles: Complex[];
  poleError: number;
  spillOver: number;
  reached: boolean;
  iterations?: number;
  history?: number[];
}

export type VibrationPlacement = DetailedResult<Fields, Design>;

/** A gain this close to its bound is held by it. */
const ON_BOUND = 0.99;

export function remedyOf(
  { method, gainNorm, iterations }: Fields,
  { maxGain = Infinity, maxIterations }: Options,
): string {
  if (gainNorm > ON_BOUND * maxGain) {
    return `This is the best fit found with the gain bounded by ${formatNumber(maxGain)}. Raise the bound, or ask for less.`;
  }
  if (method === 'modal') return 'They are so sensitive that rounding moves them. Spread them, or move fewer.';
  const ending = iterations === maxIterations ? 'did not converge in' : 'stopped after';
  return `The fit ${ending} ${counted(iterations ?? 0, 'iteration')}. Try the method "modal".`;
}

export function placeVibrationPoles(model: SecondOrderModel, options: Options, context: Context): VibrationPlacement {
  if (!model.B?.cols)
    refuseModel('B', 'The model has no inputs. Give it a matrix B that says where the actuators act.');
  validateOptions(options);
  const design = (isLarge(model) ? designSparsely : designDensely)(model, options, context);
  const { method, K, poles, keptPoles, history } = design;
  const n = model.M.rows;
  const { error } = missesOf(design, options.poles, roughRadius(model));
  const fields: Fields = {
    method,
    positionGain: columnRange(K, 0, n),
    velocityGain: columnRange(K, n),
    gainNorm: frobeniusNorm(K),
    poles,
    movedPoles: design.movedPoles,
    keptPoles,
    poleError: poleError(poles, [...options.poles, ...keptPoles]),
    spillOver: poleError(poles.slice(options.poles.length), keptPoles),
    reached: error <= POLE_TOLERANCE,
    iterations: history && history.length - 1,
    history,
  };
  const warnings = [];
  if (!fields.reached) {
    warnings.push(
      `The closed loop misses the wanted poles by up to ${formatNumber(error, 2)}.${instabilityText(poles)} ${remedyOf(fields, options)}`,
    );
  }
  if (isLarge(model) && !options.move) {
    warnings.push(`Only the lowest ${poles.length} poles were searched for the least stable. Name others in "move".`);
  }
  const closed = fitsInMemory(model) && closedStructure(model, fields.positionGain, fields.velocityGain);
  if (!closed)
    warnings.push(
      'The closed loop is not offered as a model: actuators on so many coordinates would fill its matrices.',
    );
  return {
    fields,

    warnings,
    derivedModels: closed ? [{ name: 'Closed loop', model: closed }] : [],
    details: design,
  };
}
