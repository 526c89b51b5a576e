/** Runs in a process of its own: lists a file's rows, or measures one of them or its peer. */
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import { measurePeer } from './peer';
import { ENOUGH_SECONDS, MAX_RUNS, type Row, type Script } from './row';

function now(clock: Row['clock']): number {
  if (clock === 'wall') return performance.now() / 1e3;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function measure(row: Row) {
  let backend: string;
  try {
    backend = currentBackend().name;
  } catch {
    return { skipped: 'no such back end' };
  }
  const { run, error } = await row.prepare();
  const times: number[] = [];
  let [worst, megabytes] = [0, 0];
  const isEnough = () => times.length >= (row.leastRuns ?? 1) && times.reduce((a, b) => a + b, 0) >= ENOUGH_SECONDS;
  while (times.length < MAX_RUNS && !isEnough()) {
    const start = now(row.clock);
    const answer = await run();
    times.push(now(row.clock) - start);
    megabytes ||= process.resourceUsage().maxRSS / 1024;
    worst = Math.max(worst, await error(answer));
  }
  return { backend, seconds: Math.min(...times), firstSeconds: times[0], megabytes, error: worst };
}

export async function serve(rows: Row[]): Promise<void> {
  const [task, index] = process.argv.slice(2);
  const row = rows[Number(index)];
  const answer =
    task === 'list'
      ? rows
      : task === 'peer'
        ? measurePeer(row.peer as Script, (await row.prepare()).inputs ?? {})
        : await measure(row);
  // JSON has no NaN, and a missing error must not pass for a small one.
  const text = JSON.stringify(answer, (_, value) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  );
  process.stdout.write(`\n${text}`, () => process.exit());
}
