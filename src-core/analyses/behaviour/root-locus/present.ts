import { formatFrequency, formatNumber } from '../../../base/format';
import type { KeyValue, Plot, Series, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import type { ClosedAtGain } from '../../../methods/dynamics/root-locus/root-locus';
import { dampingRatio, pointAt } from '../../../methods/dynamics/roots/poles';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import type { LocusDetails, LocusFields } from './results';

/** More labels than this would hide the branches. */
const MAX_MARKED_CROSSINGS = 8;

function describeInterval([from, to]: number[]): string {
  if (to === Infinity) return from === 0 ? 'every positive gain' : `gains above ${formatNumber(from)}`;
  if (from === 0) return `gains below ${formatNumber(to)}`;
  return `gains from ${formatNumber(from)} to ${formatNumber(to)}`;
}

function summarize({ stableGains, crossings }: LocusFields): string {
  const verdict =
    stableGains.length === 0
      ? 'No positive gain makes the loop stable'
      : `The loop is stable for ${stableGains.map(describeInterval).join(' and ')}`;
  if (crossings.length === 0) return `${verdict}.`;
  return `${verdict}; the first crossing is at ${formatFrequency(crossings[0].frequency)}.`;
}

function closedLoopValues({ gain, poles, isStable }: ClosedAtGain, dt?: number): KeyValue[] {
  const leastDamping = poles.length > 0 ? 100 * minimum(poles.map((pole) => dampingRatio(pole, dt))) : null;
  return [
    { label: 'Gain', value: gain },
    { label: 'Closed loop', value: isStable ? 'stable' : 'not stable' },
    { label: 'Least damping', value: leastDamping, unit: '%' },
  ];
}

/** A gap keeps a branch that passes through infinity, or starts there, from being drawn across the plot. */
function branchSeries({ gains, branches }: LocusFields, singularGain: number): Series[] {
  const gap = gains.findIndex((gain) => gain > singularGain);
  const withGap = (values: number[]): number[] => (gap > 0 ? values.toSpliced(gap, 0, NaN) : values);
  const parameter = { label: 'Gain', values: withGap(Array.from(gains)) };
  return indices(branches[0].length).map((k) => {
    const branch = branches.map((poles) => (poles[k].re === Infinity ? complex.of(NaN, NaN) : poles[k]));
    return {
      name: 'Branches',
      x: withGap(branch.map(({ re }) => re)),
      y: withGap(branch.map(({ im }) => im)),
      style: gains.length > 1 ? 'line' : 'points',
      parameter,
    };
  });
}

/**
 * Half the side of a window that holds these points, and the zeros unless they are so far as to
 * squeeze the rest.
 */
function windowExtent(points: Complex[], zeros: Complex[], dt?: number): number {
  const core = maximum([dt ? 0.6 : 0, ...points.map(complex.abs)]);
  const nearZeros = zeros.map(complex.abs).filter((size) => size < 4 * core || core === 0);
  return 2.5 * maximum([core, ...nearZeros]);
}

function locusFigure(fields: LocusFields, { openLoopPoles, singularGain, dt, closed }: LocusDetails): Plot {
  const { branches, zeros, crossings } = fields;
  const series = [
    ...branchSeries(fields, singularGain),
    rootSeries('Open-loop poles', openLoopPoles),
    rootSeries('Zeros', zeros, 'circles'),
    rootSeries('Closed loop', closed?.poles ?? [], 'points'),
  ];
  const map = poleMap(series, dt, 'Root locus');
  const [panel] = map.panels;
  const points = crossings.map(({ frequency }) => pointAt(frequency, dt));
  panel.marks = crossings
    .slice(0, MAX_MARKED_CROSSINGS)
    .map(({ gain }, k) => ({ label: `k = ${formatNumber(gain)}`, x: points[k].re, y: points[k].im }));

  const extent = windowExtent([...openLoopPoles, ...points], zeros, dt);
  if (extent > 0 && maximum(branches.flat().map(complex.abs)) > 2 * extent) {
    map.x = { ...map.x, min: -extent, max: extent };
    panel.y = { ...panel.y, min: -extent, max: extent };
  }
  return {
    ...map,
    id: dt ? 'sampled-root-locus' : 'root-locus',
    caption: 'The closed-loop poles as the gain rises, from the crosses towards the circles.',
  };
}

export function presentLocus(fields: LocusFields, details: LocusDetails): View {
  const { dt, closed } = details;
  const figures = [locusFigure(fields, details)];
  if (closed) {
    figures.push(compareInTime('step', [{ name: 'Closed loop', model: closed.model }], 'Closed-loop step response'));
  }
  const tables: Table[] = [
    poleTable('closed-loop-poles', 'Closed-loop poles', closed?.poles ?? [], dt),
    {
      id: 'crossings',
      title: 'Crossings of the stability boundary',
      columns: [{ label: 'Gain' }, { label: 'Frequency', unit: 'rad/s' }],
      rows: fields.crossings.map(({ gain, frequency }) => [gain, frequency]),
    },
    {
      id: 'stable-gains',
      title: 'Stable gains',
      columns: [{ label: 'Above' }, { label: 'Below' }],
      rows: fields.stableGains,
    },
  ];
  return {
    summary: summarize(fields),
    values: closed ? closedLoopValues(closed, dt) : [],
    figures,
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
