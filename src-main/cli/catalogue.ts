/** `polewright list` and `polewright describe`. */
import { ANALYSIS_IDS, describeAnalysis, listAnalyses } from '../../src-core/analyses/catalogue';
import { describeKinds } from '../../src-core/models/model';
import type { Field } from '../../src-core/values/fields';
import { resultRows, type ResultRow } from '../../src-core/values/result-rows';
import { print, tabulate, wrap } from './terminal';

export async function list({ json }: { json?: boolean }): Promise<void> {
  const analyses = await listAnalyses();
  if (json) return console.log(JSON.stringify({ analyses, kinds: describeKinds() }));
  const lines = tabulate(analyses.map(({ id, purpose }) => [id, purpose])).split('\n');
  print(
    ...[...new Set(analyses.map(({ question }) => question))].map((question) =>
      [question, ...lines.filter((_, k) => analyses[k].question === question)].join('\n'),
    ),
    `Model kinds\n${tabulate(describeKinds().map(({ kind, description }) => [kind, description]))}`,
  );
}

function fieldText(field: Field, indent: string = '  '): string {
  const { name, control, unit, required, help, label, choices = {}, when = {} } = field;
  const traits = [
    field.item ? `${control} of ${field.item.control}` : control,
    unit,
    required && 'required',
    field.default !== undefined && `default ${JSON.stringify(field.default)}`,
    ...Object.entries(when).map(([other, values]) => `with ${other} ${values.join(' or ')}`),
  ];
  const inner = `${indent}    `;
  return [
    `${indent}${name} (${traits.filter(Boolean).join('; ')})`,
    wrap(help ?? label, inner),
    ...Object.entries(choices).map(([value, meaning]) => wrap(meaning ? `${value}: ${meaning}` : value, `${inner}  `)),
    ...(field.fields ?? field.item?.fields ?? []).map((member) => fieldText(member, inner)),
  ].join('\n');
}

const fieldsText = (title: string, fields: Field[]): string =>
  [title, ...(fields.length > 0 ? fields.map((field) => fieldText(field)) : ['  None.'])].join('\n');

function resultText({ path, form, unit, meaning }: ResultRow): string {
  return `  ${path} (${unit ? `${form}; ${unit}` : form})\n${wrap(meaning, '      ')}`;
}

export async function describe(id: string, { json }: { json?: boolean }): Promise<void> {
  const kind = ANALYSIS_IDS.includes(id) ? undefined : describeKinds().find((other) => other.kind === id);
  if (json) return console.log(JSON.stringify(kind ?? (await describeAnalysis(id))));
  if (kind) {
    const example = `Example\n  ${JSON.stringify(kind.template)}`;
    return print(`${kind.title} (${id})\n${kind.description}`, fieldsText('Fields', kind.fields), example);
  }
  const { title, purpose, kinds, options, results, help, references } = await describeAnalysis(id);
  print(
    `${title} (${id})\n${wrap(purpose)}`,
    wrap(`Models: ${kinds.join(', ')}`),
    fieldsText('Options', options),
    ['Result', ...resultRows(results).map(resultText)].join('\n'),
    ...help.split(/\n\s*\n/).map((paragraph) =>
      paragraph
        .split(/\n(?=\s*- )/)
        .map((part) => wrap(part.replace(/\s+/g, ' ')))
        .join('\n'),
    ),
    references.length > 0 && `References\n${references.map((reference) => wrap(reference, '  ')).join('\n')}`,
  );
}
