import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRandom } from '../../src-core/base/random';
import { readFile } from '../../src-core/formats/read';
import { sum } from '../../src-core/linalg/vector';
import type { Row } from './harness/row';

/** Writes a file line by line, so that making it does not count towards the memory that reading takes. */
function reading(name: string, header: string, count: number, line, total, target): Row {
  return {
    name,
    prepare() {
      const folder = mkdtempSync(join(tmpdir(), 'polewright-bench-'));
      process.on('exit', () => rmSync(folder, { recursive: true }));
      const [path, random] = [join(folder, 'file'), createRandom()];
      let expected = 0;
      const value = () => {
        const drawn = random.uniform();
        expected += drawn;
        return drawn;
      };
      appendFileSync(path, header);
      for (let start = 0; start < count; start += 10_000)
        appendFileSync(path, Array.from({ length: 10_000 }, () => line(value, random)).join(''));
      return {
        run: () => readFile(path),
        error: ({ variables }) => Math.abs(total(variables[0].matrix) / expected - 1),
      };
    },
    target: { ...target, error: 1e-10 },
  };
}

export const rows: Row[] = [
  reading(
    'Matrix Market, 5 million entries',
    '%%MatrixMarket matrix coordinate real general\n200000 200000 5000000\n',
    5_000_000,
    (value, random) => `${1 + random.integer(200_000)} ${1 + random.integer(200_000)} ${value().toExponential(16)}\n`,
    ({ values }) => sum(values),
    { seconds: 5, megabytes: 1000 },
  ),
  reading(
    'CSV, 100,000 rows of 5 columns',
    'a,b,c,d,e\n',
    100_000,
    (value) => `${[value(), value(), value(), value(), value()]}\n`,
    ({ data }) => sum(data),
    { seconds: 1.5 },
  ),
];
