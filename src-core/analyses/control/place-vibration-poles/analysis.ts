import type { Context } from '../../../base/context';
import { refuseModel } from '../../../base/errors';
import { columnRange, frobeniusNorm } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import type { FeedbackLoop } from '../../../methods/placement/closed-loop';
import { POLE_TOLERANCE, poleError } from '../../../methods/placement/poles';
import { closedStructure, closedStructureFits } from '../../../methods/placement/vibration/closed-structure';
import { isLargeStructure } from '../../../methods/placement/vibration/large';
import { unitFreeMisses } from '../../../methods/placement/vibration/misses';
import { placeVibrationPoles, suggestVibrationMove } from '../../../methods/placement/vibration/place';
import type { VibrationDesign } from '../../../methods/placement/vibration/settings';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis, type DerivedModel, type DetailedResult } from '../../analysis';
import { POLE_HANDLES } from '../shared/placement/handles';
import { suggestOrDefault } from '../shared/placement/options';
import { instabilityText, missText } from '../shared/placement/sentences';
import { checkDesign, remedyFor } from './checks';
import { options, validateOptions, type VibrationOptions } from './options';
import { presentDesign } from './present';
import { results, type VibrationFields } from './results';

function fieldsOf(design: VibrationDesign, wanted: readonly Complex[], miss: number): VibrationFields {
  const { method, K, poles, movedPoles, keptPoles, history } = design;
  const n = K.cols / 2;
  return {
    method,
    positionGain: columnRange(K, 0, n),
    velocityGain: columnRange(K, n),
    gainNorm: frobeniusNorm(K),
    poles,
    movedPoles,
    keptPoles,
    poleError: poleError(poles, [...wanted, ...keptPoles]),
    spillOver: poleError(poles.slice(wanted.length), keptPoles),
    reached: miss <= POLE_TOLERANCE,
    iterations: history && history.length - 1,
    history,
  };
}

function run(
  model: SecondOrderModel,
  options: VibrationOptions,
  context: Context,
): DetailedResult<VibrationFields, FeedbackLoop> {
  if (!model.B?.cols) {
    refuseModel('B', 'The model has no inputs. Give it a matrix B that says where the actuators act.');
  }
  validateOptions(options);
  const design = placeVibrationPoles(model, options, context);
  const { error } = unitFreeMisses(model, design, options.poles);
  const fields = fieldsOf(design, options.poles, error);
  const { poles, positionGain, velocityGain } = fields;

  const warnings: string[] = [];
  if (!fields.reached) warnings.push(`${missText(error)}.${instabilityText(poles)} ${remedyFor(fields, options)}`);
  if (isLargeStructure(model) && !options.move) {
    warnings.push(`Only the lowest ${poles.length} poles were searched for the least stable. Name others in "move".`);
  }
  const derivedModels: DerivedModel[] = [];
  if (closedStructureFits(model)) {
    derivedModels.push({ name: 'Closed loop', model: closedStructure(model, positionGain, velocityGain) });
  } else {
    warnings.push(
      'The closed loop is not offered as a model: actuators on so many coordinates would fill its matrices.',
    );
  }
  return { fields, warnings, derivedModels, details: design.loop };
}

export const analysis = defineAnalysis({
  id: 'place-vibration-poles',
  title: 'Move vibration modes',
  purpose: 'Give chosen modes a new frequency and damping by feedback, and leave the others alone.',
  question: 'control',
  kinds: ['second-order'],
  keywords: [
    'active damping',
    'active vibration control',
    'modal control',
    'partial pole assignment',
    'quadratic eigenvalue assignment',
    'spill-over',
    'bounded gain',
  ],
  options,
  results,
  handles: [POLE_HANDLES],
  help: `Finds the gains of $u = -G_p q - G_v \\dot q$ that move the named modes of $M\\ddot q + C\\dot q + Kq = Bu$ to the wanted poles. The matrices need not be symmetric. A mode can move only if an actuator sits off its nodes.

- **auto** runs modal, and barrier if that breaks the largest gain.
- **modal** has no spill-over: the feedback does not see the other modes, so they keep their poles and their shapes. Of all such gains it seeks the least.
- **levenberg-marquardt** (Anis, Abdelkader and Mostafa) fits all poles by least squares. The kept poles stay but their shapes change, which may allow a smaller gain.
- **barrier** (the same authors) does that within a largest gain. If the bound is too tight for the wanted poles, it gives the best fit and a warning; kept poles may then move too, even into instability.

A sparse model of over 600 coordinates stays sparse. Every method then works on the moved modes alone, so that nothing spills over, and the lowest modes and the moved ones' neighbours are checked.

With several actuators the gain is not unique, and each method finds a local minimum. The poles shown are computed afresh from the closed loop, and the spill-over is the largest shift of a pole that was to stay. The gains use every coordinate's position and velocity: in practice an observer or a modal filter supplies them.`,
  references: [
    {
      citation:
        'Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic eigenvalue assignment problem with bounded feedback controller", 2025',
      methods: ['levenberg-marquardt', 'barrier'],
    },
    {
      citation: 'Varga, "A Schur method for pole assignment", 1981',
      methods: ['modal'],
    },
  ],
  suggest: (model) => suggestOrDefault(() => suggestVibrationMove(model)),
  run,
  check: (fields, { model, options }) => checkDesign(fields, model, options),
  present: ({ fields, details }, request) => presentDesign(fields, details, request),
});
