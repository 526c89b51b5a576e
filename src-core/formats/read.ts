/** The one way into every reader. */
import { Refusal, refuse } from '../base/errors';
import { toJson, type JsonObject } from '../values/json';
import { type FileContents, type Progress, type ReadOptions } from './contents';
import { describeUnreadable, detectBinary, detectText, TELLING_LENGTH } from './detect';
import { loadBytes, loadStart, sizeOnDisk } from './disk';
import { formatOf } from './file-formats';
import { FILE_LIMITS, requireBytes } from './limits';
import { Findings } from './reader';
import { decodeText } from './text';

/** Holds a file to the limit of its format, of which `start` tells enough. */
async function requireSize(name: string, size: number, start: () => Uint8Array): Promise<void> {
  requireBytes(name, size);
  if (size <= Math.min(FILE_LIMITS.jsonBytes, FILE_LIMITS.tableBytes)) return;
  const bytes = start();
  const binary = detectBinary(bytes);
  if (binary && !formatOf(binary).textSignature) return;
  const format = binary ?? detectText((await decodeText(bytes)).text);
  requireBytes(name, size, formatOf(format).maxBytes ?? FILE_LIMITS.textBytes);
}

/**
 * Reads a file's bytes, whatever its format. A damaged file is refused with the format, the place and the cause.
 * An ambiguous one is read by the first choice and lists its `ambiguities`: ask the user, or call `requireSettled`.
 */
export async function readBytes(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
  progress: Progress = () => {},
): Promise<FileContents> {
  await requireSize(name, bytes.length, () => bytes.subarray(0, TELLING_LENGTH));
  if (bytes.length === 0) refuse('invalid-file', `${name} is empty.`);
  const binary = detectBinary(bytes);
  const { text, guessed } = binary ? { text: '', guessed: undefined } : await decodeText(bytes, options.encoding);
  if (text.slice(0, 1000).includes('\0')) {
    refuse('invalid-file', `${name} ${describeUnreadable(bytes)}`);
  }
  const format = binary ?? detectText(text);
  const found = new Findings();
  try {
    const { read } = await formatOf(format).reader();
    await read({ bytes, text, stem: name.replace(/(?<=.)\.\w+$/, ''), options, progress }, found);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const code = error.code === 'too-large' ? error.code : 'invalid-file';
    refuse(
      code,
      `${name} (${formatOf(format).name}) cannot be read. ${error.message.replace(/^./, (c) => c.toUpperCase())}`,
    );
  }
  if (guessed && format === 'table')
    found.warn(`The text is not Unicode and was read as ${guessed}. If names look wrong, choose another encoding.`);
  const { variables, models, warnings, ambiguities } = found;
  if (variables.length + models.length === 0)
    refuse('invalid-file', [`${name} (${formatOf(format).name}) holds no matrix or model.`, ...warnings].join(' '));
  progress(1);
  return { name, format, variables, models, warnings, ambiguities };
}

export async function readFile(path: string, options?: ReadOptions, progress?: Progress): Promise<FileContents> {
  const name = path.split(/[\\/]/).pop()!;
  await requireSize(name, sizeOnDisk(path), () => loadStart(path, TELLING_LENGTH));
  return readBytes(loadBytes(path), name, options, progress);
}

/** Refuses contents that rest on a guess, and names the option that settles it. */
export function requireSettled(contents: FileContents): FileContents {
  if (contents.ambiguities.length === 0) return contents;
  const [{ option, question, choices }] = contents.ambiguities;
  const offers = choices.map(({ value, label }) => `"${value}" (${label})`).join(' or ');
  refuse('ambiguous-file', `${contents.name} is ambiguous. ${question} Set the option "${option}" to ${offers}.`);
}

/** What `polewright inspect --json` prints. */
export function contentsToJson({ format, variables, models, warnings }: FileContents): JsonObject {
  const labelled = variables.filter(({ rowLabels, columnLabels }) => rowLabels ?? columnLabels);
  return {
    format,
    variables: Object.fromEntries(variables.map(({ name, matrix }) => [name, toJson(matrix)])),
    labels: Object.fromEntries(
      labelled.map(({ name, rowLabels, columnLabels }) => [name, toJson({ rows: rowLabels, columns: columnLabels })]),
    ),
    models: Object.fromEntries(models.map(({ name, model }) => [name, toJson(model)])),
    warnings,
  };
}
