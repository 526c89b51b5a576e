/** Runs the parts of a study, such as a sweep's points, on all of a pool's threads. */
import type { Part } from '../../src-core/analyses/analysis';
import type { Digest } from '../../src-core/analyses/digest';
import { toFailure } from '../../src-core/base/errors';
import type { Runner, RunOptions } from './runner';

/**
 * One digest a part. A part that fails, or whose thread dies, is marked and the rest go on. When the signal aborts, the
 * parts that are done are kept and the others stay undefined. Only as many wait as there are threads, so that another
 * job gets its turn in between.
 */
export async function spreadParts(
  runner: Runner,
  parts: readonly Part[],
  { signal, started, progress }: RunOptions,
): Promise<(Digest | undefined)[]> {
  const digests = new Array<Digest | undefined>(parts.length).fill(undefined);
  let next = 0;
  let done = 0;
  async function lane(): Promise<void> {
    while (next < parts.length && !signal?.aborted) {
      const k = next++;
      try {
        digests[k] = await runner.run('runPart', parts[k], { signal, started: k === 0 ? started : undefined });
      } catch (error) {
        if (signal?.aborted) return;
        digests[k] = { failure: toFailure(error).message };
      }
      progress?.(++done / parts.length, `${done} of ${parts.length} points`);
    }
  }
  await Promise.all(Array.from({ length: runner.threadCount }, lane));
  return digests;
}
