/** Datasets 58 and 58b: one function of frequency or time, between two degrees of freedom. */
import type { Vibration } from '../../figures/settings';
import { fromParts } from '../../linalg/complex-matrix';
import { fromColumns } from '../../linalg/matrix';
import { vectorOf } from '../../linalg/vector';
import { viewOf } from '../binary';
import { isCount } from '../entries';
import { wordsOf } from '../lines';
import { quoted, type Findings } from '../reader';
import type { Records, Units } from './records';

const FREQUENCY_RESPONSE = 4;
/** The codes of what an axis holds. */
const QUANTITIES: Record<number, Vibration | undefined> = { 8: 'receptance', 11: 'mobility', 12: 'accelerance' };

/** The first that matches a response's unit tells its quantity. */
const UNIT_SIGNS = [
  { quantity: 'accelerance', sign: /\/s(\^?2|²|\/s)|^\(?g\b/i },
  { quantity: 'mobility', sign: /m\/s/ },
  { quantity: 'receptance', sign: /^m*\/N$/ },
] as const;
const UNKNOWN = 0;
const GENERAL = 1;
const REACTION = 9;
const FORCE = 13;
const FREQUENCY = 18;

export interface Response {
  name: string;
  quantity?: Vibration;
  /** In rad/s. */
  frequencies: Float64Array;
  re: Float64Array;
  im: Float64Array;
}

interface AxisRecord {
  code: number;
  label: string;
  unit: string;
}

function readAxis(records: Records): AxisRecord {
  const line = records.record();
  return { code: records.integer(wordsOf(line)[0]), label: line.slice(26, 46).trim(), unit: line.slice(47).trim() };
}

function quantityOf(response: AxisRecord, excitation: AxisRecord, found: Findings): Vibration | undefined {
  if (![UNKNOWN, GENERAL, REACTION, FORCE].includes(excitation.code)) return undefined;
  const { code, label, unit } = response;
  if (/^\(?g\b/i.test(unit))
    found.warn('Accelerations are labelled g and were not converted: in SI they are 19.83 dB higher.');
  if (QUANTITIES[code]) return QUANTITIES[code];
  const perForce = /N|lbf/.test(unit + excitation.unit.replace('NONE', '')) && unit !== 'NONE';
  const byUnit = perForce ? UNIT_SIGNS.find(({ sign }) => sign.test(unit))?.quantity : undefined;
  const byLabel = (['receptance', 'mobility', 'accelerance'] as const).find((name) =>
    label.toLowerCase().includes(name),
  );
  if (byUnit && byLabel && byUnit !== byLabel)
    found.warn(`A response is labelled ${quoted(label)}, but has the unit ${unit}. It was taken as ${byUnit}.`);
  return byUnit ?? byLabel;
}

/** @param widths The bytes of each number of a point. */
function readBinary(records: Records, header: string[], count: number, widths: number[]): number[] {
  const [byteOrder, floatFormat, , length] = [1, 2, 3, 4].map((k) => records.count(header[k]));
  if (floatFormat !== 2) records.fail('the binary numbers are not in IEEE form');
  const total = (list: number[]): number => count * list.reduce((a, b) => a + b);
  // Writers differ on whether the abscissa beside double-precision values is double too.
  const sizes = [widths, [4, ...widths.slice(1)]].find((list) => total(list) === length);
  if (!sizes) records.fail(`${count} points cannot fill the ${length} bytes that the dataset declares`);
  const view = viewOf(Buffer.from(records.take(length, 'the end of the binary data'), 'latin1'));
  const values: number[] = [];
  for (let at = 0; at < length; at += sizes[(values.length - 1) % sizes.length])
    values.push(
      sizes[values.length % sizes.length] === 4
        ? view.getFloat32(at, byteOrder === 1)
        : view.getFloat64(at, byteOrder === 1),
    );
  return values;
}

/** Undefined for any other function: a time record, a spectrum, a coherence. */
export function readResponse(records: Records, header: string[], units: Units, found: Findings): Response | undefined {
  for (let k = 0; k < 5; k++) records.record();
  const ends = records.record();
  const [output, input] = [31, 56].map((at) => {
    const [node, direction] = [ends.slice(at + 10, at + 20), ends.slice(at + 20, at + 24)].map((text) =>
      records.integer(text.trim() || '0'),
    );
    const entity = ends
      .slice(at, at + 10)
      .trim()
      .replace(/^NONE$/, '');
    return { direction, name: node === 0 ? entity : `${node}:${Math.abs(direction)}` };
  });
  const [dataType, count, even, start, step] = records.numbers(5);
  if (![2, 4, 5, 6].includes(dataType) || !isCount(count))
    records.fail('the type or the number of the points is impossible');
  const [abscissa, response, excitation] = [0, 1, 2, 3].map(() => readAxis(records));
  const perPoint = (dataType >= 5 ? 2 : 1) + (even ? 0 : 1);
  const widths = new Array<number>(perPoint).fill(dataType === 2 || dataType === 5 ? 4 : 8);
  const values = /b/i.test(header[0]) ? readBinary(records, header, count, widths) : records.numbers(count * perPoint);
  if (!records.rest().next().done) records.fail(`there are more than the ${count} points that the dataset declares`);
  if (
    records.integer(ends.slice(0, 5)) !== FREQUENCY_RESPONSE ||
    ![UNKNOWN, GENERAL, FREQUENCY].includes(abscissa.code)
  )
    return undefined;

  const quantity = quantityOf(response, excitation, found);
  const turns = ({ direction }: typeof output): boolean => Math.abs(direction) > 3;
  const toSi = quantity ? (units.force * (turns(input) ? units.length : 1)) / (turns(output) ? 1 : units.length) : 1;
  if (toSi !== 1) found.warn("The responses were converted to SI by the file's own factors.");
  // A sensor that points against an axis is turned to point along it.
  const factor = toSi * (output.direction < 0 ? -1 : 1) * (input.direction < 0 ? -1 : 1);
  const first = even ? 0 : 1;
  const toOmega = /^rad/i.test(abscissa.unit) ? 1 : 2 * Math.PI;
  return {
    name: `${input.name || 'input'} → ${output.name || 'output'}`,
    quantity,
    frequencies: vectorOf(count, (k) => toOmega * (even ? start + k * step : values[k * perPoint])),
    re: vectorOf(count, (k) => factor * values[k * perPoint + first]),
    im: vectorOf(count, (k) => (dataType >= 5 ? factor * values[k * perPoint + first + 1] : 0)),
  };
}

/** The fields of a `measured-response` model for each quantity and grid of frequencies. */
export function measuredResponses(responses: Response[]): object[] {
  const groups: Response[][] = [];
  for (const response of responses) {
    const { quantity, frequencies } = response;
    const fits = ([other]: Response[]): boolean =>
      other.quantity === quantity &&
      other.frequencies.length === frequencies.length &&
      other.frequencies.every((omega, k) => omega === frequencies[k]);
    const group = groups.find(fits);
    if (group) group.push(response);
    else groups.push([response]);
  }
  return groups.map((group) => {
    const seen = new Map<string, number>();
    const channelNames = group.map(({ name }) => {
      const count = seen.set(name, (seen.get(name) ?? 0) + 1).get(name)!;
      return count > 1 ? `${name} (${count})` : name;
    });
    const [{ frequencies, quantity }] = group;
    const values = fromParts(fromColumns(group.map(({ re }) => re)), fromColumns(group.map(({ im }) => im)));
    return { kind: 'measured-response', frequencies, responses: values, quantity, channelNames };
  });
}
