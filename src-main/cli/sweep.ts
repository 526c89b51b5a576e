/** The points of a sweep on the command line: on this computer's threads, or as files for a cluster. */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import type { Part } from '../../src-core/analyses/analysis';
import { digestSchema, type Digest } from '../../src-core/analyses/digest';
import { refuse } from '../../src-core/base/errors';
import { onDisk, saveBytes } from '../../src-core/formats/disk';
import { toJson } from '../../src-core/values/json';
import { Pool } from '../jobs/pool';
import { spreadParts } from '../jobs/spread';
import type { Progress } from '../jobs/tasks';

type Digests = (Digest | undefined)[];

/** Ctrl+C ends the sweep, and keeps the points that it has. */
export async function runOnThreads(
  parts: readonly Part[],
  progress: Progress,
  threads: number = availableParallelism(),
): Promise<Digests> {
  const pool = new Pool(fileURLToPath(new URL('./worker.js', import.meta.url)), threads);
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  process.once('SIGINT', stop);
  try {
    return await spreadParts(pool, parts, { signal: controller.signal, progress });
  } finally {
    process.off('SIGINT', stop);
    await pool.close();
  }
}

/** Numbered from 1 without padding, as a job array counts. */
const stemOf = (k: number): string => `point-${k + 1}`;

/** Its `key` comes back in the point's result, and tells a result of another sweep from one of this. */
function pointStudy({ figure, ...study }: Part): { text: string; key: string } {
  const key = createHash('sha256')
    .update(JSON.stringify(toJson({ ...study, figure })))
    .digest('hex')
    .slice(0, 16);
  return { text: `${JSON.stringify(toJson({ ...study, sweepPoint: { key, figure } }))}\n`, key };
}

export function splitPoints(parts: readonly Part[], folder: string): void {
  onDisk('use', folder, () => mkdirSync(folder, { recursive: true }));
  if (onDisk('use', folder, () => readdirSync(folder)).some((name) => /^point-\d+\./.test(name))) {
    refuse('file-system', `The folder ${folder} holds the points of a sweep already. Choose an empty one.`);
  }
  for (const [k, part] of parts.entries()) saveBytes(join(folder, `${stemOf(k)}.json`), pointStudy(part).text);
}

const pointResult = z.union([
  z.object({ error: z.object({ message: z.string() }) }),
  z.object({ sweepPoint: z.object({ key: z.string(), digest: digestSchema }) }),
]);

/** A point whose result is missing or empty was not run; one that is cut off or foreign has failed. */
export function collectPoints(parts: readonly Part[], folder: string): Digests {
  const present = new Set(onDisk('use', folder, () => readdirSync(folder)));
  const digests = parts.map((part, k): Digest | undefined => {
    const name = `${stemOf(k)}.result.json`;
    const text = present.has(name) ? onDisk('use', folder, () => readFileSync(join(folder, name), 'utf8')).trim() : '';
    if (!text) return undefined;
    try {
      const result = pointResult.parse(JSON.parse(text));
      if ('error' in result) return { failure: result.error.message };
      return result.sweepPoint.key === pointStudy(part).key
        ? result.sweepPoint.digest
        : { failure: `${name} belongs to another sweep.` };
    } catch {
      return { failure: `${name} is cut off, or is not the output of "polewright run --json".` };
    }
  });
  if (!digests.some(Boolean))
    refuse('not-found', `The folder ${folder} holds no results, which are named like ${stemOf(0)}.result.json.`);
  return digests;
}
