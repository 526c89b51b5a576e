import type { PickedPoint, Place } from '../../src-core/figures/chart/chart';
import type { FigureSettings } from '../../src-core/figures/settings';

/** A point of a plot that the user drags, or moves by the arrow keys. */
export interface Handle {
  label: string;
  x: number;
  y: number;
  /** @param nearZero How close to y = 0 is only a few pixels from it. */
  move(place: Place, nearZero: number): void;
}

/** What makes a plot a control. */
export interface FigureControl {
  /** Tells the user what to do. */
  hint: string;
  handles?: Handle[];
  /** The part to show at first. */
  focus?: FigureSettings['range'];
  /** A click, or with `sweeps` also a drag, in the plot. */
  pick?(place: Place, point?: PickedPoint): void;
  sweeps?: boolean;
  /** A press where no handle is: it may make one, and returns its index. */
  grab?(point: PickedPoint): number | undefined;
}
