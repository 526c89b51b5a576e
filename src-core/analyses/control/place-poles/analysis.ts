import { placePoles } from '../../../methods/placement/state-feedback/place';
import { plantFor, plantOf } from '../../../methods/placement/state-feedback/plant';
import { defineAnalysis } from '../../analysis';
import { POLE_HANDLES } from '../shared/placement/handles';
import { suggestMove, suggestOrDefault } from '../shared/placement/suggestion';
import { checkPlacement } from './checks';
import { options } from './options';
import { present } from './present';

export const analysis = defineAnalysis({
  id: 'place-poles',
  title: 'Place poles',
  purpose: 'Find a state feedback or an observer that puts the poles where you want them, and keeps them there.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options,
  handles: [POLE_HANDLES],
  help: `Finds the gain $K$ of $u = -Kx$ that gives $A - BK$ the wanted poles, or the observer gain $L$ for $A - LC$. Ask for fewer poles than the model has, and the others stay where they are, with their mode shapes.

An observer's **L** enters $\\dot x$, as the Kalman filter's does. The result's **gain** enters $E \\dot x$, which for a structure is the equation of forces, so it is $EL$. Without $E$ or $M$ the two are the same.

With one input the gain is unique. With several it is not: many gains give the same poles, so another tool's gain may differ and still be right. That freedom is spent on making the poles insensitive to errors in the model.

- **auto** suits nearly every case. It runs hessenberg for one input and staircase for poles that are repeated too often to have eigenvectors. Otherwise it runs limited-memory BFGS from several starts and polishes the best. It then reports the method as quasi-newton, but its gain differs from that method's; the **stages** say what ran.
- **quasi-newton** (Sun's Method I, and El-Attar's) minimises the weighted root mean square of the poles' condition numbers. Give a pole that must not drift a large weight.
- **power-sor** (Sun's Method II) makes the eigenvectors nearly orthogonal. It accepts any start, but conditions less well.
- **staircase** (Miminis and Roth) takes any poles, deadbeat designs included, and does not iterate. It pays no heed to sensitivity.
- **hessenberg** (Petkov, Christov and Konstantinov) is for one input, and gives the most accurate gain.

The poles shown are computed afresh from the closed loop. A pole's condition number says how many times larger its shift can be than the error in $A - BK$ that causes it; 1 is ideal, and it depends on the units of the states, so it draws a warning only if it stays large in balanced ones. The cloud in the pole map shows where the poles go when the plant is slightly off. If it is wide, even an exact gain will not help: move fewer poles, move them less far, or add an actuator.`,
  references: [
    'Sun, "On numerical methods for robust pole assignment in control system design", 1987',
    'El-Attar, "On the solution of the inverse eigenproblem", Alexandria University, undated',
    'Miminis and Roth, "Algorithm 747: A Fortran subroutine to solve the eigenvalue assignment problem for multiinput systems using state feedback", 1995',
    'Petkov, Christov and Konstantinov, "Numerically stable algorithm for pole assignment of linear single-input systems", 1986',
  ],
  suggest(model) {
    const observer = model.kind === 'state-space' && !model.B?.cols && Boolean(model.C?.rows);
    const move = suggestOrDefault(() => {
      const plant = plantOf(model, observer);
      const { A, B } = plant.sections ?? plant;
      return suggestMove(A, B, plant.dt);
    });
    return observer ? { ...move, observer } : move;
  },
  run: placePoles,
  check: (fields, { model, options }) => checkPlacement(fields, plantFor(options, model), options),
  present,
});
