import { describeKinds } from '../../src-core/models/model';
import { toJson } from '../../src-core/values/json';
import { randomSystem } from './numeric';

const isRows = (value) => Array.isArray(value) && value.length > 0 && value.every(Array.isArray);

function mapNumbers(value, change) {
  if (typeof value === 'number') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapNumbers(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapNumbers(item, change)]));
}

const byEntry = (entry) => (value) =>
  isRows(value) ? value.map((row, i) => row.map((given, j) => entry(i, j, given))) : value;

/** Each takes a field of a model in its JSON form. */
export const DEFORMATIONS = {
  empty: (value) => (Array.isArray(value) ? [] : value),
  zero: (value) => mapNumbers(value, () => 0),
  negated: (value) => mapNumbers(value, (x) => -x),
  huge: (value) => mapNumbers(value, (x) => 1e12 * x),
  tiny: (value) => mapNumbers(value, (x) => 1e-12 * x),
  constant: (value) => mapNumbers(value, () => 1),
  singular: byEntry((i, j, given) => (i === 0 || j === 0 ? 0 : given)),
  identity: byEntry((i, j) => Number(i === j)),
  defective: byEntry((i, j) => Number(j === i + 1) - Number(i === j)),
  nilpotent: byEntry((i, j) => Number(j === i + 1)),
};

/** Sound models to deform: every kind's template but the stiff and therefore slow beam, and state-space models with more signals. */
export function soundModels(random) {
  const system = (...sizes) => ({ kind: 'state-space', ...toJson(randomSystem(random, ...sizes)) });
  const templates = describeKinds()
    .map(({ template }) => template)
    .filter(({ kind }) => kind !== 'beam');
  return [...templates, system(4, 2, 2), system(3, 1, 1), system(4, 1, 1, 0.1)];
}

/** The model with one field deformed, or by chance all of them. */
export function deform(model, random) {
  const pick = (list) => list[random.integer(list.length)];
  const fields = Object.keys(model).filter((name) => typeof model[name] !== 'string');
  const chosen = random.uniform() < 0.3 ? fields : [pick(fields)];
  const change = DEFORMATIONS[pick(Object.keys(DEFORMATIONS))];
  return { ...model, ...Object.fromEntries(chosen.map((name) => [name, change(model[name])])) };
}
