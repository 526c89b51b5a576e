/** The declared fields of a result in words, for `describe`, the help and the manual. */
import type { ResultField, ResultFields, SimpleForm } from './result-field';

export interface ResultRow {
  /** Such as `stepInfo[][].overshoot`, where `[]` stands for an index. */
  path: string;
  /** Such as "list of numbers". */
  form: string;
  unit?: string;
  meaning: string;
}

const NOUNS: Record<SimpleForm | 'record', [one: string, many: string]> = {
  number: ['number', 'numbers'],
  integer: ['integer', 'integers'],
  boolean: ['true or false', 'truth values'],
  text: ['text', 'texts'],
  vector: ['list of numbers', 'lists of numbers'],
  'complex-list': ['complex list', 'complex lists'],
  matrix: ['matrix', 'matrices'],
  'complex-matrix': ['complex matrix', 'complex matrices'],
  'real-matrix': ['dense or sparse matrix', 'dense or sparse matrices'],
  'any-matrix': ['real or complex matrix', 'real or complex matrices'],
  model: ['model', 'models'],
  record: ['record', 'records'],
};

function nounOf(field: ResultField, isPlural: boolean): string {
  const s = isPlural ? 's' : '';
  switch (field.form) {
    case 'choice':
      return field.choices.map((choice) => `"${choice}"`).join(' or ');
    case 'tensor':
    case 'complex-tensor':
      return `${field.form === 'tensor' ? '' : 'complex '}array${s} by ${field.axes.join(', ')}`;
    case 'list':
      return `list${s} of ${formText(field.item, true)}`;
    case 'either':
      return [...new Set(field.alternatives.map((alternative) => formText(alternative, isPlural)))].join(', or ');
    default:
      return NOUNS[field.form][Number(isPlural)];
  }
}

function formText(field: ResultField, isPlural: boolean = false): string {
  return nounOf(field, isPlural) + (field.nullable ? ' or null' : '');
}

function rowsWithin(field: ResultField, path: string): ResultRow[] {
  switch (field.form) {
    case 'record':
      return resultRows(field.fields, `${path}.`);
    case 'list':
      return rowsWithin(field.item, `${path}[]`);
    case 'either':
      return field.alternatives.flatMap((alternative) => rowsWithin(alternative, path));
    default:
      return [];
  }
}

/** A row for each field, followed by those of its members. */
export function resultRows(fields: ResultFields, prefix: string = ''): ResultRow[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    const path = prefix + name;
    const form = field.optional ? `${formText(field)}; optional` : formText(field);
    return [{ path, form, unit: field.unit, meaning: field.meaning }, ...rowsWithin(field, path)];
  });
}
