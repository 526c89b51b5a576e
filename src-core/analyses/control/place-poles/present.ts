import { counted, formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import type { Figure, Plot, Table, View } from '../../../figures/view';
import { frobeniusNorm, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import type { PlacementStage } from '../../../methods/placement/stages';
import { placementPlant, preciseOpenLoopPoles } from '../../../methods/placement/state-feedback/plant';
import { closedSystem } from '../../../methods/synthesis/loop-models';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import type { System } from '../../../models/system';
import type { StudyContext } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { compareInTime } from '../../shared/time-figure';
import { instabilityText, notUniqueText, outcomeText } from '../shared/placement/sentences';
import { cutNote, gainTable, MAX_ROWS, placementMap, poleCloud, progressFigures } from '../shared/placement/views';
import { withVisibleOutputs } from '../shared/visible-outputs';
import type { PlacementOptions } from './options';
import type { PlacementFields } from './results';

/** A model without outputs shows this many of its states. */
const SHOWN_STATES = 6;

const MEAN_CONDITION = 'Mean condition number';
const BLEND = 'Blend of κF and κ2';

/** What each stage is called on the screen, and what it minimises. */
const STAGES: Record<PlacementStage['name'], { title: string; measure?: string }> = {
  sections: { title: 'realisation in sections' },
  rescaling: { title: 'rescaling of the states' },
  hessenberg: { title: 'Hessenberg deflation' },
  staircase: { title: 'staircase deflation' },
  'start-repair': { title: 'repair of the start by power-SOR' },
  dfp: { title: 'DFP', measure: MEAN_CONDITION },
  'power-sor': { title: 'power-SOR', measure: 'Overlap of the eigenvectors' },
  'l-bfgs': { title: 'L-BFGS', measure: MEAN_CONDITION },
  'fine-l-bfgs': { title: 'L-BFGS to a finer tolerance', measure: MEAN_CONDITION },
  polish: { title: 'polish', measure: BLEND },
  'volume-comparison': { title: 'comparison with the largest volume' },
  'second-polish': { title: 'second polish', measure: BLEND },
  'largest-volume': { title: 'switch to the largest volume' },
  correction: { title: 'correction of the gain in 32 digits' },
};

function stageText({ name, iterations }: PlacementStage): string {
  const { title } = STAGES[name];
  return iterations === undefined ? title : `${title} (${counted(iterations, 'iteration')})`;
}

function stageFigures(stages: readonly PlacementStage[]): Plot[] {
  const histories = stages.flatMap(({ name, history }) => {
    const { title, measure } = STAGES[name];
    return history && measure ? [{ name: title, measure, values: history }] : [];
  });
  return progressFigures(histories);
}

/** The same object through a drag, so that whatever the figures keep with a model lasts. */
const openLoopModel = keptWith((system: System, model: StateSpaceModel) =>
  withVisibleOutputs(system, model, SHOWN_STATES),
);

function responseFigures(system: System, K: Matrix, model: StateSpaceModel, isDraft?: boolean): Figure[] {
  const loops = [
    { name: 'Open loop', model: openLoopModel(system, model), muted: true },
    { name: 'Closed loop', model: withVisibleOutputs(closedSystem(system, K), model, SHOWN_STATES) },
  ];
  return [compareInTime('step', loops, undefined, isDraft), compareBode(loops)];
}

function polesTable({ poles, poleConditions }: PlacementFields, options: PlacementOptions, dt?: number): Table {
  const wanted = options.poles;
  const unit = dt ? undefined : '1/s';
  const shown = indices(poles.length).filter((j) => (wanted[j] ?? poles[j]).im >= 0);
  return {
    id: 'poles',
    title: options.observer ? 'Observer poles, of A - LC' : 'Closed-loop poles',
    columns: [
      { label: 'Wanted', unit },
      { label: 'Achieved', unit },
      { label: 'Frequency', unit: 'rad/s' },
      { label: 'Damping', unit: '%' },
      { label: 'Condition number' },
    ],
    rows: shown.slice(0, MAX_ROWS).map((j) => {
      const frequency = naturalFrequency(poles[j], dt);
      const damping = 100 * dampingRatio(poles[j], dt);
      return [wanted[j] ?? 'kept', poles[j], frequency, damping, poleConditions[j]];
    }),
    note: `Computed afresh from the closed loop; a pair is listed once. ${cutNote(shown.length) ?? ''}`.trim(),
  };
}

function gainsTable({ gain, L }: PlacementFields, model: StateSpaceModel): Table {
  const rowName = (k: number): string => stateName(model, k);
  if (L) {
    const outputs = indices(L.cols).map((i) => outputName(model, i));
    return gainTable('Observer gain L', ['State', ...outputs], rowName, L);
  }
  const inputs = indices(gain.rows).map((j) => inputName(model, j));
  return gainTable('Gain K of u = -Kx, transposed', ['State', ...inputs], rowName, transpose(gain));
}

function headline(fields: PlacementFields, options: PlacementOptions, dt?: number): Pick<View, 'summary' | 'values'> {
  const { method, stages, gain, L, poles, keptPoles, poleError, conditionNumber, uncontrollablePoles } = fields;
  const { observer } = options;
  const gainNorm = L ? frobeniusNorm(L) : fields.gainNorm;
  const values = [
    { label: 'Method', value: method },
    { label: 'Stages', value: stages.map(stageText).join(', ') },
    { label: 'Norm of the gain', value: gainNorm },
    { label: 'Condition number', value: conditionNumber },
    { label: 'Pole error', value: poleError },
  ];
  if (uncontrollablePoles.length > 0) {
    values.push({ label: observer ? 'Unobservable poles' : 'Uncontrollable poles', value: uncontrollablePoles.length });
  }
  const parts = [
    observer ? 'Observer: ' : '',
    outcomeText(options.poles.length, keptPoles.length, poleError, gainNorm),
    `; the condition number is ${formatNumber(conditionNumber, 3)}.`,
    instabilityText(poles, dt),
    observer ? notUniqueText(gain.cols, 'outputs') : notUniqueText(gain.rows, 'inputs'),
  ];
  return { summary: parts.join(''), values };
}

export function presentPlacement(
  fields: PlacementFields,
  given: Model,
  options: PlacementOptions,
  context: StudyContext,
): View {
  const { observer } = options;
  const plant = placementPlant(given, observer);
  const { model, sections, dt } = plant;
  // The figures are computed in the states in which the gain was designed.
  const publishedGain = observer ? transpose(fields.gain) : fields.gain;
  const K = sections ? multiply(publishedGain, sections.toGiven) : publishedGain;
  const { A, B } = sections ?? plant;
  const poles = {
    open: preciseOpenLoopPoles(plant),
    wanted: options.poles,
    achieved: fields.poles,
    cloud: poleCloud({ A, B, K }, context),
  };
  const system = sections ? preciseForm(given).system : plant;
  return {
    ...headline(fields, options, dt),
    figures: [
      placementMap(poles, { dt, observer }),
      ...(observer ? [] : responseFigures(system, K, model, context.isDraft)),
      ...stageFigures(fields.stages),
    ],
    tables: [polesTable(fields, options, dt), gainsTable(fields, model)],
    ...(context.isDraft && { isDraft: true }),
  };
}
