/** Study files: JSON in which `{"file", "variable"}` may stand for any matrix, or for a whole model. */
import { basename, dirname, resolve } from 'node:path';
import * as z from 'zod';
import { Refusal, refuse } from '../base/errors';
import { suggestion } from '../base/suggestion';
import type { Model } from '../models/model';
import { parseValue } from '../values/parse';
import type { FileContents, Progress, ReadOptions } from './contents';
import { loadBytes, sizeOnDisk } from './disk';
import { parseJson } from './json-text';
import { FILE_LIMITS, requireBytes } from './limits';
import { listed } from './reader';
import { decodeText } from './text';

/** Validates `ReadOptions` that come from outside. */
export const readOptionsSchema = z.strictObject({
  decimal: z.enum(['point', 'comma']).optional(),
  separator: z.enum(['comma', 'semicolon', 'tab', 'space', 'bar']).optional(),
  heading: z.enum(['yes', 'no']).optional(),
  encoding: z.string().max(40).optional(),
});

const referenceSchema = readOptionsSchema.extend({
  file: z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]),
  variable: z.string().optional(),
});

export interface LoadedStudy {
  /** Ready for `runStudy`. */
  study: unknown;
  /** What the readers remarked, each with its file's name. */
  warnings: string[];
}

function pick<T extends { name: string }>(items: T[], noun: string, file: string, name?: string): T {
  const names = items.map((item) => item.name);
  if (name === undefined && items.length === 1) return items[0];
  if (items.length === 0) refuse('invalid-study', `${file} holds no ${noun}.`);
  if (name === undefined)
    refuse('invalid-study', `${file} holds more than one ${noun}, so name a "variable": ${listed(names, 40)}.`);
  return (
    items.find((item) => item.name === name) ??
    refuse('invalid-study', `${file} has no ${noun} "${name}".${suggestion(name, names)}`)
  );
}

/** Replaces every reference by what it names. Paths are relative to `folder`, and each file is read once. */
export async function resolveReferences(input: unknown, folder: string, progress?: Progress): Promise<LoadedStudy> {
  const files = new Map<string, FileContents>();
  const warnings = new Set<string>();

  async function open(file: string, options: ReadOptions): Promise<FileContents> {
    const { readFile, requireSettled } = await import('./read');
    // A study written on Windows opens elsewhere too.
    const location = resolve(folder, file.replaceAll('\\', '/'));
    const key = JSON.stringify([location, options]);
    const contents = files.get(key) ?? requireSettled(await readFile(location, options, progress));
    files.set(key, contents);
    const remarks = contents.warnings.filter((warning) => !warning.startsWith('Not read:'));
    for (const warning of remarks) warnings.add(`${contents.name}: ${warning}`);
    return contents;
  }

  /** A ready-made model, or else the one that the variables' names suggest. */
  async function modelOf(all: FileContents[], variable?: string): Promise<Model> {
    const models = all.flatMap((contents) => contents.models);
    const name = listed(all.map((contents) => contents.name));
    // The matrices of a JSON model are listed as variables too, but without its names and sample time.
    const guesses = variable === undefined && (all[0].format !== 'json' || models.length === 0);
    const plans = guesses ? (await import('./roles')).guessPlans(all) : [];
    const isLone = models.length === 0 && all.length === 1 && all[0].variables.length === 1;
    const plan = plans.find(({ kind }) => kind !== 'matrix' || isLone);
    if (!plan) return pick(models, 'model', name, variable).model;
    const assembled = (await import('./assemble')).assembleModel(all, plan);
    const roles = Object.entries(plan.roles).map(([role, chosen]) => `${role} = ${chosen.variable}`);
    if (plans.length > 1)
      warnings.add(`${name} could give several models. This is a ${plan.kind} one: ${roles.join(', ')}.`);
    for (const warning of assembled.warnings) warnings.add(`${name}: ${warning}`);
    return assembled.model;
  }

  async function follow(reference: unknown, path: string[]): Promise<unknown> {
    const { file, variable, ...options } = parseValue(referenceSchema, reference, 'study');
    const all: FileContents[] = [];
    for (const one of [file].flat()) all.push(await open(one, options));
    const [{ variables, models, name, format }] = all;
    const isNamed = (item: { name: string }): boolean => item.name === variable;
    const isWhole =
      variable === undefined
        ? format === 'json' && models.length > 0
        : models.some(isNamed) && !variables.some(isNamed);
    const wantsModel = String(path) === 'model' || all.length > 1 || variables.length === 0 || isWhole;
    try {
      return wantsModel ? await modelOf(all, variable) : pick(variables, 'variable', name, variable).matrix;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(error.code, [error.message, ...all.flatMap((contents) => contents.warnings)].join(' '));
    }
  }

  async function visit(value: unknown, path: string[]): Promise<unknown> {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (path.length > 0 && typeof [(value as { file?: unknown }).file].flat()[0] === 'string') {
      return follow(value, path).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        refuse(error.code, `${path.join('.')}: ${error.message}`, path.join('.'));
      });
    }
    if (Array.isArray(value) && !value.some((item) => typeof item === 'object')) return value;
    const fields: [string, unknown][] = [];
    for (const [name, item] of Object.entries(value)) fields.push([name, await visit(item, [...path, name])]);
    return Array.isArray(value) ? fields.map(([, item]) => item) : Object.fromEntries(fields);
  }

  return { study: await visit(input, []), warnings: [...warnings] };
}

export async function loadStudyFile(path: string, progress?: Progress): Promise<LoadedStudy> {
  requireBytes(path, sizeOnDisk(path), FILE_LIMITS.jsonBytes);
  const { text } = await decodeText(loadBytes(path));
  return resolveReferences(parseJson(text, basename(path), 'invalid-study'), dirname(path), progress);
}
