/** What a sweep keeps of one point's result. It is small and plain JSON, so it can come from a thread or from a file. */
import * as z from 'zod';
import { refuseOption } from '../base/errors';
import { suggestion } from '../base/suggestion';
import * as complexMatrix from '../linalg/complex-matrix';
import { indices } from '../linalg/vector';
import { toJson, type Json } from '../values/json';
import type { ResultModes } from './analysis';
import type { Outcome } from './study';

/** A value that is not finite travels as its name. */
const number = z.union([z.number(), z.enum(['Infinity', '-Infinity', 'NaN'])]).transform(Number);
const numbers = z.array(number);

export const digestSchema = z.union([
  z.strictObject({ failure: z.string() }),
  z.strictObject({
    quantities: z.array(z.strictObject({ label: z.string(), unit: z.string().optional(), value: number })),
    /** The first warning or failed check. */
    doubt: z.string().optional(),
    /** The result had no check. */
    unchecked: z.literal(true).optional(),
    modes: z.array(z.strictObject({ frequency: number, damping: number, re: numbers, im: numbers })).optional(),
  }),
]);
export type Digest = z.output<typeof digestSchema>;
export type Answered = Exclude<Digest, { failure: string }>;

export const answerOf = (digest: Digest | undefined): Answered | undefined =>
  digest && 'quantities' in digest ? digest : undefined;

/** So many of the lowest modes are followed, each by at most so many of its coordinates. */
const MAX_MODES = 24;
const MAX_COORDINATES = 200;

/** Its multiples fill the unit interval most evenly, and with no period. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** One from each equal stretch, at a place that varies: a fixed stride could meet the same direction at every node. */
function sampledCoordinates(count: number): number[] {
  if (count <= MAX_COORDINATES) return indices(count);
  return indices(MAX_COORDINATES).map((k) => Math.floor(((k + ((k * GOLDEN_RATIO) % 1)) * count) / MAX_COORDINATES));
}

function sampledModes({ naturalFrequencies, dampingRatios, shapes }: ResultModes = {}): Answered['modes'] {
  if (!naturalFrequencies || !dampingRatios || !shapes) return undefined;
  const X = complexMatrix.select(shapes, sampledCoordinates(shapes.rows), indices(Math.min(shapes.cols, MAX_MODES)));
  return indices(X.cols).map((j) => {
    const { re, im } = complexMatrix.column(X, j);
    return { frequency: naturalFrequencies[j], damping: dampingRatios[j], re: Array.from(re), im: Array.from(im) };
  });
}

function memberOf(value: unknown, name: string): unknown {
  const hasMember = typeof value === 'object' && value !== null && Object.hasOwn(value, name);
  return hasMember ? (value as Record<string, Json>)[name] : undefined;
}

/** A number among the result's fields, by a path such as `stepInfo.0.0.overshoot`. */
function numberAt(fields: object, path: string): number | undefined {
  const [name, ...below] = path.split('.');
  const value = below.reduce(memberOf, toJson(memberOf(fields, name)));
  const isInfinite = value === 'Infinity' || value === '-Infinity';
  return typeof value === 'number' || typeof value === 'boolean' || isInfinite ? Number(value) : undefined;
}

/** Those that are numbers, or truth values. */
function keyValuesOf(outcome: Outcome): Answered['quantities'] {
  return outcome.present().values.flatMap(({ label, unit, value }) => {
    const isNumeric = typeof value === 'number' || typeof value === 'boolean';
    return isNumeric ? [{ label, unit, value: Number(value) }] : [];
  });
}

/** By a field's path, which spares making the figures, or else by a key value's label. */
function chosenQuantity(outcome: Outcome, figure: string): Answered['quantities'][number] {
  const isField = Object.hasOwn(outcome.fields, figure.split('.')[0]);
  const keyValues = isField ? [] : keyValuesOf(outcome);
  const labelled = keyValues.find(({ label }) => label.toLowerCase() === figure.toLowerCase());
  if (labelled) return labelled;
  const value = numberAt(outcome.fields, figure);
  if (value !== undefined) return { label: figure, value };
  const labels = keyValues.map(({ label }) => label);
  refuseOption('figure', `The result has no figure "${figure}".${suggestion(figure, labels)}`);
}

/** Keeps all the result's key values, or only `figure`. */
export function digestOf(outcome: Outcome, figure?: string): Answered {
  const failed = outcome.checks.find(({ verdict }) => verdict === 'warn');
  return {
    quantities: figure === undefined ? keyValuesOf(outcome) : [chosenQuantity(outcome, figure)],
    doubt: outcome.warnings[0] ?? (failed && `${failed.name}: ${failed.sentence}`),
    ...(outcome.checks.length === 0 && { unchecked: true }),
    modes: sampledModes(outcome.modes),
  };
}
