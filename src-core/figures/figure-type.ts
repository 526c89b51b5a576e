/** What a type of figure declares. Nothing else in the window, the reports or the exports branches on the type. */
import type { Plugin } from 'chart.js';
import type { Scene } from './chart/scene';
import type { FigureSettings, Vibration } from './settings';
import type { Cell, Figure, Plot } from './view';

/** How a figure is laid out, and which settings and gestures it takes. */
export interface FigureTraits {
  /** Its height over its width. */
  aspectRatio: number;
  /** The names of the alternatives that `settings.channel` chooses from. */
  channels?: string[];
  /** The names of those that `settings.mode` chooses from. A report shows several side by side. */
  modes?: string[];
  /** What its curves are, if `settings.vibration` can switch them. */
  vibration?: Vibration;
  /** It moves as `settings.phase` runs through a cycle. */
  isAnimated?: boolean;
  /** A drag changes `settings.viewpoint`. */
  canTurn?: boolean;
  /** The axes along which it zooms and pans. */
  zoom?: 'x' | 'xy';
  /** Figures with the same text here move their read-outs together. */
  linkedQuantity?: string;
  /** A figure of this id makes results comparable even if their analyses differ. */
  invitesComparison?: boolean;
}

/** What a type draws beyond the series of its plot. */
export interface Backdrop {
  plugin: Plugin;
  /** The room that it needs on the right, in font sizes. */
  rightMargin: number;
  /** The colours that stand out against it. */
  seriesColours: string[];
  /** The read-out at a place, in the units shown. */
  describe(x: number, y: number): string | undefined;
}

export interface DataColumn {
  heading: string;
  values: ArrayLike<Cell | undefined>;
}

export interface Named<T> {
  /** Such as "Full" or "Reduced to 10 states". */
  name: string;
  figure: T;
}

export interface FigureType<Own extends Figure> {
  traits(figure: Own): FigureTraits;
  /** The axes and series to draw, in the figure's own units. The window and the still pictures both draw this. */
  asPlot(figure: Own, settings: FigureSettings): Plot;
  backdrop?(figure: Own, scene: Scene, settings: FigureSettings): Backdrop;
  /** All its numbers, unthinned and in the units shown, for CSV. */
  columns(figure: Own, settings: FigureSettings): DataColumn[];
  /** Two or more as one figure; undefined if these cannot share axes. */
  overlay?(parts: Named<Own>[]): Own | undefined;
}
