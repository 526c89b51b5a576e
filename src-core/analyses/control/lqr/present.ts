import { formatNumber } from '../../../base/format';
import type { Figure, View } from '../../../figures/view';
import { frobeniusNorm } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { minimum } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { dampingRatio } from '../../../methods/dynamics/roots/poles';
import { closedSystem, preciseModelPoles } from '../../../methods/synthesis/loop-models';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { stateGainTable } from '../shared/gain-table';
import { withVisibleOutputs } from '../shared/visible-outputs';
import type { RegulatorFields } from './results';

/** A model without outputs shows this many of its states. */
const SHOWN_STATES = 10;

/**
 * In the working states, which for a sampled transfer function are better conditioned than the
 * published ones.
 */
function impulseFigure(K: Matrix, plant: Model, model: StateSpaceModel): Figure {
  const { system, inSections, toStandard } = preciseForm(plant);
  const closed = closedSystem(system, inSections ? multiply(K, toStandard()) : K);
  return compareInTime('impulse', [
    { name: 'Closed loop', model: withVisibleOutputs(closed, model, SHOWN_STATES) },
    { name: 'Open loop', model: withVisibleOutputs(system, model, SHOWN_STATES), muted: true },
  ]);
}

export function presentRegulator({ K, poles }: RegulatorFields, plant: Model): View {
  const model = convertModel(plant, ['state-space']);
  const { dt } = model;
  const gainNorm = frobeniusNorm(K);
  const damping = 100 * minimum([1, ...poles.map((pole) => dampingRatio(pole, dt))]);
  const series = [rootSeries('Open loop', preciseModelPoles(plant), 'crosses', true), rootSeries('Closed loop', poles)];
  return {
    summary:
      `The optimal gain has the norm ${formatNumber(gainNorm)}, ` +
      `and leaves every mode with at least ${formatNumber(damping, 3)} % damping.`,
    values: [
      { label: 'Gain norm', value: gainNorm },
      { label: 'Least damping', value: damping, unit: '%' },
    ],
    figures: [poleMap(series, dt), ...(poles.length > 0 ? [impulseFigure(K, plant, model)] : [])],
    tables: [stateGainTable('Gain K, for u = -Kx', K, model), poleTable('poles', 'Closed-loop modes', poles, dt)],
  };
}
