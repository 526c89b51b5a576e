/** How a method of the API is declared. */
import * as z from 'zod';
import { parseValue } from '../../src-core/values/parse';
import type { Workbench } from './workbench';

export type Method<Input, Output> = (workbench: Workbench, input: Input) => Promise<Output>;

/** The handler sees only input that fits `shape`, whoever sent it. */
export function method<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  handle: (workbench: Workbench, input: z.output<z.ZodObject<Shape>>) => Output | Promise<Output>,
): Method<z.input<z.ZodObject<Shape>>, Output> {
  const schema = z.strictObject(shape);
  return async (workbench, input) => handle(workbench, parseValue(schema, input, 'request'));
}

export const id = z.number().int().positive();
export const name = z.string().trim().min(1).max(200);
export const record = z.record(z.string(), z.unknown());
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'should be the bytes of a file');
