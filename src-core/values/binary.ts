/**
 * Plain data with typed arrays as bytes: the blobs of a project file, and the messages between window and server.
 *
 * The layout is fixed, and little-endian: "PWB1"; the length of a UTF-8 JSON text as a 32-bit integer; that text; then
 * the arrays' bytes, one after another. In the text, an object with the key "$" stands for what JSON lacks:
 * `{"$": "f64", "at": BYTE, "length": COUNT}` for an array, `{"$": "number", "text": "NaN"}` for a number that is not
 * finite or is -0, and `{"$": "object", "entries": [...]}` for an object that has a key "$" of its own.
 */

const MAGIC = 0x31425750;
const HEADER_BYTES = 8;
const ARRAY_TYPES = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
};
type ArrayTag = keyof typeof ARRAY_TYPES;

type StandIn =
  | { $: ArrayTag; at: number; length: number }
  | { $: 'number'; text: string }
  | { $: 'object'; entries: [string, unknown][] };

const hasTag = (value: unknown): value is StandIn =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, '$');

export function encodeBinary(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const prepare = (item: unknown): unknown => {
    if (typeof item === 'number') {
      if (Object.is(item, -0)) return { $: 'number', text: '-0' };
      return Number.isFinite(item) ? item : { $: 'number', text: String(item) };
    }
    if (typeof item !== 'object' || item === null) return item;
    if (Array.isArray(item)) return item.map(prepare);
    if (ArrayBuffer.isView(item)) {
      const [tag, type] = Object.entries(ARRAY_TYPES).find(([, candidate]) => item instanceof candidate) ?? [];
      if (!type) throw new Error(`A ${item.constructor.name} has no binary form`);
      arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      size += item.byteLength;
      return { $: tag, at: size - item.byteLength, length: item.byteLength / type.BYTES_PER_ELEMENT };
    }
    const entries = Object.entries(item).map(([name, field]) => [name, prepare(field)]);
    return hasTag(item) ? { $: 'object', entries } : Object.fromEntries(entries);
  };
  const text = new TextEncoder().encode(JSON.stringify(prepare(value) ?? null));
  const bytes = new Uint8Array(HEADER_BYTES + text.length + size);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, MAGIC, true);
  header.setUint32(4, text.length, true);
  let at = HEADER_BYTES;
  for (const part of [text, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Throws on bytes that `encodeBinary` did not write. It allocates no more for arrays than `bytes` holds. */
export function decodeBinary(bytes: Uint8Array): unknown {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (header.getUint32(0, true) !== MAGIC) throw new Error('The data has an unknown layout');
  const start = HEADER_BYTES + header.getUint32(4, true);
  let unclaimed = bytes.length - start;
  const restore = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    if (Array.isArray(item)) return item.map(restore);
    const restoreAll = (entries: [string, unknown][]): object =>
      Object.fromEntries(entries.map(([name, field]) => [name, restore(field)]));
    if (!hasTag(item)) return restoreAll(Object.entries(item));
    if (item.$ === 'number') return Number(item.text);
    if (item.$ === 'object') return restoreAll(item.entries);
    const type = ARRAY_TYPES[item.$];
    const from = start + item.at;
    const size = item.length * type.BYTES_PER_ELEMENT;
    unclaimed -= size;
    if (!(size >= 0 && unclaimed >= 0 && from >= start && from + size <= bytes.length))
      throw new Error('The data is cut off');
    return new type(new Uint8Array(bytes.subarray(from, from + size)).buffer);
  };
  return restore(JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, start))));
}
