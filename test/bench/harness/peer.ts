/** Times a Python or Octave script on the same inputs as ours, which it reads from binary files. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as sparse from '../../../src-core/linalg/sparse/matrix';
import { ENOUGH_SECONDS, MAX_RUNS, type Script } from './row';

const MISSING = 77;
const indented = (code: string) => code.replace(/^/gm, '    ');

const LANGUAGES = {
  python: {
    command: ['python3', 'peer.py'],
    read: (file) => `np.fromfile('${file}')`,
    dense: (values, rows, cols) => `${values}.reshape((${rows}, ${cols}), order='F')`,
    sparse: (i, j, values, rows, cols) =>
      `scipy.sparse.csc_matrix((${values}, (${i}.astype(int), ${j}.astype(int))), (${rows}, ${cols}))`,
    program: (inputs, { setup = '', run, error = 'None' }: Script) => `
import json, sys, time
try:
    import numpy as np, scipy, scipy.linalg, scipy.sparse, scipy.sparse.linalg
${indented(inputs)}
${indented(setup)}
except ImportError:
    sys.exit(${MISSING})
_times = []
while len(_times) < ${MAX_RUNS} and sum(_times) < ${ENOUGH_SECONDS}:
    _start = time.process_time()
${indented(run)}
    _times.append(time.process_time() - _start)
try:
    _peak = int(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1]) / 1024
except OSError:
    _peak = None
print(json.dumps({'seconds': min(_times), 'megabytes': _peak, 'error': ${error}}, default=float))`,
  },
  octave: {
    command: ['octave', '--no-gui', '--quiet', 'peer.m'],
    read: (file) => `fread(fopen('${file}'), Inf, 'double')`,
    dense: (values, rows, cols) => `reshape(${values}, ${rows}, ${cols})`,
    sparse: (i, j, values, rows, cols) => `sparse(${i} + 1, ${j} + 1, ${values}, ${rows}, ${cols})`,
    program: (inputs, { setup = '', run, error = 'NaN' }: Script) => `
try, pkg load control; catch, exit(${MISSING}); end
${inputs.replace(/$/gm, ';')}
${setup}
times_ = [];
while numel(times_) < ${MAX_RUNS} && sum(times_) < ${ENOUGH_SECONDS}
  start_ = cputime;
  ${run};
  times_(end + 1) = cputime - start_;
end
disp(jsonencode(struct('seconds', min(times_), 'megabytes', getrusage().maxrss / 1024, 'error', ${error})))`,
  },
};

export function measurePeer(script: Script, inputs: Record<string, unknown>) {
  const language = LANGUAGES[script.language];
  const folder = mkdtempSync(join(tmpdir(), 'polewright-bench-'));
  let files = 0;
  const vector = (re, im?) => {
    if (im) return `(${vector(re)} + 1j * ${vector(im)})`;
    writeFileSync(join(folder, `${++files}.bin`), Float64Array.from(re));
    return language.read(`${files}.bin`);
  };
  const expression = (value) => {
    if (typeof value !== 'object') return JSON.stringify(value);
    if ('columnStarts' in value) {
      const { i, j } = sparse.toTriplets(value);
      return language.sparse(vector(i), vector(j), vector(value.values, value.imaginary), value.rows, value.cols);
    }
    const values = vector(value.data ?? value.re ?? value, value.im);
    return 'rows' in value ? language.dense(values, value.rows, value.cols) : values;
  };
  try {
    const assignments = Object.entries(inputs).map(([name, value]) => `${name} = ${expression(value)}`);
    const [command, ...rest] = language.command;
    writeFileSync(join(folder, rest.at(-1)), language.program(assignments.join('\n'), script));
    const { error, status, stdout, stderr } = spawnSync(command, rest, { cwd: folder, encoding: 'utf8' });
    if (error || status === MISSING) return { skipped: 'not installed' };
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout.trim().split('\n').at(-1));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
