/** What a report says about a model. */
import { counted } from '../base/format';
import type { KeyValue } from '../figures/view';
import { listed } from '../formats/reader';
import { summarizeVariable } from '../formats/variable-summary';
import { isMatrix, sizeText, type AnyMatrix } from '../linalg/types';
import { describeKinds, summarizeModel, type Model } from '../models/model';
import type { ModelSection } from './document';

function matrixText(matrix: AnyMatrix): string {
  const { sparse, complex, nonzeros } = summarizeVariable({ name: '', matrix });
  return (
    sizeText(matrix) + (complex ? ', complex' : '') + (sparse ? ` sparse with ${counted(nonzeros, 'nonzero')}` : '')
  );
}

const LONGEST_ENTRY = 100;

const isNamedNumbers = (value: unknown): value is Record<string, number> =>
  value?.constructor === Object && Object.values(value).every((entry) => typeof entry === 'number');

/** Parameters, short lists and single values; the appendix has the rest. */
function fieldText(value: unknown): string | number | undefined {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (isNamedNumbers(value))
    return listed(
      Object.entries(value).map(([name, number]) => `${name} = ${number}`),
      40,
    );
  if (!Array.isArray(value) || !value.some(Boolean)) return undefined;
  const isShort = (entry: unknown): boolean =>
    typeof entry === 'number' || (typeof entry === 'string' && entry.length <= LONGEST_ENTRY);
  return value.every(isShort) ? listed(value, 12) : undefined;
}

export const kindTitleOf = (model: Model): string => describeKinds().find(({ kind }) => kind === model.kind)!.title;

export function modelValues({ model, revision, origin }: Omit<ModelSection, 'type'>): KeyValue[] {
  const { title, description, fields } = describeKinds().find(({ kind }) => kind === model.kind)!;
  const given = fields.map((field) => ({ ...field, value: (model as Record<string, unknown>)[field.name] }));
  const matrices = given.flatMap(({ label, value }) => (isMatrix(value) ? `${label}: ${matrixText(value)}` : []));
  return [
    { label: 'Kind', value: `${title}: ${description}` },
    { label: 'Size', value: summarizeModel(model) },
    { label: 'Matrices', value: matrices.join('; ') },
    ...given.map(({ label, unit, value }) => ({ label, unit, value: fieldText(value) ?? '' })),
    { label: 'Revision', value: revision === undefined ? '' : String(revision) },
    { label: 'Origin', value: origin ?? '' },
  ].filter(({ value }) => value !== '');
}
