/** The view of a reduced state-space model. */
import { counted, formatNumber } from '../../../base/format';
import { LIMITS } from '../../../base/limits';
import type { Plot, View } from '../../../figures/view';
import { sum } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { responseDifference } from '../../../methods/dynamics/frequency/curves';
import { rationalPlant } from '../../../methods/dynamics/plant/rational-plant';
import { splitUnstable } from '../../../methods/reduction/stable-split';
import { denseModel, type ReducedModel, type ReductionOutcome } from '../../../methods/reduction/state-space';
import { bodeCurves, bodeFigure, type BodeCurve, type NamedModel } from '../../shared/bode';
import { toDecibels } from '../../shared/channels';
import { convergenceFigure } from '../../shared/convergence';
import { hankelChart } from '../../shared/hankel-chart';
import { valueIfGiven } from '../../shared/key-values';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';

/** The full model's curve less the reduced model's response at the same frequencies. */
export function errorCurve(full: BodeCurve, reduced: DynamicModel): BodeCurve {
  const response = responseDifference(full, rationalPlant(reduced, { largeAbove: LIMITS.denseOrder }));
  return { name: 'Error', frequencies: full.frequencies, response, muted: true };
}

function responseFigure({ model, errorBound }: ReducedModel, both: NamedModel[]): Plot {
  const curves = bodeCurves(both);
  const title = 'Full model, reduced model and error';
  const figure = bodeFigure([...curves, errorCurve(curves[0], model)], both[0].model, title);
  figure.panels[0].marks = errorBound ? [{ label: 'Error bound', y: toDecibels(errorBound) }] : [];
  return figure;
}

/** None unless the method gives Hankel values, and the response is not zero. */
function hankelFigures({ hankelSingularValues: values, order, unstableOrder }: ReducedModel): Plot[] {
  if (!values?.[0]) return [];
  const bound = (kept: number): number => 2 * sum(values.subarray(kept));
  return [hankelChart(values, unstableOrder, { order: order - unstableOrder, bound })];
}

function iterationFigures({ reduced, changes }: ReductionOutcome): Plot[] {
  if (!changes?.length) return [];
  if (reduced.method === 'modal-iteration') return [convergenceFigure('Coupling', changes, { label: 'Sweep' })];
  return [convergenceFigure('Change of the poles', changes)];
}

function summarize({ order, hinfError, errorBound }: ReducedModel, fullOrder: number): string {
  const isBounded = errorBound !== undefined && hinfError <= errorBound;
  const bound = isBounded ? `, within the bound of ${formatNumber(errorBound, 3)}` : '';
  const error = formatNumber(hinfError, 3);
  return `${counted(fullOrder, 'state')} to ${order}; the largest error at any frequency is ${error}${bound}.`;
}

export function presentReduction(outcome: ReductionOutcome, model: DynamicModel, isDraft?: boolean): View {
  const { reduced } = outcome;
  const full = denseModel(model);
  const { unstablePoles, schur } = splitUnstable(model);
  const both: NamedModel[] = [
    { name: 'Full', model: full },
    { name: 'Reduced', model: reduced.model, style: 'dashed' },
  ];
  const poles = [
    rootSeries('Full model', [...unstablePoles, ...schur.values], 'circles', true),
    rootSeries('Reduced model', outcome.poles),
  ];
  return {
    summary: summarize(reduced, full.A.rows),
    values: [
      { label: 'Order', value: reduced.order },
      { label: 'H∞ error', value: reduced.hinfError },
      ...valueIfGiven('Error bound', reduced.errorBound),
      { label: 'H2 error', value: reduced.h2Error },
      ...valueIfGiven('Unstable poles kept', reduced.unstableOrder || undefined),
      ...valueIfGiven('Iterations', reduced.iterations),
    ],
    figures: [
      ...hankelFigures(reduced),
      responseFigure(reduced, both),
      compareInTime('impulse', both, undefined, isDraft),
      poleMap(poles, full.dt),
      ...iterationFigures(outcome),
    ],
    tables: [],
    ...(isDraft && { isDraft }),
  };
}
