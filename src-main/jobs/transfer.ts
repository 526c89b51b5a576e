/** Which matrices move between threads instead of being copied. */

/** A copy of less takes under 20 ms, and a thread that has given a buffer away must be replaced, which takes longer. */
const MIN_BYTES = 2 ** 24;

/** The buffers of the numbers in plain data, if they are large enough together to be worth moving. */
export function movableBuffers(data: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const visit = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    if (!ArrayBuffer.isView(value)) (Array.isArray(value) ? value : Object.values(value)).forEach(visit);
    else if (value.buffer instanceof ArrayBuffer && (value instanceof Float64Array || value instanceof Int32Array))
      buffers.add(value.buffer);
  };
  visit(data);
  return [...buffers].reduce((bytes, { byteLength }) => bytes + byteLength, 0) >= MIN_BYTES ? [...buffers] : [];
}
