import { resolve } from 'node:path';
import { planStudy } from '../../src-core/analyses/study';
import { linspace } from '../../src-core/linalg/vector';
import { Pool } from '../../src-main/jobs/pool';
import { spreadParts } from '../../src-main/jobs/spread';
import type { Row } from './harness/row';

const model = {
  kind: 'beam',
  parameters: { L: 1 },
  length: 'L',
  bendingStiffness: 700,
  massPerLength: 3,
  elements: 45,
  left: 'clamped',
  right: 'free',
  massDamping: 1,
};

const sweep = (count: number, threads: number, rest: Partial<Row> = {}): Row => ({
  name: `${count} studies, ${threads} thread${threads > 1 ? 's' : ''}`,
  clock: 'wall',
  leastRuns: rest.large ? 1 : 3,
  async prepare() {
    const options = {
      study: { analysis: 'modes' },
      grid: [{ parameter: 'L', values: linspace(1, 2, count) }],
      figure: 'naturalFrequencies.0',
    };
    const parts = await planStudy({ analysis: 'sweep', model, options });
    const pool = new Pool(resolve('out/node/worker.js'), threads);
    await spreadParts(pool, parts.slice(0, 20), {});
    return {
      run: () => spreadParts(pool, parts, {}),
      error: (digests) => Math.abs(digests[0].quantities[0].value / (1.875104069 ** 2 * Math.sqrt(700 / 3)) - 1),
    };
  },
  ...rest,
});

const pair = (count: number, large: boolean): Row[] => [
  sweep(count, 1, { large }),
  sweep(count, 2, { large, peer: { row: `${count} studies, 1 thread` }, target: { ratio: 0.6, error: 1e-6 } }),
];

export const rows: Row[] = [...pair(200, false), ...pair(2000, true)];
