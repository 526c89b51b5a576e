/** A report with every kind of section. */
import { createCanvas } from '@napi-rs/canvas';
import type { View } from '../../src-core/figures/view';
import { indices } from '../../src-core/linalg/vector';
import { parseModel } from '../../src-core/models/model';
import type { Report, ResultSection } from '../../src-core/reports/document';
import { bode, FIGURES } from './figures';

function logo() {
  const canvas = createCanvas(300, 100);
  const context = canvas.getContext('2d');
  context.fillStyle = '#d55e00';
  context.fillRect(0, 0, 100, 100);
  context.fillStyle = '#0072b2';
  context.fillRect(110, 30, 190, 40);
  return canvas.toDataURL('image/png');
}

const view: View = {
  summary: 'The lowest mode lies at 5 rad/s (0.7958 Hz), with 2 % damping.',
  values: [
    { label: 'Peak frequency', value: 5, unit: 'rad/s' },
    { label: 'Phase margin', value: -35.06, unit: '°' },
    { label: 'Relation', value: { text: 'h - 50 + 0.01*q^2 = 0', tex: 'h - 50 + 1.2\\times 10^{-2}\\,q_{1}^{2} = 0' } },
  ],
  figures: FIGURES,
  tables: [
    {
      id: 'modes',
      title: 'Modes',
      columns: [
        { label: 'Mode' },
        { label: 'Frequency', unit: 'rad/s' },
        { label: 'Damping', unit: '%' },
        { label: 'Eigenvalue' },
        { label: 'Stable' },
      ],
      rows: indices(70).map((k) => [
        k + 1,
        5 * (k + 1) ** 1.5,
        2 / (k + 1),
        { re: -0.1, im: 5 * (k + 1) ** 1.5 },
        true,
      ]),
    },
    {
      id: 'gain',
      title: 'Gain',
      columns: [{ label: 'Input' }, ...indices(16).map((j) => ({ label: `x${j + 1}` }))],
      rows: [['u1', ...indices(16).map((j) => (-7.77) ** (j - 8))]],
    },
  ],
};

export function sampleReport(): Report {
  const model = {
    name: 'Frame',
    revision: 2,
    model: parseModel({
      kind: 'second-order',
      M: [
        [2, 0],
        [0, 1],
      ],
      K: [
        [200, -100],
        [-100, 100],
      ],
      B: [0, 1],
      Cp: [0, 1],
      inputNames: ['Force'],
    }),
  };
  const result: ResultSection = {
    type: 'result',
    name: 'Response of the frame',
    analysis: 'frequency-response',
    model,
    options: { method: 'hessenberg' },
    seed: 1,
    method: 'hessenberg',
    backend: 'embedded',
    version: '0.1.0',
    seconds: 0.12,
    finished: '2026-01-05T10:15:00.000Z',
    view,
    stale: true,
    warnings: ['Two modes lie so close together that their shapes are uncertain.'],
    checks: [
      {
        name: 'Residual',
        value: 3.1e-16,
        limit: 1e-10,
        verdict: 'pass',
        sentence: 'The largest ‖Ax − λx‖ over all modes, relative to the size of A.',
      },
      {
        name: 'Condition of the eigenvectors',
        value: 4e9,
        limit: 1e8,
        verdict: 'warn',
        sentence: 'Small errors in the model can move the poles this many times as far. Scale the states.',
      },
    ],
  };
  const reduced = { ...view, summary: 'One mode is kept.', figures: [bode([[5, 0.02]])] };
  return {
    title: 'Vibration of a two-storey frame',
    author: 'Structural dynamics group',
    date: '5 January 2026',
    logo: logo(),
    frequencyUnit: 'Hz',
    sections: [
      {
        type: 'text',
        heading: 'Purpose',
        text: 'The frame obeys $M\\ddot q + C\\dot q + Kq = Bu$, and $\\omega_d = \\omega_0\\sqrt{1-\\zeta^2}$. A damper costs $5 to $6.\n\n- Find the modes\n- Keep $\\frac{c}{2m\\omega} > 0.1$',
      },
      { type: 'model', ...model },
      result,
      {
        type: 'comparison',
        name: 'Full against reduced',
        results: [
          { name: 'Full', view },
          { name: 'Reduced', view: reduced },
        ],
      },
    ],
  };
}
