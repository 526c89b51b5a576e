/** `polewright inspect`. */
import { refuse } from '../../src-core/base/errors';
import { formatOf } from '../../src-core/formats/file-formats';
import { contentsToJson, readFile } from '../../src-core/formats/read';
import { guessPlans } from '../../src-core/formats/roles';
import { readOptionsSchema } from '../../src-core/formats/study-file';
import { summarizeVariable } from '../../src-core/formats/variable-summary';
import { sizeText } from '../../src-core/linalg/types';
import { summarizeModel } from '../../src-core/models/model';
import { parseValue } from '../../src-core/values/parse';
import { print, tabulate, withProgress, wrap } from './terminal';

export async function inspect(path: string, { json, ...flags }: { json?: boolean }): Promise<void> {
  const options = parseValue(readOptionsSchema, flags, 'options');
  const contents = await withProgress((progress) => readFile(path, options, progress));
  for (const { option, question, choices } of contents.ambiguities) {
    const offers = choices.map(({ value, label }) => `--${option} ${value} (${label})`).join(' or ');
    refuse('ambiguous-file', `${contents.name} is ambiguous. ${question} Add ${offers}.`);
  }
  if (json) return console.log(JSON.stringify(contentsToJson(contents)));
  const rows = contents.variables.map(summarizeVariable).map((variable) => {
    const traits = [
      variable.sparse ? 'sparse' : 'dense',
      variable.complex && 'complex',
      variable.labelled && 'labelled',
    ];
    return [variable.name, sizeText(variable), String(variable.nonzeros), traits.filter(Boolean).join(', ')];
  });
  const guesses = guessPlans([contents]).map(({ kind, roles }) => {
    const parts = Object.entries(roles).map(([role, { variable }]) =>
      role === variable ? role : `${role} = ${variable}`,
    );
    return `The names suggest a ${kind} model: ${parts.join(', ')}.`;
  });
  print(
    `${contents.name}: ${formatOf(contents.format).name}`,
    rows.length > 0 && tabulate(rows, ['Variable', 'Size', 'Nonzero', 'Storage']),
    contents.models.map(({ name, model }) => `Model "${name}" (${model.kind}): ${summarizeModel(model)}`).join('\n'),
    guesses.join('\n'),
    contents.warnings.map((warning) => wrap(`Warning: ${warning}`)).join('\n'),
  );
}
