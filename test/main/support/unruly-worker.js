// A stand-in for the pool's worker, which does what its input says.
export default function work({ input, port }) {
  port.postMessage(null);
  if (input === 'die') process.exit(3);
  if (input === 'hoard') for (const kept = []; ;) kept.push({ place: kept.length, text: `${kept.length}` });
  if (input === 'spin') {
    port.postMessage({ fraction: 0.5, message: 'Half way' });
    for (;;);
  }
  if (input === 'refuse') return { failure: { code: 'singular', message: 'E is singular.', field: 'model.E' } };
  return new Promise((resolve) => setTimeout(resolve, 200, { value: input }));
}
