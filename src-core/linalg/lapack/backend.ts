/** Uninitialised memory that a routine may use and whose contents nobody reads. */
export interface Scratch {
  bytes: number;
}

/** Fortran passes everything by address. A number is an INTEGER that is only read. Arrays are read and written; `null` is an argument that is never touched. */
export type RawArgument = string | number | Int32Array | Float64Array | Scratch | null;

export interface Backend {
  /** For the status bar and a result's provenance. */
  name: string;
  call(routine: string, values: readonly RawArgument[]): void;
  /** A hint that a large array, not yet touched, is about to be filled. */
  expectUse?(array: ArrayBufferView): void;
}
