/** Each frequency response is computed over a range that suits its own model, so their curves may end apart. */
import { typeOf } from '../../src-core/figures/figure-types';
import type { OutputOf } from '../../src-main/workbench/api';
import { call } from '../client';
import { saveEdits } from '../models/pending-edits';
import { session } from '../state/session.svelte';

export type Member = OutputOf<'getResult'> & { id: number; analysis: string; sampleTime?: number };

export interface Extension {
  id: number;
  options: Record<string, unknown>;
}

/** An end within this factor of the farthest looks the same on a logarithmic axis. */
const NEAR = 1.05;

/** The runs that would give the responses one range. One at listed frequencies stays as it is. */
export function extensionsOf(members: Member[]): Extension[] {
  const responses = members.flatMap((member) => {
    const declared = session.analysis(member.analysis)?.frequencyRange;
    if (!declared) return [];
    const [figure] = member.view.figures;
    const { x } = typeOf(figure).asPlot(figure, {}).panels[0].series[0];
    return x[0] > 0 ? { ...member, declared, low: x[0], high: x[x.length - 1] } : [];
  });
  const lowest = Math.min(...responses.map(({ low }) => low));
  const highest = Math.max(...responses.map(({ high }) => high));
  return responses.flatMap(({ id, options, sampleTime, declared, low, high }) => {
    const top = Math.min(highest, sampleTime ? Math.PI / sampleTime : Infinity);
    const isShort = low > NEAR * lowest || NEAR * high < top;
    if (!isShort || options[declared.unless]) return [];
    return { id, options: { ...options, [declared.option]: [lowest, top] } };
  });
}

export async function extend(extensions: Extension[]): Promise<void> {
  await saveEdits(extensions.flatMap(({ id }) => session.result(id)?.model ?? []));
  for (const extension of extensions) await call('updateResult', extension);
}
