import type { Matrix } from '../../linalg/types';
import type { System } from '../../models/system';

/** The result fields that only some methods give. */
export interface MethodFields {
  hankelSingularValues?: Float64Array;
  errorBound?: number;
  iterations?: number;
  converged?: boolean;
  /** The watched entry after each sweep, or the denominator after each step. */
  history?: number[] | number[][];
  num?: number[] | number[][][];
  den?: number[];
}

/** What a method makes of the stable part. */
export interface Reduction {
  system: System;
  fields: MethodFields;
  /** The reduced state is W' times the stable part's. */
  W?: Matrix;
  /** For the figure of an iteration: what should fall at each step. */
  changes?: number[];
  warnings?: string[];
}
