/** The manual's reference pages, as Markdown made from the declarations. */
import { QUESTIONS } from '../../src-core/analyses/analysis';
import { listAnalyses, loadAnalysis } from '../../src-core/analyses/catalogue';
import { FILE_FORMATS } from '../../src-core/formats/file-formats';
import { describeKinds, KINDS } from '../../src-core/models/model';
import { resultRows } from '../../src-core/values/result-rows';

const NOTICE =
  '<!-- `npm run docs` writes this page from the declarations in the source. Edit those, not the page. -->';

const code = (text) => `\`${text}\``;
const page = (title, ...blocks) => `${[NOTICE, `# ${title}`, ...blocks.filter(Boolean)].join('\n\n')}\n`;

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell = '') => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

function meaningOf({ name, label, help, choices = {}, when = {} }) {
  const addsToName = !help || label.toLowerCase() !== name.toLowerCase();
  const conditions = Object.entries(when).map(
    ([other, values]) => `${code(other)} is ${values.map(code).join(' or ')}`,
  );
  return [
    [addsToName && `**${label}.**`, help, conditions.length > 0 && `It applies if ${conditions.join(' and ')}.`]
      .filter(Boolean)
      .join(' '),
    ...Object.entries(choices).map(([value, meaning]) => (meaning ? `${code(value)}: ${meaning}` : code(value))),
  ].join('<br>');
}

function inputRows(fields, prefix = '') {
  return fields.flatMap((field) => {
    const { name, control, item, unit, required } = field;
    const form = item ? `${control} of ${item.control}` : control;
    const fallback = field.default === undefined ? '' : code(JSON.stringify(field.default));
    return [
      [code(prefix + name), unit ? `${form}, ${unit}` : form, required ? 'required' : fallback, meaningOf(field)],
      ...inputRows(field.fields ?? item?.fields ?? [], `${prefix}${name}${item ? '[]' : ''}.`),
    ];
  });
}

function sourceOf(reference) {
  if (typeof reference === 'string') return `- ${reference}`;
  return `- For ${reference.methods.map(code).join(', ')}: ${reference.citation}`;
}

async function analysisSection({ id, title, purpose, kinds, options, results }) {
  const { references } = await loadAnalysis(id);
  const fields = resultRows(results).map(({ path, form, unit, meaning }) => [code(path), form, unit, meaning]);
  return [
    `## ${id}`,
    `**${title}.** ${purpose} It takes these kinds of model: ${kinds.map(code).join(', ')}.`,
    options.length > 0 ? table(['Option', 'Form', 'Default', 'Meaning'], inputRows(options)) : 'It has no options.',
    table(['Result field', 'Form', 'Unit', 'Meaning'], fields),
    references.map(sourceOf).join('\n'),
  ];
}

async function groupPage(question, analyses) {
  const sections = await Promise.all(analyses.filter((one) => one.question === question).map(analysisSection));
  return page(
    question,
    'Every result also has `warnings` and `checks`. [Values in JSON](../models.md#values-in-json) describes the forms.',
    ...sections.flat(),
  );
}

function kindSection({ kind, title, description, fields }, place) {
  const targets = (KINDS[place].conversions ?? []).map(({ to }) => code(to));
  const conversion = targets.length > 0 ? ` It converts to ${targets.join(' and ')}.` : '';
  return [
    `## ${kind}`,
    `**${title}.** ${description}.${conversion}`,
    table(['Field', 'Form', 'Default', 'Meaning'], inputRows(fields)),
  ];
}

function formatsPage() {
  const rows = FILE_FORMATS.map(({ id, name, reads, omits }) => [name, code(id), reads, omits]);
  return page(
    'File formats',
    'The formats are tried in this order, binary signatures first. [Files](../formats.md) says how their variables become a model.',
    table(['Format', 'Name in JSON', 'What is read', 'What is not'], rows),
  );
}

/** The text of each page, by its name in `docs/reference`. */
export async function referencePages(): Promise<Record<string, string>> {
  const analyses = await listAnalyses();
  const pages = {
    models: page('Kinds of model', ...describeKinds().flatMap(kindSection)),
    formats: formatsPage(),
  };
  for (const [group, question] of Object.entries(QUESTIONS)) pages[group] = await groupPage(question, analyses);
  return pages;
}
