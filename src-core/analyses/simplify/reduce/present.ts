import { counted, formatNumber } from '../../../base/format';
import { LIMITS } from '../../../base/limits';
import type { Figure, KeyValue, Plot, View } from '../../../figures/view';
import type { Complex } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { responseDifference } from '../../../methods/dynamics/frequency/curves';
import { rationalPlant } from '../../../methods/dynamics/plant/rational-plant';
import type { MethodFields } from '../../../methods/reduction/reduction';
import type { StateSpaceModel } from '../../../models/state-space';
import { bodeCurves, bodeFigure, type BodeCurve } from '../../shared/bode';
import { convergenceFigure } from '../../shared/convergence';
import { hankelChart } from '../../shared/hankel-chart';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';

export interface ReduceFields extends MethodFields {
  method: string;
  model: StateSpaceModel;
  order: number;
  unstableOrder: number;
  hinfError: number;
  /** Where the H∞ error is reached, in rad/s. */
  hinfFrequency: number;
  h2Error: number;
  x0?: Float64Array;
}

export interface ReduceDetails {
  /** In dense standard form. */
  full: StateSpaceModel;
  fullPoles: Complex[];
  reducedPoles: Complex[];
  changes?: number[];
}

/** The full model's curve less the reduced model's response at the same frequencies. */
export function errorCurve(full: BodeCurve, reduced: DynamicModel): BodeCurve {
  const response = responseDifference(full, rationalPlant(reduced, { largeAbove: LIMITS.denseOrder }));
  return { name: 'Error', frequencies: full.frequencies, response, muted: true };
}

function responseFigure({ model, errorBound }: ReduceFields, full: StateSpaceModel): Plot {
  const curves = bodeCurves([
    { name: 'Full', model: full },
    { name: 'Reduced', model, style: 'dashed' },
  ]);
  const figure = bodeFigure([...curves, errorCurve(curves[0], model)], full, 'Full model, reduced model and error');
  figure.panels[0].marks = errorBound ? [{ label: 'Error bound', y: 20 * Math.log10(errorBound) }] : [];
  return figure;
}

export function presentReduction(
  fields: ReduceFields,
  { full, fullPoles, reducedPoles, changes }: ReduceDetails,
  isDraft?: boolean,
): View {
  const {
    model,
    order,
    unstableOrder,
    hinfError,
    h2Error,
    errorBound,
    hankelSingularValues: hankel,
    iterations,
  } = fields;
  const values: KeyValue[] = [
    { label: 'Order', value: order },
    { label: 'H∞ error', value: hinfError },
    ...(errorBound === undefined ? [] : [{ label: 'Error bound', value: errorBound }]),
    { label: 'H2 error', value: h2Error },
    ...(unstableOrder > 0 ? [{ label: 'Unstable poles kept', value: unstableOrder }] : []),
    ...(iterations === undefined ? [] : [{ label: 'Iterations', value: iterations }]),
  ];
  const isSweeping = fields.method === 'modal-iteration';
  const figures: Figure[] = [
    ...(hankel?.[0]
      ? [
          hankelChart(hankel, unstableOrder, {
            order: order - unstableOrder,
            bound: (kept) => 2 * sum(hankel.subarray(kept)),
          }),
        ]
      : []),
    responseFigure(fields, full),
    compareInTime(
      'impulse',
      [
        { name: 'Full', model: full },
        { name: 'Reduced', model, style: 'dashed' },
      ],
      undefined,
      isDraft,
    ),
    poleMap([rootSeries('Full model', fullPoles, 'circles', true), rootSeries('Reduced model', reducedPoles)], full.dt),
    ...(changes?.length
      ? [
          convergenceFigure(isSweeping ? 'Coupling' : 'Change of the poles', changes, {
            label: isSweeping ? 'Sweep' : 'Step',
          }),
        ]
      : []),
  ];
  const bound = errorBound === undefined ? '' : `, within the bound of ${formatNumber(errorBound, 3)}`;
  return {
    summary: `${counted(full.A.rows, 'state')} to ${order}; the largest error at any frequency is ${formatNumber(hinfError, 3)}${hinfError <= (errorBound ?? 0) ? bound : ''}.`,
    values,
    figures,
    tables: [],
    ...(isDraft && { isDraft }),
  };
}
