import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asMatrix, editedMatrix, isSparse, patternOf, typedMatrix } from '../../../src-core/figures/matrix-view';
import { parseTypedMatrix } from '../../../src-core/formats/typed-text';
import * as sparse from '../../../src-core/linalg/sparse/matrix';

test('a matrix as text reads back as the same numbers', () => {
  const entry = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((x) => x !== 0);
  const rows = fc.array(fc.tuple(entry, entry), { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(rows, rows, (re, im) => {
      for (const A of [asMatrix(re), asMatrix({ re, im })]) expect(parseTypedMatrix(typedMatrix(A)).matrix).toEqual(A);
    }),
  );
});

test('a block replaces what it covers, zeros too, and the matrix keeps its storage', () => {
  const dense = asMatrix([
    [1, 2],
    [3, 4],
  ]);
  for (const A of [dense, sparse.from(dense)]) {
    const edited = editedMatrix(A, { rows: 2, cols: 3 }, { top: 1, left: 1, values: asMatrix([[0, 7]]) });
    expect([typedMatrix(edited), isSparse(edited), typedMatrix(A)]).toEqual(['1 2 0\n3 0 7', isSparse(A), '1 2\n3 4']);
  }
});

test('a pattern loses no entry, however large the matrix', () => {
  const A = asMatrix({ rows: 1e6, cols: 1e6, i: [999_999], j: [0], v: [1e-300] });
  expect([...patternOf(A, 2).filled]).toEqual([0, 0, 1, 0]);
});
