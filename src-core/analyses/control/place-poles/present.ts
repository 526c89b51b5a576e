import { formatNumber } from '../../../base/format';
import type { Figure, Table, View } from '../../../figures/view';
import { block, frobeniusNorm, identity, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import type { Placement } from '../../../methods/placement/state-feedback/place';
import { closedSystem, plantFor, type PlantModel } from '../../../methods/placement/state-feedback/plant';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';
import { precisePoles } from '../../../numerics/precise/poles';
import type { StudyContext } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { compareInTime } from '../../shared/time-figure';
import { instabilityText } from '../shared/placement/closed-loop';
import { CLOUD_CAPTION, OBSERVER_CLOUD_CAPTION, poleCloud } from '../shared/placement/cloud';
import { cutNote, gainTable, MAX_ROWS, NOT_UNIQUE, outcomeText, placementMap } from '../shared/placement/views';
import type { Options } from './options';
import { stageFigures, stagesText } from './stages';

/** A model without outputs shows its first states. */
const SHOWN_STATES = 6;

function responseFigures(model: StateSpaceModel, plant: System, K: Matrix, isDraft?: boolean): Figure[] {
  const count = Math.min(plant.A.rows, SHOWN_STATES);
  const [seen, labels] =
    plant.C.rows > 0
      ? [plant, model]
      : [
          { ...plant, C: block(identity(plant.A.rows), 0, count), D: zeros(count, plant.B.cols) },
          { inputNames: model.inputNames, outputNames: indices(count).map((k) => stateName(model, k)) },
        ];
  const loops = [
    { name: 'Open loop', model: toModel(seen, labels), muted: true },
    { name: 'Closed loop', model: toModel(closedSystem(seen, K), labels) },
  ];
  return [compareInTime('step', loops, undefined, isDraft), compareBode(loops)];
}

function polesTable({ fields }: Placement, { poles: wanted, observer }: Options, dt?: number): Table {
  const unit = dt ? undefined : '1/s';
  const shown = indices(fields.poles.length).filter((j) => (wanted[j] ?? fields.poles[j]).im >= 0);
  return {
    id: 'poles',
    title: observer ? 'Observer poles, of A - LC' : 'Closed-loop poles',
    columns: [
      { label: 'Wanted', unit },
      { label: 'Achieved', unit },
      { label: 'Frequency', unit: 'rad/s' },
      { label: 'Damping', unit: '%' },
      { label: 'Condition number' },
    ],
    rows: shown.slice(0, MAX_ROWS).map((j) => {
      const pole = fields.poles[j];
      return [
        wanted[j] ?? 'kept',
        pole,
        naturalFrequency(pole, dt),
        100 * dampingRatio(pole, dt),
        fields.poleConditions[j],
      ];
    }),
    note: `Computed afresh from the closed loop; a pair is listed once. ${cutNote(shown.length) ?? ''}`.trim(),
  };
}

export function present(
  result: Placement,
  { model: given, options, context }: { model: PlantModel; options: Options; context: StudyContext },
): View {
  const { method, poles, keptPoles, poleError, gainNorm, conditionNumber, uncontrollablePoles } = result.fields;
  const { gain, L, stages } = result.fields;
  const { observer } = options;
  const plant = plantFor(options, given);
  const { model, sections } = plant;
  const K = observer ? transpose(gain) : gain;
  const workingGain = sections ? multiply(K, sections.toGiven) : K;
  const working = sections ? preciseForm(given).system : plant;
  const signals = indices(K.rows).map((j) => (observer ? outputName : inputName)(model, j));
  const shownNorm = L ? frobeniusNorm(L) : gainNorm;
  const outcome = outcomeText(options.poles.length, keptPoles.length, poleError, shownNorm);
  const freedom = K.rows > 1 ? ` ${observer ? NOT_UNIQUE.replace('inputs', 'outputs') : NOT_UNIQUE}` : '';
  return {
    summary: `${observer ? 'Observer: ' : ''}${outcome}; the condition number is ${formatNumber(conditionNumber, 3)}.${instabilityText(poles, plant.dt)}${freedom}`,
    values: [
      { label: 'Method', value: method },
      { label: 'Stages', value: stagesText(stages) },
      { label: 'Norm of the gain', value: shownNorm },
      { label: 'Condition number', value: conditionNumber },
      { label: 'Pole error', value: poleError },
      ...(uncontrollablePoles.length > 0
        ? [{ label: observer ? 'Unobservable poles' : 'Uncontrollable poles', value: uncontrollablePoles.length }]
        : []),
    ],
    figures: [
      placementMap(
        { open: precisePoles(plant.precise.A, Boolean(plant.dt)), wanted: options.poles, achieved: poles },
        poleCloud((sections ?? plant).A, (sections ?? plant).B, workingGain, context),
        plant.dt,
        observer ? OBSERVER_CLOUD_CAPTION : CLOUD_CAPTION,
      ),
      ...(observer ? [] : responseFigures(model, working, workingGain, context.isDraft)),
      ...stageFigures(stages),
    ],
    tables: [
      polesTable(result, options, plant.dt),
      gainTable(
        observer ? 'Observer gain L' : 'Gain K of u = -Kx, transposed',
        'State',
        (k) => stateName(model, k),
        signals,
        L ?? transpose(K),
      ),
    ],
    ...(context.isDraft && { isDraft: true }),
  };
}
