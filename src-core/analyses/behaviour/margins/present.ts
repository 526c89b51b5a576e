import { formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Series, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { linspace, maximum, minimum, type Vector } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { pointsAt } from '../../../methods/dynamics/frequency/evaluator';
import { rangeOfRoots } from '../../../methods/dynamics/frequency/grid';
import { plantOfLoop } from '../../../methods/dynamics/loop/open-loop';
import type { FrequencyRange } from '../../../methods/dynamics/plant/plant';
import type { RationalPlant } from '../../../methods/dynamics/plant/rational-plant';
import { bodeCurves, bodeFigure, type BodeCurve } from '../../shared/bode';
import { toDecibels } from '../../shared/channels';
import { nyquistFigure } from '../../shared/nyquist';
import type { MarginFields } from './results';

const decibelText = (ratio: number): string => `${formatNumber(toDecibels(ratio), 3)} dB`;
const degreeText = (angle: number): string => `${formatNumber(angle, 3)}°`;

/** Over the poles and the crossovers. A far zero would only stretch the plot away from those. */
function loopCurve({ gainCrossovers, phaseCrossovers }: MarginFields, plant: RationalPlant): BodeCurve {
  const crossed = [...gainCrossovers, ...phaseCrossovers].map(({ frequency }) => frequency).filter((w) => w > 0);
  const [from, to] = rangeOfRoots([{ ...plant.roots()[0], zeros: [] }], plant.dt);
  const range: FrequencyRange = [Math.min(from, minimum(crossed) / 3), Math.max(to, 3 * maximum(crossed))];
  return bodeCurves([{ name: 'Loop', model: plant.model }], range)[0];
}

function markedBode({ gainCrossovers, phaseCrossovers }: MarginFields, plant: RationalPlant, curve: BodeCurve): Plot {
  const bode = bodeFigure([curve], plant.model, 'Bode plot of the loop');
  const frequencies = gainCrossovers.map(({ frequency }) => frequency);
  const phases = plant.phase(frequencies, plant.direct()(pointsAt(frequencies, plant.dt))).data;
  const gainMarks = phaseCrossovers.map(({ frequency, gainMargin }) => ({
    label: `Gain margin ${decibelText(gainMargin)}`,
    x: Math.max(frequency, curve.frequencies[0]),
    y: -toDecibels(gainMargin),
    fromY: 0,
  }));
  bode.panels[0].marks = [{ label: '0 dB', y: 0 }, ...gainMarks];
  bode.panels[1].marks = gainCrossovers.map(({ frequency, phaseMargin }, k) => ({
    label: `Phase margin ${degreeText(phaseMargin)}`,
    x: frequency,
    y: phases[k],
    fromY: phases[k] - phaseMargin,
  }));
  return { ...bode, vibration: undefined };
}

/** Half the side of the Nyquist plot's window: the margins are read near the unit circle. */
const WINDOW = 3;

/** Holds the unit circle, and the curve as far as the window allows. */
function axisLimits(values: Vector): { min: number; max: number } {
  return {
    min: Math.max(-WINDOW, Math.min(-1.2, 1.1 * minimum(values))),
    max: Math.min(WINDOW, Math.max(1.2, 1.1 * maximum(values))),
  };
}

function unitCircle(): Series {
  const angles = linspace(0, 2 * Math.PI, 181);
  return { name: 'Unit circle', x: angles.map(Math.cos), y: angles.map(Math.sin), style: 'dashed', muted: true };
}

function markedNyquist({ gainCrossovers, phaseCrossovers }: MarginFields, curve: BodeCurve): Plot {
  const gainMarks = phaseCrossovers.map(({ gainMargin }) => ({
    label: decibelText(gainMargin),
    x: -1 / gainMargin,
    y: 0,
  }));
  const phaseMarks = gainCrossovers.map(({ phaseMargin }) => {
    const { re, im } = complex.polar(-1, (phaseMargin * Math.PI) / 180);
    return { label: degreeText(phaseMargin), x: re, y: im };
  });
  const plot = nyquistFigure(curve, undefined, [{ label: '-1', x: -1, y: 0 }, ...gainMarks, ...phaseMarks]);
  const [panel] = plot.panels;
  const [{ x, y }] = panel.series;
  return {
    ...plot,
    x: { ...plot.x, ...axisLimits(x) },
    panels: [{ ...panel, y: { ...panel.y, ...axisLimits(y) }, series: [...panel.series, unitCircle()] }],
  };
}

function summarize({
  gainCrossovers,
  phaseCrossovers,
  gainMargin,
  phaseMargin,
  closedLoopStable,
}: MarginFields): string {
  const gainAt = phaseCrossovers.find((crossover) => crossover.gainMargin === gainMargin);
  const phaseAt = gainCrossovers.find((crossover) => crossover.phaseMargin === phaseMargin);
  const gain = gainAt
    ? `${formatNumber(gainMargin)} (${decibelText(gainMargin)}) at ${formatFrequency(gainAt.frequency)}`
    : 'infinite';
  const phase = phaseAt
    ? `the phase margin is ${formatNumber(phaseMargin)}° at ${formatFrequency(phaseAt.frequency)}`
    : 'the gain never crosses 1';
  return `The closed loop is ${closedLoopStable ? 'stable' : 'not stable'}; the gain margin is ${gain}, and ${phase}.`;
}

function crossoverTables({ gainCrossovers, phaseCrossovers }: MarginFields): Table[] {
  const frequencyColumn = { label: 'Frequency', unit: 'rad/s' };
  const tables: Table[] = [
    {
      id: 'gain-crossovers',
      title: 'Where the gain is 1',
      columns: [frequencyColumn, { label: 'Phase margin', unit: '°' }, { label: 'Delay margin', unit: 's' }],
      rows: gainCrossovers.map(({ frequency, phaseMargin, delayMargin }) => [frequency, phaseMargin, delayMargin]),
    },
    {
      id: 'phase-crossovers',
      title: 'Where the phase is -180°',
      columns: [frequencyColumn, { label: 'Gain margin, as a ratio' }, { label: 'Gain margin', unit: 'dB' }],
      rows: phaseCrossovers.map(({ frequency, gainMargin }) => [frequency, gainMargin, toDecibels(gainMargin)]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function presentMargins(fields: MarginFields, model: DynamicModel): View {
  const plant = plantOfLoop(model);
  const curve = loopCurve(fields, plant);
  const delayMargin = minimum(fields.gainCrossovers.map((crossover) => crossover.delayMargin));
  return {
    summary: summarize(fields),
    values: [
      { label: 'Gain margin', value: toDecibels(fields.gainMargin), unit: 'dB' },
      { label: 'Phase margin', value: fields.phaseMargin, unit: '°' },
      { label: 'Delay margin', value: delayMargin, unit: 's' },
      { label: 'Modulus margin', value: fields.modulusMargin },
    ],
    figures: [markedBode(fields, plant, curve), markedNyquist(fields, curve)],
    tables: crossoverTables(fields),
  };
}
