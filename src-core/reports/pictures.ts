/** Which channels and modes of a figure go on the page, and how large. */
import { counted } from '../base/format';
import { heightFor, traitsOf } from '../figures/figure-types';
import { MODEL_DRAWING_ID } from '../figures/model-drawing';
import type { FrequencyUnit } from '../figures/settings';
import { usualChannels, usualModes } from '../figures/usual-parts';
import type { Figure } from '../figures/view';
import { TEXT_WIDTH, type FigureBlock, type Picture } from './blocks';
import type { Selection } from './document';

/** A sketch of a model needs less height than a plot. */
const SKETCH_HEIGHT = 220;

const sentence = (text: string): string => (/[.?!]$/.test(text) ? text : `${text}.`);

function chosen(wanted: number[] | undefined, count: number, usual: (count: number) => number[]): number[] {
  const valid = wanted?.filter((k) => Number.isInteger(k) && k >= 0 && k < count);
  return valid?.length ? valid : usual(count);
}

export function figureBlocks(
  figure: Figure,
  selection: Selection,
  frequencyUnit?: FrequencyUnit,
): Omit<FigureBlock, 'label'>[] {
  const picture = (
    settings: object,
    width: number = TEXT_WIDTH,
    height: number = figure.id === MODEL_DRAWING_ID ? SKETCH_HEIGHT : heightFor(figure, width),
  ): Picture => ({
    figure,
    settings: {
      frequencyUnit,
      vibration: selection.vibration,
      width,
      height: Math.min(height, 1.15 * TEXT_WIDTH),
      ...settings,
    },
  });
  const block = (title: string, rows: Picture[][]): Omit<FigureBlock, 'label'> => ({
    type: 'figure',
    caption: [sentence(title), figure.caption].filter(Boolean).join(' '),
    rows,
  });
  const { modes: modeNames, channels = [] } = traitsOf(figure);
  if (modeNames) {
    const modes = chosen(selection.modes, modeNames.length, usualModes);
    const pictures = modes.map((mode) => ({
      ...(modes.length > 1 ? picture({ mode, fontSize: 11 }, TEXT_WIDTH / 2, 220) : picture({ mode })),
      label: modeNames[mode],
    }));
    const rows = pictures.flatMap((_, k) => (k % 2 ? [] : [pictures.slice(k, k + 2)]));
    const part = modes.length < modeNames.length ? `, ${modes.length} of ${counted(modeNames.length, 'mode')}` : '';
    return rows.length > 0 ? [block(figure.title + part, rows)] : [];
  }
  if (channels.length < 2) return [block(figure.title, [[picture({})]])];
  const shown = chosen(selection.channels, channels.length, usualChannels);
  const part = shown.length < channels.length ? ` (one of ${channels.length} channels)` : '';
  return shown.map((channel) => block(`${figure.title}, ${channels[channel]}${part}`, [[picture({ channel })]]));
}
