/** How to run each study again: its study file, whole where the model is small. */
import { isMatrix, isSparse } from '../linalg/types';
import { toJson, type Json } from '../values/json';
import type { Block } from './blocks';
import type { ResultSection } from './document';

/** A model or option of more numbers than this is referred to, not printed. */
const MAX_NUMBERS = 150;
const LINE_LENGTH = 96;

function countOf(value: unknown): number {
  if (isMatrix(value)) return isSparse(value) ? 3 * value.values.length : value.rows * value.cols;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).length;
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((count: number, part) => count + countOf(part), 0);
}

/** What fits stays on one line, and a long list of numbers fills its lines. */
function layOutJson(value: Json, indent: string = '', used: number = 0): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const parts = Object.entries(value).map(([name, part]) => {
    const key = Array.isArray(value) ? '' : `${JSON.stringify(name)}: `;
    return key + layOutJson(part, inner, key.length);
  });
  const line = `${open}${parts.join(', ')}${close}`;
  if (!line.includes('\n') && indent.length + used + line.length < LINE_LENGTH) return line;
  const fills = Array.isArray(value) && value.every((part) => typeof part !== 'object');
  const lines: string[] = [];
  for (const part of parts) {
    if (fills && lines.length > 0 && inner.length + lines.at(-1)!.length + part.length + 3 < LINE_LENGTH)
      lines.push(`${lines.pop()}, ${part}`);
    else lines.push(part);
  }
  return `${open}\n${lines.map((text) => inner + text).join(',\n')}\n${indent}${close}`;
}

const fileNameOf = (name: string): string =>
  name
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join('-')
    .slice(0, 40) ?? 'study';

/** @param printedIn The heading of an earlier study of the same model, which is then not printed again. */
export function studyBlocks({ name, analysis, model, options, seed }: ResultSection, printedIn?: string): Block[] {
  const large = Object.entries(options)
    .filter(([, value]) => countOf(value) > MAX_NUMBERS)
    .map(([option]) => option);
  const isLarge = countOf(model.model) > MAX_NUMBERS;
  const modelFile = isLarge || printedIn ? `${fileNameOf(model.name)}-model.json` : undefined;
  const study = toJson({
    analysis,
    model: modelFile ? { file: modelFile } : model.model,
    options: { ...options, ...Object.fromEntries(large.map((option) => [option, '…'])) },
    seed,
  });
  const revision = model.revision === undefined ? '' : `, revision ${model.revision},`;
  const steps = [
    isLarge && `Export the model "${model.name}"${revision} as ${modelFile}, beside the study file.`,
    !isLarge && printedIn && `Save the "model" under "${printedIn}" as ${modelFile}, beside the study file.`,
    large.length > 0 &&
      `Too long to print, and shown as "…": ${large.join(', ')}. The result's own study file holds it all.`,
  ].filter(Boolean);
  const text = [`Save this as ${fileNameOf(name)}.json and run: polewright run ${fileNameOf(name)}.json`, ...steps];
  return [
    { type: 'paragraph', content: [text.join('\n')] },
    { type: 'code', text: layOutJson(study) },
  ];
}
