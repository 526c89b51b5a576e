/** Which channels and modes of a figure go on the page, and how large. */
import { heightFor } from '../figures/chart';
import { counted } from '../figures/format';
import type { FrequencyUnit } from '../figures/settings';
import type { Figure } from '../figures/view';
import { TEXT_WIDTH, type FigureBlock, type Picture } from './blocks';
import type { Selection } from './document';

const MOST_CHANNELS = 4;
const MOST_MODES = 6;

const sentence = (text: string): string => (/[.?!]$/.test(text) ? text : `${text}.`);

function chosen(wanted: number[] | undefined, count: number, usual: number): number[] {
  const valid = wanted?.filter((k) => Number.isInteger(k) && k >= 0 && k < count);
  return valid?.length ? valid : Array.from({ length: Math.min(count, usual) }, (_, k) => k);
}

export function figureBlocks(
  figure: Figure,
  selection: Selection,
  frequencyUnit?: FrequencyUnit,
): Omit<FigureBlock, 'label'>[] {
  const picture = (
    settings: object,
    width: number = TEXT_WIDTH,
    height: number = heightFor(figure, width),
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
  if (figure.type === 'shapes') {
    const modes = chosen(selection.modes, figure.modes.length, MOST_MODES);
    const pictures = modes.map((mode) => ({
      ...(modes.length > 1 ? picture({ mode, fontSize: 11 }, TEXT_WIDTH / 2, 220) : picture({ mode })),
      label: figure.modes[mode].label,
    }));
    const rows = pictures.flatMap((_, k) => (k % 2 ? [] : [pictures.slice(k, k + 2)]));
    const part =
      modes.length < figure.modes.length ? `, ${modes.length} of ${counted(figure.modes.length, 'mode')}` : '';
    return rows.length > 0 ? [block(figure.title + part, rows)] : [];
  }
  const channels = figure.type === 'plot' ? (figure.channels ?? []) : [];
  if (channels.length < 2) return [block(figure.title, [[picture({})]])];
  const shown = chosen(selection.channels, channels.length, channels.length > MOST_CHANNELS ? 1 : MOST_CHANNELS);
  const part = shown.length < channels.length ? ` (one of ${channels.length} channels)` : '';
  return shown.map((channel) => block(`${figure.title}, ${channels[channel]}${part}`, [[picture({ channel })]]));
}
