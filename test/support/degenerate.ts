import { describeAnalysis } from '../../src-core/analyses/catalogue';
import { resultToJson, runStudy, suggestOptions } from '../../src-core/analyses/study';
import { Refusal } from '../../src-core/base/errors';
import { describeKinds, parseModel } from '../../src-core/models/model';
import { toJson } from '../../src-core/values/json';
import { randomSystem } from './numeric';

const isRows = (value) => Array.isArray(value) && value.length > 0 && value.every(Array.isArray);

function mapNumbers(value, change) {
  if (typeof value === 'number') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapNumbers(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapNumbers(item, change)]));
}

/** Also takes a list of matrices. */
const byEntry = (entry) => (value) => {
  if (!isRows(value)) return value;
  return value.every(isRows)
    ? value.map(byEntry(entry))
    : value.map((row, i) => row.map((given, j) => entry(i, j, given)));
};

const FORMULA_FIELDS = ['equations', 'relations', 'shape', 'diagonal'];

const scaled = (factor) => (value, name) => {
  if (!FORMULA_FIELDS.includes(name)) return mapNumbers(value, (x) => factor * x);
  return Array.isArray(value) ? value.map((text) => `${factor} * (${text})`) : `${factor} * (${value})`;
};

/** Each takes a field of a model in its JSON form, and its name. */
export const DEFORMATIONS = {
  empty: (value) => (Array.isArray(value) ? [] : value),
  zero: scaled(0),
  negated: scaled(-1),
  huge: scaled(1e12),
  tiny: scaled(1e-12),
  constant: (value) => mapNumbers(value, () => 1),
  singular: byEntry((i, j, given) => (i === 0 || j === 0 ? 0 : given)),
  identity: byEntry((i, j) => Number(i === j)),
  defective: byEntry((i, j) => Number(j === i + 1) - Number(i === j)),
  nilpotent: byEntry((i, j) => Number(j === i + 1)),
};

/** Two lists: every kind's template, the slow beam with fewer elements; and state-space models with more signals. */
function soundModels(random) {
  const system = (...sizes) => ({ kind: 'state-space', ...toJson(randomSystem(random, ...sizes)) });
  const templates = describeKinds().map(({ kind, template }) =>
    kind === 'beam' ? { ...template, elements: 2 } : template,
  );
  return [templates, [system(4, 2, 2), system(2, 1, 2), system(3, 1, 1), system(4, 1, 1, 0.1)]];
}

/** What `work` gives, or undefined if it is refused in plain words. */
async function unlessRefused(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal) || /NaN|undefined|\[object/.test(error.message)) throw error;
  }
}

/** By any of the analysis's methods, on any of its kinds, with one field deformed or by chance all of them. */
export async function degenerateStudy(analysis, deformation, random) {
  const pick = (list) => list[random.integer(list.length)];
  const { kinds, options: declared } = await describeAnalysis(analysis);
  const lists = soundModels(random).map((list) => list.filter(({ kind }) => kinds.includes(kind)));
  const sound = pick(pick(lists.filter(({ length }) => length > 0)));
  const fields = Object.keys(sound).filter((name) => typeof sound[name] !== 'string' || FORMULA_FIELDS.includes(name));
  const chosen = random.uniform() < (deformation === 'empty' ? 0.7 : 0.3) ? fields : [pick(fields)];
  const model = { ...sound };
  for (const name of chosen) model[name] = DEFORMATIONS[deformation](sound[name], name);
  const suggest = (given) => unlessRefused(() => suggestOptions(analysis, parseModel(given)));
  const options = { ...((await suggest(model)) ?? (await suggest(sound))) };
  // Six digits of a volume take seconds.
  if (sound.kind === 'solid') options.tolerance = 1e-2;
  const methods = Object.keys(declared.find(({ name }) => name === 'method')?.choices ?? {});
  if (methods.length > 0) options.method = pick(methods);
  return { analysis, model, options };
}

/** Throws on a crash, an answer without evidence, and a NaN in the fields or the words. */
export async function outcomeOf(study): Promise<'refused' | 'answered'> {
  const outcome = await unlessRefused(() => runStudy(study));
  if (!outcome) return 'refused';
  const { checks, warnings, ...fields } = resultToJson(outcome);
  if (checks.length + warnings.length === 0) throw new Error('The answer has neither a check nor a warning');
  const { summary, values, tables } = outcome.present();
  const text = JSON.stringify([fields, summary, values, tables, warnings, checks.map(({ sentence }) => sentence)]);
  const [fault] = /.{0,80}(NaN|undefined|\[object).{0,40}/.exec(text) ?? [];
  if (fault) throw new Error(`The answer holds ${fault}`);
  return 'answered';
}
