/** One figure of every type and style, from closed forms. */
import type { Figure, HeatMap, Plot, Shapes } from '../../src-core/figures/view';
import { geomspace, indices, linspace } from '../../src-core/linalg/vector';

/** The receptance of modes [frequency, damping ratio] with unit residues. */
export function bode(modes: number[][], points = 600): Plot {
  const x = geomspace(0.3, 300, points);
  const parts = Array.from(x, (w) =>
    modes.reduce(
      ([re, im], [w0, zeta]) => {
        const [a, b] = [w0 ** 2 - w ** 2, 2 * zeta * w0 * w];
        return [re + a / (a * a + b * b), im - b / (a * a + b * b)];
      },
      [0, 0],
    ),
  );
  const magnitude = parts.map(([re, im]) => 20 * Math.log10(Math.hypot(re, im)));
  const phase = parts.map(([re, im]) => (Math.atan2(im, re) * 180) / Math.PI);
  const peak = magnitude.indexOf(magnitude.reduce((a, b) => Math.max(a, b)));
  return {
    type: 'plot',
    id: 'bode',
    title: 'Bode plot',
    caption: 'Peaks are resonances.',
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    vibration: 'receptance',
    panels: [
      {
        y: { label: 'Magnitude', unit: 'dB' },
        series: [{ name: 'Response', x, y: magnitude }],
        marks: [{ label: `Peak ${magnitude[peak].toFixed(1)} dB`, x: x[peak], y: magnitude[peak] }],
      },
      { y: { label: 'Phase', unit: '°' }, series: [{ name: 'Response', x, y: phase }] },
    ],
  };
}

const time = linspace(0, 12, 300);
const stepAt = (t: number) => 1 - Math.exp(-0.5 * t) * (Math.cos(2 * t) + 0.25 * Math.sin(2 * t));

export const step: Plot = {
  type: 'plot',
  id: 'step',
  title: 'Step response',
  x: { label: 'Time', unit: 's' },
  panels: [
    {
      y: { label: 'Displacement', unit: 'm' },
      series: [
        { name: 'Continuous', x: time, y: time.map(stepAt) },
        { name: 'Sampled', x: linspace(0, 12, 25), y: linspace(0, 12, 25).map(stepAt), style: 'steps' },
      ],
      marks: [
        { label: 'Overshoot 45.6 %', x: Math.PI / 2, y: stepAt(Math.PI / 2), fromY: 1 },
        { label: 'Near the peak', x: 1.6, y: stepAt(1.6) },
        { label: 'Settles at 7.1 s', x: 7.1 },
        { label: 'Final value 1', y: 1 },
      ],
    },
  ],
};

export const poleMap: Plot = {
  type: 'plot',
  id: 'pole-map',
  title: 'Poles',
  x: { label: 'Real part', unit: 'rad/s' },
  guides: 'damping',
  panels: [
    {
      y: { label: 'Imaginary part', unit: 'rad/s' },
      series: [
        { name: 'Open loop', x: [-0.1, -0.1, -1, -1], y: [5, -5, 20, -20], style: 'crosses', muted: true },
        { name: 'Wanted', x: [-2, -2, -6, -6], y: [5, -5, 19, -19], style: 'circles' },
        { name: 'Achieved', x: [-2, -2, -6, -6], y: [5, -5, 19, -19], style: 'crosses' },
        {
          name: 'Perturbed',
          x: indices(99).map((k) => -6 + 0.3 * Math.sin(k * k)),
          y: indices(99).map((k) => 19 + Math.cos(7 * k)),
          style: 'dots',
        },
      ],
    },
  ],
};

export const sampledPoles: Plot = {
  type: 'plot',
  id: 'sampled-poles',
  title: 'Sampled poles',
  x: { label: 'Real part' },
  guides: 'unit-circle',
  equalScales: true,
  panels: [
    {
      y: { label: 'Imaginary part' },
      series: [{ name: 'Poles', x: [0.8, 0.8, -0.2], y: [0.4, -0.4, 0], style: 'crosses' }],
    },
  ],
};

const hankel = indices(30).map((k) => 10 ** (-1 - 0.7 * (k >> 1) - 0.05 * k));

const hankelChart: Plot = {
  type: 'plot',
  id: 'hankel',
  title: 'Hankel singular values σ',
  x: { label: 'State', integer: true },
  panels: [
    {
      y: { label: 'Hankel value', scale: 'log' },
      series: [
        { name: 'Kept', x: indices(10).map((k) => k + 1), y: hankel.slice(0, 10), style: 'bars' },
        { name: 'Dropped', x: indices(20).map((k) => k + 11), y: hankel.slice(10), style: 'bars', muted: true },
        { name: 'Error bound', x: indices(29).map((k) => k + 1), y: hankel.slice(1).map((value) => 5 * value) },
      ],
      marks: [{ label: 'Order 10', x: 10.5 }],
    },
  ],
};

export const correlation: HeatMap = {
  type: 'heat-map',
  id: 'mac',
  title: 'Modal assurance',
  x: { label: 'Model', categories: ['1', '2', '3', '4'] },
  y: { label: 'Test', categories: ['4.3 Hz', '11.4 Hz', '16.2 Hz'] },
  value: { label: 'MAC', min: 0, max: 1 },
  cells: [
    [0.99, 0.02, 0, 0.1],
    [0.03, 0.93, 0.2, NaN],
    [0, 0.15, 0.71, 0.4],
  ],
};

const field: HeatMap = {
  type: 'heat-map',
  id: 'field',
  title: 'A field',
  x: { label: 'x', unit: 'm', min: -2, max: 2 },
  y: { label: 'y', unit: 'm', min: -1, max: 1 },
  value: { label: 'Pressure', unit: 'Pa' },
  cells: indices(60).map((i) => indices(120).map((j) => 3e4 * Math.sin(j / 12) * Math.cos(i / 15))),
  series: [{ name: 'Probes', x: [0, 1], y: [0, 0.5], style: 'crosses' }],
};

export const barShapes: Shapes = {
  type: 'shapes',
  id: 'shapes',
  title: 'Mode shapes',
  coordinateNames: ['1:1', '2:1', '3:1'],
  modes: [
    {
      label: 'Mode 1, 4.3 Hz',
      shapes: [
        { name: 'Model', re: [0.4, 0.8, 1] },
        { name: 'Test', re: [0, 0.1, 0], im: [-0.9, -1.5, -2] },
      ],
    },
    {
      label: 'Mode 2, 11.4 Hz',
      shapes: [
        { name: 'Model', re: [-1, -0.5, 1] },
        { name: 'Test', re: [1, 0.4, -0.9] },
      ],
    },
  ],
};

export const plateShapes: Shapes = {
  type: 'shapes',
  id: 'plate',
  title: 'Shapes of a plate',
  geometry: {
    nodes: indices(54).map((k) => ({ name: String(k + 1), position: [k % 9, Math.floor(k / 9), 0] })),
    lines: [
      ...indices(6).map((i) => indices(9).map((j) => 9 * i + j)),
      ...indices(9).map((j) => indices(6).map((i) => 9 * i + j)),
    ],
    coordinates: indices(54).map((node) => ({ node, direction: 2 })),
  },
  modes: [1, 2, 3].map((n) => ({
    label: `Mode ${n}`,
    shapes: [
      {
        name: 'Shape',
        re: indices(54).map((k) => Math.sin((n * Math.PI * (k % 9)) / 8) * Math.sin((Math.PI * Math.floor(k / 9)) / 5)),
      },
    ],
  })),
};

export const FIGURES: Figure[] = [
  bode([
    [5, 0.02],
    [20, 0.01],
    [70, 0.01],
  ]),
  step,
  poleMap,
  sampledPoles,
  hankelChart,
  correlation,
  field,
  barShapes,
  plateShapes,
];
