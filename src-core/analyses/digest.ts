/** What a sweep keeps of one point's result. It is small and plain JSON, so it can come from a thread or from a file. */
import * as z from 'zod';
import { refuseOption } from '../base/errors';
import { suggestion } from '../base/suggestion';
import * as complexMatrix from '../linalg/complex-matrix';
import { indices } from '../linalg/vector';
import { toJson, type Json } from '../values/json';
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

function modesOf(fields: object): Answered['modes'] {
  const { naturalFrequencies, dampingRatios, shapes } = fields as {
    naturalFrequencies?: Float64Array;
    dampingRatios?: Float64Array;
    shapes?: complexMatrix.Dense;
  };
  if (!naturalFrequencies || !dampingRatios || !shapes) return undefined;
  const X = complexMatrix.select(shapes, sampledCoordinates(shapes.rows), indices(Math.min(shapes.cols, MAX_MODES)));
  return indices(X.cols).map((j) => {
    const { re, im } = complexMatrix.column(X, j);
    return { frequency: naturalFrequencies[j], damping: dampingRatios[j], re: Array.from(re), im: Array.from(im) };
  });
}

/** A number among the result's fields, by a path such as `stepInfo.0.0.overshoot`. */
function fieldAt(fields: object, path: string, labels: string[]): number {
  const [head, ...rest] = path.split('.');
  const member = (value: unknown, name: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, name)
      ? (value as Record<string, Json>)[name]
      : undefined;
  const value = rest.reduce(member, toJson(member(fields, head)));
  if (typeof value === 'number' || typeof value === 'boolean' || value === 'Infinity' || value === '-Infinity')
    return Number(value);
  refuseOption('figure', `The result has no figure "${path}".${suggestion(path, labels)}`);
}

/** The key values that the result shows; or only `figure`, which is one's label or a field's path. */
export function digestOf(outcome: Outcome, figure?: string): Answered {
  const isField = figure !== undefined && Object.hasOwn(outcome.fields, figure.split('.')[0]);
  const shown = isField
    ? []
    : outcome
        .present()
        .values.flatMap(({ label, unit, value }) =>
          typeof value === 'number' || typeof value === 'boolean' ? [{ label, unit, value: Number(value) }] : [],
        );
  const chosen = (name: string): Answered['quantities'] => [
    shown.find(({ label }) => label.toLowerCase() === name.toLowerCase()) ?? {
      label: name,
      value: fieldAt(
        outcome.fields,
        name,
        shown.map(({ label }) => label),
      ),
    },
  ];
  const failed = outcome.checks.find(({ verdict }) => verdict === 'warn');
  return {
    quantities: figure === undefined ? shown : chosen(figure),
    doubt: outcome.warnings[0] ?? (failed && `${failed.name}: ${failed.sentence}`),
    ...(outcome.checks.length === 0 && { unchecked: true }),
    modes: modesOf(outcome.fields),
  };
}
