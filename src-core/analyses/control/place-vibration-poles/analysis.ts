import { isLarge, suggestSparsely } from '../../../methods/placement/vibration/large';
import { placeVibrationPoles } from '../../../methods/placement/vibration/place';
import { standardForm } from '../../../models/system';
import { defineAnalysis } from '../../analysis';
import { POLE_HANDLES } from '../shared/placement/handles';
import { suggestMove, suggestOrDefault } from '../shared/placement/suggestion';
import { checkDesign } from './checks';
import { options } from './options';
import { present } from './present';

export const analysis = defineAnalysis({
  id: 'place-vibration-poles',
  title: 'Move vibration modes',
  purpose: 'Give chosen modes a new frequency and damping by feedback, and leave the others alone.',
  question: 'control',
  kinds: ['second-order'],
  options,
  handles: [POLE_HANDLES],
  help: `Finds the gains of $u = -G_p q - G_v \\dot q$ that move the named modes of $M\\ddot q + C\\dot q + Kq = Bu$ to the wanted poles. The matrices need not be symmetric. A mode can move only if an actuator sits off its nodes.

- **auto** runs modal, and barrier if that breaks the largest gain.
- **modal** has no spill-over: the feedback does not see the other modes, so they keep their poles and their shapes. Of all such gains it seeks the least.
- **levenberg-marquardt** (Anis, Abdelkader and Mostafa) fits all poles by least squares. The kept poles stay but their shapes change, which may allow a smaller gain.
- **barrier** (the same authors) does that within a largest gain. If the bound is too tight for the wanted poles, it gives the best fit and a warning; kept poles may then move too, even into instability.

A sparse model of over 600 coordinates stays sparse. Every method then works on the moved modes alone, so that nothing spills over, and the lowest modes and the moved ones' neighbours are checked.

With several actuators the gain is not unique, and each method finds a local minimum. The poles shown are computed afresh from the closed loop, and the spill-over is the largest shift of a pole that was to stay. The gains use every coordinate's position and velocity: in practice an observer or a modal filter supplies them.`,
  references: [
    'Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic eigenvalue assignment problem with bounded feedback controller", 2025',
    'Varga, "A Schur method for pole assignment", 1981',
  ],
  suggest(model) {
    return suggestOrDefault(() => {
      if (!model.B?.cols) return undefined;
      if (isLarge(model)) return suggestSparsely(model);
      const { A, B } = standardForm(model);
      return suggestMove(A, B);
    });
  },
  run: placeVibrationPoles,
  check: (fields, { model, options: given }) => checkDesign(fields, model, given),
  present,
});
