import { counted, formatNumber } from '../../../base/format';
import { frobeniusNorm, transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { POLE_TOLERANCE } from '../../../methods/placement/poles';
import { placePoles, type Placement } from '../../../methods/placement/state-feedback/place';
import { placementPlant, type PlacementPlant } from '../../../methods/placement/state-feedback/plant';
import { inherentCondition, MAX_HARMLESS_CONDITION } from '../../../methods/placement/state-feedback/sensitivity';
import { suggestMove } from '../../../methods/placement/suggestion';
import { closedSystem, descriptorObserver, explicitGain } from '../../../methods/synthesis/loop-models';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel } from '../../../models/system';
import { defineAnalysis } from '../../analysis';
import { POLE_HANDLES } from '../shared/placement/handles';
import { suggestOrDefault } from '../shared/placement/options';
import { missText } from '../shared/placement/sentences';
import { checkPlacement, REMEDY } from './checks';
import { options } from './options';
import { presentPlacement } from './present';
import { results, type PlacementFields } from './results';

function warningsOf(placement: Placement, plant: PlacementPlant): string[] {
  const { poleError, eigenvectors, conditionNumber, iteration } = placement;
  const warnings: string[] = [];
  if (poleError > POLE_TOLERANCE) {
    warnings.push(`${missText(poleError)}: they are so sensitive that rounding moves them.`);
  }
  if (inherentCondition(eigenvectors, conditionNumber, plant) > MAX_HARMLESS_CONDITION) {
    warnings.push(
      'The poles are very sensitive to errors in the model or the gain ' +
        `(condition number ${formatNumber(conditionNumber, 2)}). ${REMEDY}`,
    );
  }
  if (iteration && !iteration.converged) {
    warnings.push(
      `The search did not converge in ${counted(iteration.iterations, 'iteration')}, ` +
        'so another gain may leave the poles less sensitive.',
    );
  }
  return warnings;
}

function closedLoopModel(plant: PlacementPlant, K: Matrix): StateSpaceModel {
  const { coordinateNames, coordinateUnits } = plant.model;
  return { ...toModel(closedSystem(plant, K), plant.model), coordinateNames, coordinateUnits };
}

export const analysis = defineAnalysis({
  id: 'place-poles',
  title: 'Place poles',
  purpose: 'Find a state feedback or an observer that puts the poles where you want them, and keeps them there.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: [
    'place',
    'acker',
    'pole assignment',
    'eigenvalue assignment',
    'state feedback',
    'Luenberger observer',
    'deadbeat',
    'robust',
  ],
  options,
  results,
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
    {
      citation: 'Sun, "On numerical methods for robust pole assignment in control system design", 1987',
      methods: ['quasi-newton', 'power-sor'],
    },
    {
      citation: 'El-Attar, "On the solution of the inverse eigenproblem", Alexandria University, undated',
      methods: ['quasi-newton'],
    },
    {
      citation:
        'Miminis and Roth, "Algorithm 747: A Fortran subroutine to solve the eigenvalue assignment problem for multiinput systems using state feedback", 1995',
      methods: ['staircase'],
    },
    {
      citation:
        'Petkov, Christov and Konstantinov, "Numerically stable algorithm for pole assignment of linear single-input systems", 1986',
      methods: ['hessenberg'],
    },
  ],
  suggest(model) {
    const observer = model.kind === 'state-space' && !model.B?.cols && Boolean(model.C?.rows);
    const move = suggestOrDefault(() => {
      const plant = placementPlant(model, observer);
      return suggestMove(plant.sections ?? plant, plant.dt);
    });
    return observer ? { ...move, observer } : move;
  },
  run(model, options, context) {
    const { observer } = options;
    const plant = placementPlant(model, observer);
    const placement = placePoles(plant, options, context);
    const { method, stages, K, iteration, ...closedLoop } = placement;
    const gain = observer ? transpose(K) : K;
    const fields: PlacementFields = {
      method,
      stages,
      gain,
      L: observer ? explicitGain(plant.model, gain) : undefined,
      gainNorm: frobeniusNorm(K),
      ...closedLoop,
      // No one history describes the several searches of `auto`; each is in `stages`.
      ...(options.method === 'auto' ? { converged: iteration?.converged } : iteration),
    };
    const derived = observer
      ? { name: 'Observer', model: descriptorObserver(plant.model, gain) }
      : { name: 'Closed loop', model: closedLoopModel(plant, K) };
    return { fields, warnings: warningsOf(placement, plant), derivedModels: [derived] };
  },
  check: (fields, { model, options }) => checkPlacement(fields, placementPlant(model, options.observer), options),
  present: ({ fields }, { model, options, context }) => presentPlacement(fields, model, options, context),
});
