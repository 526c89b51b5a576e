/** Figures of one id, from several results, as one figure. */
import { nicholsOnCommonBranch, onCommonBranch, withMeasuredOnBranch } from './phase-branch';
import { rangeOf } from './ticks';
import { asVibration } from './units';
import type { Figure, Panel, Plot, Series, Shapes, View } from './view';

export interface Named<T> {
  /** Such as "Full" or "Reduced to 10 states". */
  name: string;
  figure: T;
}

/**
 * Channels match by name. Lists that share no name, but are of one length, match by their order. A plot of one channel
 * that no other names has no place, and shows in all.
 */
function mergeChannels(plots: Plot[]): { channels?: string[]; places: (number[] | undefined)[] } {
  const channels: string[] = [];
  const places = plots.map(({ onlyChannel, channels: own }) => {
    if (onlyChannel && plots.some((other) => other.channels?.includes(onlyChannel)))
      return [channels.includes(onlyChannel) ? channels.indexOf(onlyChannel) : channels.push(onlyChannel) - 1];
    if (!own) return undefined;
    if (own.length === channels.length && !own.some((name) => channels.includes(name))) return own.map((_, k) => k);
    if (channels.length === 0) return own.map((name) => channels.push(name) - 1);
    return own.map((name) => (channels.includes(name) ? channels.indexOf(name) : channels.push(name) - 1));
  });
  if (channels.length === 0) return { places };
  // A channel that several results share goes first, since the first is the one that shows.
  const shares = channels.map((_, k) => places.filter((own) => own?.includes(k)).length);
  const order = [...channels.keys()].sort((a, b) => shares[b] - shares[a]);
  return { channels: order.map((k) => channels[k]), places: places.map((own) => own?.map((k) => order.indexOf(k))) };
}

const sameQuantity = (a: Panel, b: Panel): boolean => a.y.label === b.y.label && a.y.unit === b.y.unit;
const isSame = (a: Series, b: Series): boolean =>
  a.name === b.name &&
  a.channel === b.channel &&
  a.y.length === b.y.length &&
  a.y.every((value, k) => Object.is(value, b.y[k]));

function overlayPlots(parts: Named<Plot>[]): Plot {
  const vibration = parts.map(({ figure }) => figure.vibration).find(Boolean);
  const plots = parts.map(({ figure }) => asVibration(figure, vibration));
  const { channels, places } = mergeChannels(plots);
  const panels: Panel[] = [];
  plots.forEach((plot, p) => {
    const own = new Set(
      plot.panels.flatMap(({ series }) => series.filter(({ muted }) => !muted).map(({ name }) => name)),
    );
    const nameOf = (name: string): string => (own.size === 1 || !name ? parts[p].name : `${parts[p].name}: ${name}`);
    const channelOf = (channel?: number): number | undefined =>
      channel === undefined ? (places[p]?.length === 1 ? places[p][0] : undefined) : places[p]?.[channel];
    plot.panels.forEach((panel, k) => {
      let target =
        p === 0
          ? undefined
          : plot.panels.length === plots[0].panels.length
            ? panels[k]
            : panels.find((other) => sameQuantity(other, panel));
      if (!target) panels.push((target = { y: { ...panel.y }, series: [], marks: [] }));
      else
        target.y = {
          ...target.y,
          min: widest(Math.min, target.y.min, panel.y.min),
          max: widest(Math.max, target.y.max, panel.y.max),
        };
      for (const given of panel.series) {
        const series = { ...given, channel: channelOf(given.channel) };
        // Curves that coincide, as a good reduction's do, stay visible when every second one is dashed.
        const dashed = p % 2 === 1 && (series.style ?? 'line') === 'line' && !series.measured && own.size === 1;
        if (!series.muted)
          target.series.push({ ...series, name: nameOf(series.name), ...(dashed && { style: 'dashed' }) });
        else if (!target.series.some((other) => isSame(other, series))) target.series.push(series);
      }
      for (const mark of panel.marks ?? []) {
        const channel = channelOf(mark.channel);
        const twin = target.marks!.find(
          (other) =>
            other.label === mark.label && other.x === mark.x && other.y === mark.y && other.channel === channel,
        );
        if (twin) twin.series = undefined;
        else target.marks!.push({ ...mark, channel, series: nameOf(mark.series ?? [...own][0] ?? '') });
      }
    });
  });
  const [first] = plots;
  // Beyond a test's range there is nothing to compare.
  const tested = panels[0]?.series.filter(({ measured }) => measured).map((series) => series.x) ?? [];
  const [min, max] =
    tested.length > 0
      ? rangeOf(first.x, tested, 0)
      : [widest(Math.min, ...plots.map((plot) => plot.x.min)), widest(Math.max, ...plots.map((plot) => plot.x.max))];
  const x = { ...first.x, min, max };
  const unplaced = channels && channels.length > 1 ? parts.filter((_, p) => !places[p]) : [];
  const caption = [
    plots.every((plot) => plot.caption === first.caption) && first.caption,
    ...unplaced.map(({ name }) => `${name} has one channel, which none of these names, so it is drawn beside each.`),
  ]
    .filter(Boolean)
    .join(' ');
  const overlay = { ...first, caption: caption || undefined, x, panels, channels, onlyChannel: undefined, vibration };
  return withMeasuredOnBranch(nicholsOnCommonBranch(onCommonBranch(overlay)));
}

/** A limit holds only if every figure sets one. */
function widest(pick: (...ends: number[]) => number, ...ends: (number | undefined)[]): number | undefined {
  return ends.includes(undefined) ? undefined : pick(...(ends as number[]));
}

/** Mode k beside mode k, on the coordinates that all of them name. */
function overlayShapes(parts: Named<Shapes>[]): Shapes | undefined {
  const figures = parts.map(({ figure }) => figure);
  const sizeOf = ({ modes }: Shapes): number => modes[0]?.shapes[0]?.re.length ?? 0;
  const base = figures.reduce((least, figure) => (sizeOf(figure) < sizeOf(least) ? figure : least));
  const rows = figures.map((figure) => {
    const index = new Map(figure.coordinateNames?.map((name, k) => [name, k]));
    if (base.coordinateNames?.every((name) => index.has(name)))
      return base.coordinateNames.map((name) => index.get(name)!);
    return sizeOf(figure) === sizeOf(base) ? Array.from({ length: sizeOf(base) }, (_, k) => k) : undefined;
  });
  if (rows.includes(undefined)) return undefined;
  const modes = Array.from({ length: Math.min(...figures.map((figure) => figure.modes.length)) }, (_, k) => ({
    label: [...new Set(figures.map((figure) => figure.modes[k].label))].join(' | '),
    shapes: parts.flatMap(({ name, figure }, p) =>
      figure.modes[k].shapes.map(({ name: own, re, im }, _, all) => ({
        name: all.length > 1 ? `${name}: ${own}` : name,
        re: rows[p]!.map((row) => re[row]),
        im: im && rows[p]!.map((row) => im[row]),
      })),
    ),
  }));
  return { ...base, modes };
}

/** Undefined where they cannot share axes: heat maps, other quantities, continuous against sampled poles. */
export function overlayFigures(parts: Named<Figure>[]): Figure | undefined {
  if (parts.length < 2) return parts[0]?.figure;
  if (parts.every((part): part is Named<Shapes> => part.figure.type === 'shapes')) return overlayShapes(parts);
  if (!parts.every((part): part is Named<Plot> => part.figure.type === 'plot')) return undefined;
  const axesOf = ({ x, guides }: Plot): string =>
    JSON.stringify([x.unit ?? x.label, x.categories, guides === 'unit-circle']);
  return parts.every(({ figure }) => axesOf(figure) === axesOf(parts[0].figure)) ? overlayPlots(parts) : undefined;
}

/** Every figure that at least two of the views have. Those that cannot share axes follow each other. */
export function overlayViews(views: { name: string; view: Pick<View, 'figures'> }[]): Figure[] {
  const names = views.map(({ name }, k) =>
    views.findIndex((other) => other.name === name) < k ? `${name} (${k + 1})` : name,
  );
  const all = views.flatMap(({ view }, k) => view.figures.map((figure) => ({ name: names[k], figure })));
  return [...new Set(all.map(({ figure }) => figure.id))].flatMap((id) => {
    const parts = all.filter(({ figure }) => figure.id === id);
    if (parts.length < Math.min(2, views.length)) return [];
    return (
      overlayFigures(parts) ??
      parts.map(({ name, figure }, k) => ({ ...figure, id: `${id}-${k + 1}`, title: `${figure.title}: ${name}` }))
    );
  });
}
