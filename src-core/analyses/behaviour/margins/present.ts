import { formatFrequency, formatNumber } from '../../../base/format';
import type { Mark, Plot, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { linspace, maximum, minimum } from '../../../linalg/vector';
import { pointsAt } from '../../../methods/dynamics/frequency/evaluator';
import { automaticRange } from '../../../methods/dynamics/frequency/grid';
import type { Loop } from '../../../methods/dynamics/loop/open-loop';
import { bodeCurves, bodeFigure, type BodeCurve } from '../../shared/bode';
import { nyquistFigure } from '../../shared/nyquist';
import type { MarginFields } from './analysis';

const inDecibels = (ratio: number): number => 20 * Math.log10(ratio);
const gainText = (ratio: number): string => `${formatNumber(ratio)} (${formatNumber(inDecibels(ratio), 3)} dB)`;

function markedBode({ gainCrossovers, phaseCrossovers }: MarginFields, { plant }: Loop, curve: BodeCurve): Plot {
  const bode = bodeFigure([curve], plant.model, 'Bode plot of the loop');
  const frequencies = gainCrossovers.map(({ frequency }) => frequency);
  const phases = plant.phase(frequencies, plant.direct()(pointsAt(frequencies, plant.dt))).data;
  const gainMarks = phaseCrossovers.map(({ frequency, gainMargin }) => ({
    label: `Gain margin ${formatNumber(inDecibels(gainMargin), 3)} dB`,
    x: Math.max(frequency, curve.frequencies[0]),
    y: -inDecibels(gainMargin),
    fromY: 0,
  }));
  bode.panels[0].marks = [{ label: '0 dB', y: 0 }, ...gainMarks];
  bode.panels[1].marks = gainCrossovers.map(({ frequency, phaseMargin }, k) => ({
    label: `Phase margin ${formatNumber(phaseMargin, 3)}°`,
    x: frequency,
    y: phases[k],
    fromY: phases[k] - phaseMargin,
  }));
  return { ...bode, vibration: undefined };
}

/** Half the side of the Nyquist plot's window: the margins are read near the unit circle. */
const WINDOW = 3;

function markedNyquist({ gainCrossovers, phaseCrossovers }: MarginFields, curve: BodeCurve): Plot {
  const marks: Mark[] = [
    { label: '-1', x: -1, y: 0 },
    ...phaseCrossovers.map(({ gainMargin }) => ({
      label: `${formatNumber(inDecibels(gainMargin), 3)} dB`,
      x: -1 / gainMargin,
      y: 0,
    })),
    ...gainCrossovers.map(({ phaseMargin }) => {
      const { re, im } = complex.polar(-1, (phaseMargin * Math.PI) / 180);
      return { label: `${formatNumber(phaseMargin, 3)}°`, x: re, y: im };
    }),
  ];
  const plot = nyquistFigure(curve, undefined, marks);
  const angles = linspace(0, 2 * Math.PI, 181);
  const [panel] = plot.panels;
  const [{ x, y }] = panel.series;
  const limits = (values: ArrayLike<number>): { min: number; max: number } => ({
    min: Math.max(-WINDOW, Math.min(-1.2, 1.1 * minimum(values))),
    max: Math.min(WINDOW, Math.max(1.2, 1.1 * maximum(values))),
  });
  const circle = {
    name: 'Unit circle',
    x: angles.map(Math.cos),
    y: angles.map(Math.sin),
    style: 'dashed' as const,
    muted: true,
  };
  return {
    ...plot,
    x: { ...plot.x, ...limits(x) },
    panels: [{ ...panel, y: { ...panel.y, ...limits(y) }, series: [...panel.series, circle] }],
  };
}

export function presentMargins(fields: MarginFields, loop: Loop): View {
  const { gainCrossovers, phaseCrossovers, gainMargin, phaseMargin, modulusMargin, closedLoopStable } = fields;
  const { plant } = loop;
  const crossed = [...gainCrossovers, ...phaseCrossovers]
    .map(({ frequency }) => frequency)
    .filter((frequency) => frequency > 0);
  // A far zero would only stretch the plot away from the crossovers.
  const [from, to] = automaticRange([{ ...plant.roots()[0], zeros: [] }], plant.dt);
  const [curve] = bodeCurves(
    [{ name: 'Loop', model: plant.model }],
    [Math.min(from, minimum(crossed) / 3), Math.max(to, 3 * maximum(crossed))],
  );
  const gainAt = phaseCrossovers.find((c) => c.gainMargin === gainMargin);
  const phaseAt = gainCrossovers.find((c) => c.phaseMargin === phaseMargin);
  const gain = gainAt
    ? `the gain margin is ${gainText(gainMargin)} at ${formatFrequency(gainAt.frequency)}`
    : 'the gain margin is infinite';
  const phase = phaseAt
    ? `the phase margin is ${formatNumber(phaseMargin)}° at ${formatFrequency(phaseAt.frequency)}`
    : 'the gain never crosses 1';
  const frequency = { label: 'Frequency', unit: 'rad/s' };
  return {
    summary: `The closed loop is ${closedLoopStable ? 'stable' : 'not stable'}; ${gain}, and ${phase}.`,
    values: [
      { label: 'Gain margin', value: inDecibels(gainMargin), unit: 'dB' },
      { label: 'Phase margin', value: phaseMargin, unit: '°' },
      { label: 'Delay margin', value: minimum(gainCrossovers.map(({ delayMargin }) => delayMargin)), unit: 's' },
      { label: 'Modulus margin', value: modulusMargin },
    ],
    figures: [markedBode(fields, loop, curve), markedNyquist(fields, curve)],
    tables: [
      {
        id: 'gain-crossovers',
        title: 'Where the gain is 1',
        columns: [frequency, { label: 'Phase margin', unit: '°' }, { label: 'Delay margin', unit: 's' }],
        rows: gainCrossovers.map((c) => [c.frequency, c.phaseMargin, c.delayMargin]),
      },
      {
        id: 'phase-crossovers',
        title: 'Where the phase is -180°',
        columns: [frequency, { label: 'Gain margin, as a ratio' }, { label: 'Gain margin', unit: 'dB' }],
        rows: phaseCrossovers.map((c) => [c.frequency, c.gainMargin, inDecibels(c.gainMargin)]),
      },
    ].filter(({ rows }) => rows.length > 0),
  };
}
