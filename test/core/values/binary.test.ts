import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBinary, encodeBinary } from '../../../src-core/values/binary';

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.string({ unit: 'binary' }), fc.boolean(), fc.constant(null)),
    fc.oneof(fc.float64Array(), fc.int32Array(), fc.uint8Array()),
    fc.array(tie('data')),
    fc.dictionary(fc.oneof(fc.string(), fc.constantFrom('$', '__proto__')), tie('data'), { noNullPrototype: true }),
  ),
}));

test('plain data comes back exactly, from any offset in a buffer', () => {
  fc.assert(
    fc.property(data, (value) => {
      expect(decodeBinary(Buffer.concat([Buffer.of(7), encodeBinary(value)]).subarray(1))).toEqual(value);
    }),
    { numRuns: 200 },
  );
});

test('the layout is the released one', () => {
  const text = '{"x":{"$":"f64","at":0,"length":1},"y":{"$":"number","text":"-Infinity"}}';
  const bytes = Buffer.from(`PWB1${String.fromCharCode(text.length)}\0\0\0${text}\0\0\0\0\0\0\xf0\x3f`, 'latin1');
  expect(Buffer.from(encodeBinary({ x: Float64Array.of(1), y: -Infinity }))).toEqual(bytes);
});

test('bytes that are cut off are never read as data', () => {
  const bytes = encodeBinary({ A: Float64Array.of(1, 2, 3) });
  for (let length = 0; length < bytes.length; length++) expect(() => decodeBinary(bytes.slice(0, length))).toThrow();
});
