/** What an analysis shows, as plain data. The window and every report draw from it, so they agree. */
import type { Geometry } from '../models/geometry';
import type { Formula } from '../numerics/formula/tex';

export type { Formula };

export type Numbers = Float64Array | number[];

export interface Axis {
  label: string;
  /** `rad/s` marks a frequency, which is shown in Hz when the user prefers that. */
  unit?: string;
  scale?: 'linear' | 'log';
  min?: number;
  max?: number;
  /** Ticks at whole numbers only, as for an index. */
  integer?: boolean;
  /** Names for the positions 0, 1, 2, ... */
  categories?: string[];
}

export interface Series {
  /** Series of one name share a colour and a legend entry. */
  name: string;
  /** A point that is not finite breaks the line. */
  x: Numbers;
  y: Numbers;
  /** Default `line`. `dots` are small and faint, for clouds and raw data. */
  style?: 'line' | 'dashed' | 'steps' | 'bars' | 'points' | 'crosses' | 'circles' | 'dots';
  /** Grey and behind the others: context, which an overlay draws once. */
  muted?: boolean;
  /** From a test. Its phase is known only up to whole turns, so an overlay draws it nearest to the model's. */
  measured?: boolean;
  /** An index into the plot's `channels`; without it the series shows in every channel. */
  channel?: number;
  /** A further value at each point, for the read-out: the frequency along a Nyquist curve, the gain along a locus. */
  parameter?: { label: string; unit?: string; values: Numbers };
}

/** A labelled point; with only `x` a vertical line, with only `y` a horizontal one. */
export interface Mark {
  label: string;
  x?: number;
  y?: number;
  /** Draws a vertical stroke from this height to the point, as for a margin. */
  fromY?: number;
  /** The name of the series whose colour it takes. */
  series?: string;
  channel?: number;
}

export interface Panel {
  y: Axis;
  series: Series[];
  marks?: Mark[];
}

interface Titled {
  /** Figures of one id overlay, whatever made them: `bode`, `step`, `pole-map`. Unique within a view. */
  id: string;
  title: string;
  /** One sentence on how to read it. */
  caption?: string;
}

/** Panels stacked over one horizontal axis. */
export interface Plot extends Titled {
  type: 'plot';
  x: Axis;
  panels: Panel[];
  /** Names of the input-output pairs, or other alternatives, of which one shows at a time. */
  channels?: string[];
  /** Without `channels`: the name of its one pair, by which an overlay finds its place among another plot's. */
  onlyChannel?: string;
  /** Background lines: constant damping, or the unit circle. */
  guides?: 'damping' | 'unit-circle';
  /** Without axes or frame, as for a sketch. */
  bare?: boolean;
  /** The same length for a unit on both axes. */
  equalScales?: boolean;
  /**
   * For a Bode plot of a structure (magnitude in dB, then phase in degrees): what the curves are, so that they can be
   * switched to the other two.
   */
  vibration?: 'receptance' | 'mobility' | 'accelerance';
}

export interface HeatMap extends Titled {
  type: 'heat-map';
  /** `min` and `max` give the extent of a continuous axis; `categories` name the cells. */
  x: Axis;
  y: Axis;
  /** The quantity that colour shows. */
  value: Axis;
  /** A row for each y, from the lowest. A value that is not finite leaves its cell empty. */
  cells: Numbers[];
  /** Drawn over the cells, in the axes' coordinates. */
  series?: Series[];
}

/** Mode shapes: moving on the geometry where there is one, and otherwise bars by coordinate. */
export interface Shapes extends Titled {
  type: 'shapes';
  coordinateNames?: string[];
  geometry?: Geometry;
  /** Each mode shows its shapes side by side: one, or for instance model and test. */
  modes: { label: string; shapes: { name: string; re: Numbers; im?: Numbers }[] }[];
}

export type Figure = Plot | HeatMap | Shapes;

export type Cell = string | number | boolean | null | { re: number; im: number } | Formula;

export interface Table {
  id: string;
  title: string;
  /** A unit of `rad/s` converts as on an axis. */
  columns: { label: string; unit?: string }[];
  rows: Cell[][];
  /** Shown under the table, for instance to say that rows were left out. */
  note?: string;
  /** The id of a `shapes` figure whose k-th mode belongs to the k-th row. */
  selects?: string;
}

export interface KeyValue {
  label: string;
  value: Cell;
  unit?: string;
}

export interface View {
  /** The answer in one sentence. */
  summary: string;
  values: KeyValue[];
  figures: Figure[];
  tables: Table[];
  /** A figure was thinned out for speed. Every number is final. */
  isDraft?: boolean;
}
