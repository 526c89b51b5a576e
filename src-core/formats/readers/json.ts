/** JSON in the forms of a study: a model, a study's own model, one matrix, or matrices by name. */
import { Refusal } from '../../base/errors';
import { isMatrix } from '../../linalg/types';
import { parseModel } from '../../models/model';
import { readMatrix } from '../../values/read-matrix';
import { parseJson } from '../json-text';
import { requireVariableCount } from '../limits';
import { damaged, type Findings, type Reader } from '../reader';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const holdsFields = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !('re' in value && 'im' in value) && !('v' in value && 'rows' in value);

function readFields(value: unknown, name: string, found: Findings): void {
  if (holdsFields(value)) {
    const fields = Object.keys(value);
    requireVariableCount(fields.length);
    for (const field of fields) readFields(value[field], name ? `${name}.${field}` : field, found);
  } else if (typeof value === 'string') found.skip(name, 'text');
  else {
    try {
      found.add(name, readMatrix(value, false));
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'too-large') throw error;
      const first: unknown = Array.isArray(value) && Array.isArray(value[0]) ? value[0][0] : undefined;
      if (typeof first === 'number') damaged(`variable ${name}`, `it ${error.message}`);
      found.skip(name, 'not a matrix');
    }
  }
}

export const read: Reader = ({ text, stem }, found) => {
  const whole = parseJson(text, 'The text', 'invalid-file');
  const value = isRecord(whole) && 'analysis' in whole && 'model' in whole ? whole.model : whole;
  if (isRecord(value) && [value, ...Object.values(value)].some((part) => isRecord(part) && 'file' in part))
    damaged('the model', 'it refers to other files. Import those instead');
  if (!isRecord(value) || !('kind' in value)) return readFields(value, holdsFields(value) ? '' : stem, found);
  const model = parseModel(value);
  found.models.push({ name: stem, model });
  for (const [name, field] of Object.entries(model)) if (isMatrix(field)) found.add(name, field);
};
