/** A report laid out as a list of blocks, numbered and worded, so that its three formats cannot differ in content. */
import type { Figure, Formula } from '../figures/view';
import type { ImageSettings } from './image';

/** The width of the text, in the pixels of a figure. */
export const TEXT_WIDTH = 680;

export type Inline = string | Formula;

export interface TableCell {
  content: Inline;
  /** Marks a check that did not pass. */
  alert?: boolean;
}

export interface Heading {
  type: 'heading';
  level: 1 | 2;
  /** With its number. */
  text: string;
  anchor: string;
}

export interface TableBlock {
  type: 'table';
  /** "Table 3." and its title; a list of key values has neither. */
  label?: string;
  caption?: string;
  heading?: string[];
  /** For each column its alignment, and its share of the text's width. */
  columns: { right: boolean; share: number }[];
  rows: TableCell[][];
  note?: string;
  /** The type's size, against the usual one of tables. */
  scale: number;
}

export interface Picture {
  figure: Figure;
  settings: ImageSettings & { width: number; height: number };
  /** Stands under a picture that shares its figure with others. */
  label?: string;
}

export interface FigureBlock {
  type: 'figure';
  label: string;
  caption: string;
  /** Rows of pictures side by side. */
  rows: Picture[][];
}

export type Block =
  | Heading
  | { type: 'paragraph'; content: Inline[]; tone?: 'lead' | 'faint' }
  | { type: 'notice'; label: string; text: string }
  | { type: 'list'; items: Inline[][] }
  | { type: 'code'; text: string }
  | TableBlock
  | FigureBlock;

export interface Logo {
  png: Uint8Array;
  /** As shown, in pixels. */
  width: number;
  height: number;
}

export interface Layout {
  title: string;
  /** The author and the date. */
  byline: string;
  author?: string;
  logo?: Logo;
  paper: 'A4' | 'Letter';
  contents: Heading[];
  blocks: Block[];
}

export const COLOURS = {
  text: '#1f2933',
  faint: '#5b6673',
  accent: '#0b4f7c',
  rule: '#c9d0d8',
  shade: '#f3f5f7',
  alert: '#9a3f00',
  alertShade: '#fdf1e4',
} as const;
