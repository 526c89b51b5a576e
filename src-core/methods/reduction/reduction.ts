/** What a method makes of a model's stable part. */
import type { Matrix } from '../../linalg/types';
import type { System } from '../../models/system';

/** What only some methods report. */
export interface MethodReport {
  hankelSingularValues?: Float64Array;
  errorBound?: number;
  iterations?: number;
  converged?: boolean;
  /** The watched entry after each sweep, or the denominator after each step. */
  history?: number[] | number[][];
  num?: number[] | number[][][];
  den?: number[];
}

export interface Reduction {
  system: System;
  report: MethodReport;
  /** The reduced state is W' times the stable part's. Only the modal methods give it. */
  W?: Matrix;
  /** What an iteration should make fall, after each step. */
  changes?: number[];
  warnings?: string[];
}
