/**
 * Where the plot is the control. An analysis declares, as plain data, what a gesture in one of its figures does to its
 * options. The window carries that out, and knows no analysis, figure or series by name.
 */

interface InFigures {
  /** The ids of the plots that take the gesture. */
  figures: readonly string[];
  /** Tells the user what to do. */
  hint: string;
}

/** A ringed point whose coordinates are options, moved by the pointer or the arrow keys. With one coordinate fixed, it slides along a line. */
export interface PointHandle<Option extends string = string> extends InFigures {
  gesture: 'drag-point';
  /** Its name for a screen reader. */
  label: string;
  /** The option that holds the coordinate, or the fixed coordinate itself. A frequency is in rad/s even while Hz is shown. */
  x: Option | number;
  y: Option | number;
  /** The least and greatest values that the options take. The point stops there. */
  within?: { x?: readonly [number, number]; y?: readonly [number, number] };
}

/** A click on a bar, or a drag along the bars, sets a whole number from 1 on. */
export interface BarHandle<Option extends string = string> extends InFigures {
  gesture: 'pick-bar';
  sets: Option;
  /** The options that would contradict the choice. */
  clears: readonly Option[];
}

/** A click on a curve sets an option to the series' `parameter` there, such as the gain along a locus. */
export interface CurveHandle<Option extends string = string> extends InFigures {
  gesture: 'pick-on-curve';
  sets: Option;
}

/** The poles of a list are dragged in the complex plane, each with its conjugate. */
export interface PoleHandles<Option extends string = string> extends InFigures {
  gesture: 'drag-poles';
  /** The list of wanted poles. */
  sets: Option;
  /** The list of the poles that they replace. While it has any, dragging a further pole adds it to both lists. */
  replaced: Option;
  /** The series whose poles can be added so. */
  series: readonly string[];
  /** The hint while that is possible. */
  hintWhileReplacing: string;
}

export type Handles<Option extends string = string> =
  PointHandle<Option> | BarHandle<Option> | CurveHandle<Option> | PoleHandles<Option>;
