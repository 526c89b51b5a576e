/** Every type of figure, one line each. */
import type { FigureTraits, FigureType } from './figure-type';
import { heatMapType } from './types/heat-map/type';
import { plotType } from './types/plot/type';
import { shapesType } from './types/shapes/type';
import type { Figure } from './view';

const FIGURE_TYPES: { [Name in Figure['type']]: FigureType<Extract<Figure, { type: Name }>> } = {
  plot: plotType,
  'heat-map': heatMapType,
  shapes: shapesType,
};

export const typeOf = (figure: Figure): FigureType<Figure> => FIGURE_TYPES[figure.type];

export const traitsOf = (figure: Figure): FigureTraits => typeOf(figure).traits(figure);

/** The height that suits a figure of this width. */
export const heightFor = (figure: Figure, width: number): number => Math.round(width * traitsOf(figure).aspectRatio);
