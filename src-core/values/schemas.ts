/**
 * Schemas for the values of options and models. Each accepts the JSON form and the in-memory one, and names the control
 * that a form shows for it. Give a field its words with `.meta({ label, help, unit })`.
 */
import * as z from 'zod';
import { Refusal, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { toList } from '../linalg/complex';
import { from as asComplex, type Dense } from '../linalg/complex-matrix';
import { toAnyDense, toDense } from '../linalg/sparse/matrix';
import type { AnyMatrix, Complex, Matrix, RealMatrix } from '../linalg/types';
import type { FieldMeta, ValueControl } from './fields';
import { readMatrix, readRealMatrix, requireVector } from './read-matrix';

declare module 'zod' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges our words into zod's metadata
  interface GlobalMeta extends FieldMeta {}
}

/** A schema from a reader that throws a `Refusal` whose message continues the field's name ("is required"). */
export function valueSchema<T>(control: ValueControl, read: (value: unknown) => T): z.ZodType<T> {
  return z
    .unknown()
    .transform((value, context) => {
      try {
        return read(value);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        context.issues.push({ code: 'custom', message: error.message, input: value, params: { refusal: error } });
        return z.NEVER;
      }
    })
    .meta({ control });
}

const readVector = (value: unknown): Float64Array => toDense(requireVector(readRealMatrix(value))).data;

function readComplexList(value: unknown): Complex[] {
  const list = requireVector(readMatrix(value));
  const count = list.rows * list.cols;
  if (count > LIMITS.gridPoints) refuse('too-large', `has ${count} entries, where the limit is ${LIMITS.gridPoints}`);
  return toList(asComplex(toAnyDense(list)));
}

/** Real; dense or sparse as given. */
export const realMatrix = (): z.ZodType<RealMatrix> => valueSchema('matrix', readRealMatrix);
/** Real, made dense. */
export const denseMatrix = (): z.ZodType<Matrix> => valueSchema('matrix', (value) => toDense(readRealMatrix(value)));
/** Real or complex; dense or sparse as given. */
export const anyMatrix = (): z.ZodType<AnyMatrix> => valueSchema('matrix', readMatrix);
/** Real or complex, made dense. */
export const anyDenseMatrix = (): z.ZodType<Dense> => valueSchema('matrix', (value) => toAnyDense(readMatrix(value)));
/** Real numbers; one row or column of a matrix will do. */
export const vector = (): z.ZodType<Float64Array> => valueSchema('vector', readVector);
/** Real or complex numbers. */
export const complexList = (): z.ZodType<Complex[]> => valueSchema('complex-list', readComplexList);
/** Complex numbers that a form also takes as frequency and damping. */
export const poleList = (): z.ZodType<Complex[]> => valueSchema('poles', readComplexList);

/** A pair [from, to] with from < to. */
export function interval(): z.ZodType<[number, number]> {
  return valueSchema('interval', (value) => {
    const ends = readVector(value);
    if (ends.length === 2 && ends[0] < ends[1]) return [ends[0], ends[1]];
    refuse('invalid-study', 'should be two numbers, the lower one first');
  });
}

/** The option `method`: `auto`, the default, and the named ones, each with a line on when to use it. */
export function methodChoice<const Name extends string>(
  auto: string,
  named: Record<Name, string>,
): z.ZodType<Name | 'auto'> {
  return z
    .enum(['auto', ...Object.keys(named)])
    .default('auto')
    .meta({
      label: 'Method',
      help: 'The algorithm. The result names the one that ran.',
      advanced: true,
      choices: { auto, ...named },
    }) as z.ZodType<Name | 'auto'>;
}
