import { formatFrequency, formatNumber } from '../../../base/format';
import type { KeyValue, Series, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { maximum, minimum } from '../../../linalg/vector';
import { dampingRatio, pointAt } from '../../../methods/dynamics/roots/poles';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import type { LocusDetails, LocusFields } from './analysis';

function describeIntervals(intervals: [number, number][]): string {
  if (intervals.length === 0) return 'No positive gain makes the loop stable';
  const words = intervals.map(([from, to]) =>
    to === Infinity
      ? from === 0
        ? 'every positive gain'
        : `gains above ${formatNumber(from)}`
      : from === 0
        ? `gains below ${formatNumber(to)}`
        : `gains from ${formatNumber(from)} to ${formatNumber(to)}`,
  );
  return `The loop is stable for ${words.join(' and ')}`;
}

function closedLoopValues({ gain, poles, isStable }: NonNullable<LocusDetails['closed']>, dt?: number): KeyValue[] {
  const least = poles.length > 0 ? 100 * minimum(poles.map((pole) => dampingRatio(pole, dt))) : null;
  return [
    { label: 'Gain', value: gain },
    { label: 'Closed loop', value: isStable ? 'stable' : 'not stable' },
    { label: 'Least damping', value: least, unit: '%' },
  ];
}

export function presentLocus(
  { gains, branches, zeros, crossings, stableGains }: LocusFields,
  { openLoop, singularGain, dt, closed }: LocusDetails,
): View {
  // A gap keeps the branch that passes through infinity from being drawn across the plot.
  const gap = gains.findIndex((gain) => gain > singularGain);
  const broken = (values: number[]): number[] => (gap > 0 ? values.toSpliced(gap, 0, NaN) : values);
  const parameter = { label: 'Gain', values: broken(Array.from(gains)) };
  // So does the start at infinity of an improper loop's branch.
  const drawn = branches.map((poles) => poles.map((pole) => (pole.re === Infinity ? complex.of(NaN, NaN) : pole)));
  const lines = branches[0].map((_, k): Series => ({
    name: 'Branches',
    x: broken(drawn.map((poles) => poles[k].re)),
    y: broken(drawn.map((poles) => poles[k].im)),
    style: gains.length > 1 ? 'line' : 'points',
    parameter,
  }));
  const map = poleMap(
    [
      ...lines,
      rootSeries('Open-loop poles', openLoop),
      rootSeries('Zeros', zeros, 'circles'),
      rootSeries('Closed loop', closed?.poles ?? [], 'points'),
    ],
    dt,
    'Root locus',
  );
  const [panel] = map.panels;
  const points = crossings.map(({ frequency }) => pointAt(frequency, dt));
  panel.marks = crossings
    .slice(0, 8)
    .map(({ gain }, k) => ({ label: `k = ${formatNumber(gain)}`, x: points[k].re, y: points[k].im }));
  // The window holds the poles and the crossings; a zero far beyond them would squeeze those into a point.
  const core = maximum([dt ? 0.6 : 0, ...[...openLoop, ...points].map(complex.abs)]);
  const extent = 2.5 * maximum([core, ...zeros.map(complex.abs).filter((size) => size < 4 * core || core === 0)]);
  if (extent > 0 && maximum(branches.flat().map(complex.abs)) > 2 * extent) {
    Object.assign(map.x, { min: -extent, max: extent });
    Object.assign(panel.y, { min: -extent, max: extent });
  }
  const first = crossings[0] ? `; the first crossing is at ${formatFrequency(crossings[0].frequency)}` : '';
  return {
    summary: `${describeIntervals(stableGains)}${first}.`,
    values: closed ? closedLoopValues(closed, dt) : [],
    figures: [
      {
        ...map,
        id: dt ? 'sampled-root-locus' : 'root-locus',
        caption: 'The closed-loop poles as the gain rises, from the crosses towards the circles.',
      },
      ...(closed
        ? [compareInTime('step', [{ name: 'Closed loop', model: closed.model }], 'Closed-loop step response')]
        : []),
    ],
    tables: [
      poleTable('closed-loop-poles', 'Closed-loop poles', closed?.poles ?? [], dt),
      {
        id: 'crossings',
        title: 'Crossings of the stability boundary',
        columns: [{ label: 'Gain' }, { label: 'Frequency', unit: 'rad/s' }],
        rows: crossings.map(({ gain, frequency }) => [gain, frequency]),
      },
      {
        id: 'stable-gains',
        title: 'Stable gains',
        columns: [{ label: 'Above' }, { label: 'Below' }],
        rows: stableGains,
      },
    ].filter(({ rows }) => rows.length > 0),
  };
}
