/** Hz or rad/s, and receptance, mobility or accelerance: a view's numbers in the units that the user prefers. */
import { formatComplex, formatNumber } from '../base/format';
import type { FigureSettings, FrequencyUnit, Vibration } from './settings';
import type { Axis, Cell, Formula, KeyValue, Numbers, Panel, Plot, Series, Table } from './view';

/** What a value in `unit` is multiplied by to be shown. */
export const factorOf = (unit: string | undefined, preferred?: FrequencyUnit): number =>
  unit === 'rad/s' && preferred === 'Hz' ? 1 / (2 * Math.PI) : 1;

const unitOf = (unit: string | undefined, preferred?: FrequencyUnit): string | undefined =>
  unit === 'rad/s' ? (preferred ?? unit) : unit;

/** "Frequency (Hz)". */
export const labelWithUnit = ({ label, unit }: { label: string; unit?: string }): string =>
  unit ? `${label} (${unit})` : label;

/** "3.2 Hz", "45°". */
export const withUnit = (text: string, unit?: string): string =>
  unit ? `${text}${unit === '°' ? '' : ' '}${unit}` : text;

const scaled = (values: Numbers, factor: number): Numbers =>
  factor === 1 ? values : Float64Array.from(values).map((value) => value * factor);
const times = (value: number | undefined, factor: number): number | undefined => value && value * factor;

export function axisInUnit(axis: Axis, preferred?: FrequencyUnit): Axis {
  const factor = factorOf(axis.unit, preferred);
  return { ...axis, unit: unitOf(axis.unit, preferred), min: times(axis.min, factor), max: times(axis.max, factor) };
}

function panelInUnit({ y, series, marks }: Panel, x: Axis, preferred?: FrequencyUnit): Panel {
  const across = factorOf(x.unit, preferred);
  const up = factorOf(y.unit, preferred);
  return {
    y: axisInUnit(y, preferred),
    series: series.map(({ parameter, ...one }) => ({
      ...one,
      x: scaled(one.x, across),
      y: scaled(one.y, up),
      parameter: parameter && {
        label: parameter.label,
        unit: unitOf(parameter.unit, preferred),
        values: scaled(parameter.values, factorOf(parameter.unit, preferred)),
      },
    })),
    marks: marks?.map((mark) => ({
      ...mark,
      x: times(mark.x, across),
      y: times(mark.y, up),
      fromY: times(mark.fromY, up),
    })),
  };
}

export const VIBRATIONS: readonly Vibration[] = ['receptance', 'mobility', 'accelerance'];

/** Each step multiplies the response by iω. Marks that quote a height no longer hold, and go. */
export function asVibration(plot: Plot, wanted: Vibration | undefined): Plot {
  if (!plot.vibration || !wanted || wanted === plot.vibration) return plot;
  const steps = VIBRATIONS.indexOf(wanted) - VIBRATIONS.indexOf(plot.vibration);
  const panels = plot.panels.map(({ y, series, marks }, k): Panel => {
    const shifted = (one: Series): Series => ({
      ...one,
      y: Float64Array.from(one.y).map((value, at) => value + steps * (k === 0 ? 20 * Math.log10(one.x[at]) : 90)),
    });
    return {
      y: k === 0 ? { label: y.label, unit: 'dB' } : { label: y.label, unit: y.unit },
      series: series.map(shifted),
      marks: marks?.filter((mark) => mark.y === undefined),
    };
  });
  return { ...plot, panels, vibration: wanted };
}

export function inChannel(plot: Plot, wanted: number = 0): Plot {
  if (!plot.channels) return plot;
  const chosen = wanted < plot.channels.length ? wanted : 0;
  const shows = ({ channel }: { channel?: number }): boolean => channel === undefined || channel === chosen;
  const panels = plot.panels.map(({ y, series, marks }) => ({
    y,
    series: series.filter(shows),
    marks: marks?.filter(shows),
  }));
  return { ...plot, panels };
}

export function plotInUnits(given: Plot, { vibration, frequencyUnit }: FigureSettings): Plot {
  const plot = asVibration(given, vibration);
  const panels = plot.panels.map((panel) => panelInUnit(panel, plot.x, frequencyUnit));
  if (plot.vibration && panels[0]) panels[0].y.label = plot.vibration.replace(/^./, (letter) => letter.toUpperCase());
  return { ...plot, x: axisInUnit(plot.x, frequencyUnit), panels };
}

export const isFormula = (cell: Cell): cell is Formula => typeof cell === 'object' && cell !== null && 'tex' in cell;

export const isNumeric = (cell: Cell): boolean =>
  typeof cell === 'number' || (typeof cell === 'object' && cell !== null && 're' in cell);

function cellInUnit(cell: Cell, factor: number): Cell {
  if (factor === 1) return cell;
  if (typeof cell === 'number') return cell * factor;
  return typeof cell === 'object' && cell !== null && 're' in cell
    ? { re: cell.re * factor, im: cell.im * factor }
    : cell;
}

export function tableInUnit(table: Table, preferred?: FrequencyUnit): Table {
  const factors = table.columns.map(({ unit }) => factorOf(unit, preferred));
  return {
    ...table,
    columns: table.columns.map(({ label, unit }) => ({ label, unit: unitOf(unit, preferred) })),
    rows: table.rows.map((row) => row.map((cell, j) => cellInUnit(cell, factors[j] ?? 1))),
  };
}

export function valueInUnit({ label, value, unit }: KeyValue, preferred?: FrequencyUnit): KeyValue {
  return { label, value: cellInUnit(value, factorOf(unit, preferred)), unit: unitOf(unit, preferred) };
}

export function formatCell(cell: Cell, digits?: number): string {
  if (cell === null || cell === undefined) return '–';
  if (typeof cell === 'number') return formatNumber(cell, digits);
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  if (typeof cell === 'string') return cell;
  return isFormula(cell) ? cell.text : formatComplex(cell, digits);
}
