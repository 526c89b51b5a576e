/** Plots of several results on one set of axes. */
import { rangeOf } from '../../chart/ticks';
import type { Named } from '../../figure-type';
import { nicholsOnCommonBranch, onCommonBranch, withMeasuredOnBranch } from '../../phase-branch';
import { asVibration } from '../../units';
import type { Axis, Mark, Panel, Plot, Series } from '../../view';

/** Where each of a plot's channels is among the merged ones; undefined for a plot that shows in all. */
type ChannelPlaces = number[] | undefined;

/**
 * Channels match by name. Lists that share no name, but are of one length, match by their order. A plot of one channel
 * that no other names has no place, and shows in all.
 */
function mergeChannels(plots: Plot[]): { channels?: string[]; places: ChannelPlaces[] } {
  const channels: string[] = [];
  const append = (name: string): number => channels.push(name) - 1;
  const placeOf = (name: string): number => (channels.includes(name) ? channels.indexOf(name) : append(name));
  const places = plots.map(({ onlyChannel, channels: own }): ChannelPlaces => {
    const isNamedElsewhere = onlyChannel && plots.some((other) => other.channels?.includes(onlyChannel));
    if (isNamedElsewhere) return [placeOf(onlyChannel)];
    if (!own) return undefined;
    const sharesNoName = !own.some((name) => channels.includes(name));
    if (own.length === channels.length && sharesNoName) return own.map((_, k) => k);
    return own.map(channels.length === 0 ? append : placeOf);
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

/** A limit holds only if every figure sets one. */
function widest(pick: (...ends: number[]) => number, ...ends: (number | undefined)[]): number | undefined {
  return ends.includes(undefined) ? undefined : pick(...(ends as number[]));
}

function spanning(first: Axis, ...others: Axis[]): Axis {
  const axes = [first, ...others];
  return {
    ...first,
    min: widest(Math.min, ...axes.map(({ min }) => min)),
    max: widest(Math.max, ...axes.map(({ max }) => max)),
  };
}

/** How one result's series and marks are named and placed in the overlay. */
interface Contribution {
  nameOf(seriesName: string): string;
  channelOf(channel?: number): number | undefined;
  /** The series that a mark belongs to unless it names one. */
  firstSeries: string;
  isDashed: boolean;
}

function contributionOf({ name: result, figure }: Named<Plot>, rank: number, places: ChannelPlaces): Contribution {
  const prominent = figure.panels.flatMap(({ series }) => series.filter(({ muted }) => !muted));
  const names = [...new Set(prominent.map(({ name }) => name))];
  const onlyPlace = places?.length === 1 ? places[0] : undefined;
  return {
    nameOf: (name) => (names.length === 1 || !name ? result : `${result}: ${name}`),
    channelOf: (channel) => (channel === undefined ? onlyPlace : places?.[channel]),
    firstSeries: names[0] ?? '',
    // Curves that coincide, as a good reduction's do, stay visible when every second one is dashed.
    isDashed: rank % 2 === 1 && names.length === 1,
  };
}

/** Context that several results share is drawn once. */
function addSeries(target: Panel, given: Series, { nameOf, channelOf, isDashed }: Contribution): void {
  const series = { ...given, channel: channelOf(given.channel) };
  if (series.muted) {
    if (!target.series.some((other) => isSame(other, series))) target.series.push(series);
    return;
  }
  const isComputedLine = (series.style ?? 'line') === 'line' && !series.measured;
  target.series.push({ ...series, name: nameOf(series.name), ...(isDashed && isComputedLine && { style: 'dashed' }) });
}

/** A mark that several results share is drawn once, in no series' colour. */
function addMark(marks: Mark[], mark: Mark, { nameOf, channelOf, firstSeries }: Contribution): void {
  const channel = channelOf(mark.channel);
  const twin = marks.find(
    (other) => other.label === mark.label && other.x === mark.x && other.y === mark.y && other.channel === channel,
  );
  if (twin) twin.series = undefined;
  else marks.push({ ...mark, channel, series: nameOf(mark.series ?? firstSeries) });
}

/** Panels match by their order in plots that have equally many, and otherwise by their quantity. */
function mergePanels(parts: Named<Plot>[], places: ChannelPlaces[]): Panel[] {
  const merged: Panel[] = [];
  parts.forEach((part, rank) => {
    const { panels } = part.figure;
    const contribution = contributionOf(part, rank, places[rank]);
    const matchByOrder = panels.length === parts[0].figure.panels.length;
    panels.forEach((panel, k) => {
      let target = matchByOrder ? merged[k] : merged.find((other) => sameQuantity(other, panel));
      if (target) target.y = spanning(target.y, panel.y);
      else {
        target = { y: { ...panel.y }, series: [], marks: [] };
        merged.push(target);
      }
      for (const series of panel.series) addSeries(target, series, contribution);
      for (const mark of panel.marks ?? []) addMark(target.marks!, mark, contribution);
    });
  });
  return merged;
}

/** Beyond a test's range there is nothing to compare. */
function commonAxis([first, ...others]: Plot[], panels: Panel[]): Axis {
  const tested = panels[0]?.series.filter(({ measured }) => measured).map(({ x }) => x) ?? [];
  if (tested.length === 0) return spanning(first.x, ...others.map(({ x }) => x));
  const [min, max] = rangeOf(first.x, tested, 0);
  return { ...first.x, min, max };
}

function commonCaption(plots: Plot[], unplaced: Named<Plot>[]): string | undefined {
  const { caption } = plots[0];
  const sentences = [
    plots.every((plot) => plot.caption === caption) && caption,
    ...unplaced.map(({ name }) => `${name} has one channel, which none of these names, so it is drawn beside each.`),
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}

const axesOf = ({ x, guides }: Plot): string =>
  JSON.stringify([x.unit ?? x.label, x.categories, guides === 'unit-circle']);

/** Undefined where they cannot share axes: other quantities, or continuous against sampled poles. */
export function overlayPlots(given: Named<Plot>[]): Plot | undefined {
  if (given.some(({ figure }) => axesOf(figure) !== axesOf(given[0].figure))) return undefined;
  const vibration = given.map(({ figure }) => figure.vibration).find(Boolean);
  const parts = given.map(({ name, figure }) => ({ name, figure: asVibration(figure, vibration) }));
  const plots = parts.map(({ figure }) => figure);
  const { channels, places } = mergeChannels(plots);
  const panels = mergePanels(parts, places);
  const unplaced = channels && channels.length > 1 ? parts.filter((_, rank) => !places[rank]) : [];
  const overlay = {
    ...plots[0],
    caption: commonCaption(plots, unplaced),
    x: commonAxis(plots, panels),
    panels,
    channels,
    onlyChannel: undefined,
    vibration,
  };
  return withMeasuredOnBranch(nicholsOnCommonBranch(onCommonBranch(overlay)));
}
