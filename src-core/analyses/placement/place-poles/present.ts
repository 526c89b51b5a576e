import { formatNumber } from '../../../figures/format';
import type { Figure, Table, View } from '../../../figures/view';
import { eigenvalues } from '../../../linalg/eigen';
import { block, identity, transpose, zeros } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';
import { dampingRatio, naturalFrequency } from '../../../numerics/poles';
import type { Context } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { compareInTime } from '../../shared/time-figure';
import { instabilityText } from '../closed-loop';
import { poleCloud } from '../cloud';
import { cutNote, gainTable, historyFigure, MOST_ROWS, NOT_UNIQUE, outcomeText, placementMap } from '../views';
import type { Options } from './options';
import type { Placement } from './place';
import { closedSystem } from './plant';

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

function polesTable({ fields }: Placement, { poles: wanted }: Options, dt?: number): Table {
  const unit = dt ? undefined : '1/s';
  const shown = indices(fields.poles.length).filter((j) => (wanted[j] ?? fields.poles[j]).im >= 0);
  return {
    id: 'poles',
    title: 'Closed-loop poles',
    columns: [
      { label: 'Wanted', unit },
      { label: 'Achieved', unit },
      { label: 'Frequency', unit: 'rad/s' },
      { label: 'Damping', unit: '%' },
      { label: 'Condition number' },
    ],
    rows: shown.slice(0, MOST_ROWS).map((j) => {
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
  { model, options, context }: { model: StateSpaceModel; options: Options; context: Context },
): View {
  const { method, poles, keptPoles, poleError, gainNorm, conditionNumber, uncontrollablePoles } = result.fields;
  const { plant, K, history } = result.details!;
  const { observer } = options;
  const signals = indices(K.rows).map((j) => (observer ? outputName : inputName)(model, j));
  const outcome = outcomeText(options.poles.length, keptPoles.length, poleError, gainNorm);
  const freedom = K.rows > 1 ? ` ${observer ? NOT_UNIQUE.replace('inputs', 'outputs') : NOT_UNIQUE}` : '';
  const measure = method === 'power-sor' ? 'Overlap of the eigenvectors' : 'Mean condition number';
  return {
    summary: `${outcome}; the condition number is ${formatNumber(conditionNumber, 3)}.${instabilityText(poles, plant.dt)}${freedom}`,
    values: [
      { label: 'Method', value: method },
      { label: 'Norm of the gain', value: gainNorm },
      { label: 'Condition number', value: conditionNumber },
      { label: 'Pole error', value: poleError },
      ...(uncontrollablePoles.length > 0
        ? [{ label: observer ? 'Unobservable poles' : 'Uncontrollable poles', value: uncontrollablePoles.length }]
        : []),
    ],
    figures: [
      placementMap(
        { open: eigenvalues(plant.A), wanted: options.poles, achieved: poles },
        poleCloud(plant.A, plant.B, K, context),
        plant.dt,
      ),
      ...(observer ? [] : responseFigures(model, plant, K, context.isDraft)),
      ...(history && history.length > 1 ? [historyFigure(history, measure)] : []),
    ],
    tables: [
      polesTable(result, options, plant.dt),
      gainTable(
        observer ? 'Observer gain L' : 'Gain K of u = -Kx, transposed',
        'State',
        (k) => stateName(model, k),
        signals,
        transpose(K),
      ),
    ],
    ...(context.isDraft && { isDraft: true }),
  };
}
