import type { AnalysisDescription } from '../../src-core/analyses/catalogue';
import type { Field } from '../../src-core/values/fields';
import { resultRows, type ResultRow } from '../../src-core/values/result-rows';
import { session } from '../state/session.svelte';

/** Plain words, which Markdown must not take for marks. */
const plain = (text: string): string => text.replace(/[\\`*_$[\]<>|~]/g, '\\$&');

function fieldLines(field: Field, indent: string = ''): string[] {
  const fallback = field.default === undefined ? '' : ` Default \`${JSON.stringify(field.default)}\`.`;
  const name = `**${plain(field.label)}** (\`${field.name}\`${field.unit ? `, ${field.unit}` : ''})`;
  return [
    `${indent}- ${name}. ${plain(field.help ?? '')}${fallback}`,
    ...Object.entries(field.choices ?? {}).map(([value, meaning]) => `${indent}  - \`${value}\` ${plain(meaning)}`),
    ...(field.fields ?? field.item?.fields ?? []).flatMap((member) => fieldLines(member, `${indent}  `)),
  ];
}

const resultLine = ({ path, unit, meaning }: ResultRow): string =>
  `- \`${path}\`${unit ? ` (${unit})` : ''}. ${meaning}`;

/** An analysis's declaration as a page of Markdown. */
export function analysisPage(analysis: AnalysisDescription): string {
  const { title, purpose, help, kinds, options, results, keywords, references } = analysis;
  const section = (heading: string, lines: string[]): string[] =>
    lines.length ? [`## ${heading}`, lines.join('\n')] : [];
  return [
    `# ${plain(title)}`,
    `**${plain(purpose)}**`,
    help,
    ...section('Models', [`${kinds.map((kind) => session.kind(kind)?.title).join('; ')}.`]),
    ...section(
      'Options',
      options.flatMap((field) => fieldLines(field)),
    ),
    ...section('Exported fields', resultRows(results).map(resultLine)),
    ...section('Related terms', keywords.length > 0 ? [`${plain(keywords.join(', '))}.`] : []),
    ...section(
      'References',
      references.map((reference) => `- ${plain(reference)}`),
    ),
  ].join('\n\n');
}
