/** Phases can lie whole turns apart although they agree where it matters, as a reduced model's and the full one's. */
import { indexOfMaximum } from '../linalg/vector';
import { isAngle } from './chart/ticks';
import type { Numbers, Plot, Series } from './view';

/** A phase over rising frequencies. */
type Phase = Pick<Series, 'x' | 'y'>;

/** At its first point that is not before `x`. */
const heightAt = (phase: Phase, x: number): number => phase.y[phase.x.findIndex((other) => other >= x)];

/** The phase, shifted by whole turns to lie nearest to the reference at this frequency, or as near to it as it reaches. */
function nearestTo(reference: Phase, phase: Phase, frequency: number): Numbers {
  const at = Math.min(Math.max(frequency, phase.x[0]), phase.x[phase.x.length - 1]);
  const turns = Math.round((heightAt(reference, at) - heightAt(phase, at)) / 360);
  return turns ? Float64Array.from(phase.y).map((value) => value + 360 * turns) : phase.y;
}

const firstOf = (all: Series[], channel?: number): Series | undefined =>
  all.find((other) => !other.measured && other.channel === channel);

/**
 * Shifts each phase curve of a Bode plot by whole turns, to lie nearest to the first of its channel where that one's
 * gain is largest. Marks on the phase, as for margins, hold the curves where they are.
 */
export function onCommonBranch(plot: Plot): Plot {
  const [magnitude, phase] = plot.panels;
  if (plot.panels.length !== 2 || !isAngle(phase.y) || phase.marks?.some(({ y }) => y !== undefined)) return plot;
  const series = phase.series.map((one) => {
    const gain = firstOf(magnitude.series, one.channel);
    const first = firstOf(phase.series, one.channel);
    if (!gain || !first || first === one || one.measured) return one;
    return { ...one, y: nearestTo(first, one, gain.x[indexOfMaximum(gain.y)]) };
  });
  return { ...plot, panels: [magnitude, { ...phase, series }] };
}

/** The same for a Nichols chart, whose phase runs across. */
export function nicholsOnCommonBranch(plot: Plot): Plot {
  const [panel] = plot.panels;
  if (plot.id !== 'nichols') return plot;
  const phaseOf = ({ x, parameter }: Series): Phase => ({ x: parameter?.values ?? [], y: x });
  const series = panel.series.map((one) => {
    const first = firstOf(panel.series, one.channel) ?? one;
    return { ...one, x: nearestTo(phaseOf(first), phaseOf(one), phaseOf(first).x[indexOfMaximum(first.y)]) };
  });
  return { ...plot, panels: [{ ...panel, series }] };
}

/** Adds whole turns to each point of a measured phase, to bring it nearest to the model's at that frequency. */
export function withMeasuredOnBranch(plot: Plot): Plot {
  const onBranch = (measured: Series, _: number, all: Series[]): Series => {
    const { channel } = measured;
    const model = all.find(
      (other) => !other.measured && !other.muted && (other.channel ?? channel) === (channel ?? other.channel),
    );
    if (!measured.measured || !model) return measured;
    let at = 0;
    const y = Float64Array.from(measured.y).map((phase, k) => {
      while (at + 1 < model.x.length && model.x[at] < measured.x[k]) at++;
      return phase + 360 * (Math.round((model.y[at] - phase) / 360) || 0);
    });
    return { ...measured, y };
  };
  const panels = plot.panels.map((panel) =>
    isAngle(panel.y) ? { ...panel, series: panel.series.map(onBranch) } : panel,
  );
  return { ...plot, panels };
}
