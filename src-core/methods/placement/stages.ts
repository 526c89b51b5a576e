/** The record of what ran on the way to a gain. */

export const STAGE_NAMES = [
  'sections',
  'rescaling',
  'hessenberg',
  'staircase',
  'start-repair',
  'dfp',
  'power-sor',
  'l-bfgs',
  'fine-l-bfgs',
  'polish',
  'volume-comparison',
  'second-polish',
  'largest-volume',
  'correction',
] as const;

export interface PlacementStage {
  name: (typeof STAGE_NAMES)[number];
  iterations?: number;
  /** The stage's own measure, at its start and after each iteration. */
  history?: number[];
}

/** How an iterative method fared. */
export interface IterationRecord {
  /** The method's measure at the start and after each iteration. */
  history: number[];
  iterations: number;
  converged: boolean;
}
