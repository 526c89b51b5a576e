/** The range of an axis, and its ticks. */
import type { Axis } from '../view';

export type Range = [min: number, max: number];

export interface Tick {
  value: number;
  /** Empty for a minor grid line. */
  label: string;
}

export const isAngle = ({ unit }: Axis): boolean => unit === '°' || unit === 'deg';

export const isDrawable = (value: number | undefined, axis: Axis): value is number =>
  Number.isFinite(value) && (axis.scale !== 'log' || value! > 0);

/** 1, 2 or 5 times a power of ten; for angles a part or a multiple of a turn. */
function stepFor(axis: Axis, span: number, count: number): number {
  const least = span / Math.max(1, count);
  if (isAngle(axis) && least > 10)
    return [15, 30, 45].find((step) => step >= least) ?? 90 * 2 ** Math.max(0, Math.ceil(Math.log2(least / 90)));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= least * (1 - 1e-9)) ?? 10);
  return axis.integer || axis.categories ? Math.max(1, step) : step;
}

/**
 * Covers the values, within the axis's own limits.
 * @param margin The share of the span that is left free at each end.
 */
export function rangeOf(axis: Axis, lists: Iterable<ArrayLike<number | undefined>>, margin: number): Range {
  if (axis.categories) return [-0.5, Math.max(1, axis.categories.length) - 0.5];
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      const value = list[k];
      if (!isDrawable(value, axis)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  const log = axis.scale === 'log';
  const [min, max] = [axis.min, axis.max].map((end) => (isDrawable(end, axis) ? end : undefined));
  if (low > high) [low, high] = log ? [1, 10] : [0, 1];
  [low, high] = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  if (log) [low, high] = [Math.log10(low), Math.log10(high)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  // What varies only by rounding is drawn as the constant that it is.
  const isDecibelOrAngle = axis.unit === 'dB' || isAngle(axis);
  const isFlat = high - low <= 1e-12 * size || (isDecibelOrAngle && high - low < 1e-6);
  const linearRoom = isDecibelOrAngle || axis.integer ? 1 : size / 10 || 1;
  const roomIfFlat = log ? 0.5 : linearRoom;
  const room = isFlat ? roomIfFlat : margin * (high - low);
  const ends = [low - room, high + room].map((end) => (log ? 10 ** Math.max(-300, Math.min(300, end)) : end));
  return min !== undefined && min === max ? [ends[0], ends[1]] : [min ?? ends[0], max ?? ends[1]];
}

const superscript = (power: number): string =>
  String(power).replace(/./g, (digit) => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]));

function linearTicks(axis: Axis, [min, max]: Range, count: number): Tick[] {
  const step = stepFor(axis, max - min, count);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.min(200, Math.floor(max / step + 1e-9) - first + 1);
  const size = Math.max(Math.abs(min), Math.abs(max));
  const [largest, finest] = [size, step].map((value) => Math.floor(Math.log10(value) + 1e-9));
  return Array.from({ length: length || 0 }, (_, k) => {
    const value = (first + k) * step + 0;
    if (axis.categories) return { value, label: shortened(axis.categories[value] ?? '') };
    if (first + k === 0) return { value, label: '0' };
    const plain = largest < 6 && largest > -4;
    const label = plain
      ? value.toFixed(Math.min(20, Math.max(0, -finest)))
      : value.toExponential(Math.min(15, largest - finest)).replace(/\.?0*e\+?/, 'e');
    return { value, label: label.replaceAll('-', '−') };
  });
}

export const shortened = (text: string, most: number = 18): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

function logTicks(axis: Axis, [min, max]: Range, count: number): Tick[] {
  const low = Math.log10(min);
  const high = Math.log10(max);
  if (high - low < 0.7) return linearTicks(axis, [min, max], count);
  const stride = Math.ceil((high - low) / Math.max(2, 1.3 * count));
  const plain = low > -4 && high < 5;
  const fewDecades = Math.floor(high + 1e-9) - Math.ceil(low - 1e-9) < 1 || high - low < 1.5;
  const ticks: Tick[] = [];
  for (let power = Math.floor(low); power <= high + 1e-9; power++) {
    for (let digit = 1; digit < (high - low < 9 && stride === 1 ? 10 : 2); digit++) {
      const value = Number(`${digit}e${power}`);
      const named = digit === 1 ? power % stride === 0 : fewDecades && (digit === 2 || digit === 5);
      if (value < min * (1 - 1e-9) || value > max * (1 + 1e-9) || (!named && stride > 3)) continue;
      const label = plain ? String(value) : `${digit > 1 ? `${digit}×` : ''}10${superscript(power)}`;
      ticks.push({ value, label: named ? label : '' });
    }
  }
  return ticks;
}

/** @param count About how many labels there is room for. */
export function ticksOf(axis: Axis, range: Range, count: number): Tick[] {
  if (!(range[1] > range[0]) || !Number.isFinite(range[1] - range[0])) return [];
  return axis.scale === 'log' && range[0] > 0 ? logTicks(axis, range, count) : linearTicks(axis, range, count);
}
