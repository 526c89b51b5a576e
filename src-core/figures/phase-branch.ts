/** A reduced model's phase can start a whole turn from the full one's, although the two agree where it matters. */
import { indexOfMaximum } from '../linalg/vector';
import type { Plot, Series } from './view';

/** The height of a curve over a rising axis, at its first point that is not before `x`. */
const heightAt = (series: Series, x: number): number | undefined => series.y[series.x.findIndex((other) => other >= x)];

/**
 * Shifts each phase curve of a Bode plot by whole turns, to lie nearest to the first of its channel where that one's
 * gain is largest. Marks on the phase, as for margins, hold the curves where they are.
 */
export function onCommonBranch(plot: Plot): Plot {
  const [magnitude, phase] = plot.panels;
  if (plot.panels.length !== 2 || phase.y.unit !== '°' || phase.marks?.some(({ y }) => y !== undefined)) return plot;
  const firstOf = (all: Series[], channel?: number): Series | undefined =>
    all.find((other) => !other.measured && other.channel === channel);
  const series = phase.series.map((one) => {
    const [gain, first] = [firstOf(magnitude.series, one.channel), firstOf(phase.series, one.channel)];
    if (!gain || !first || first === one || one.measured) return one;
    const peak = Math.min(Math.max(gain.x[indexOfMaximum(gain.y)], one.x[0]), one.x[one.x.length - 1]);
    const turns = Math.round(((heightAt(first, peak) ?? NaN) - (heightAt(one, peak) ?? NaN)) / 360);
    return turns ? { ...one, y: Float64Array.from(one.y).map((value) => value + 360 * turns) } : one;
  });
  return { ...plot, panels: [magnitude, { ...phase, series }] };
}
