import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../src-core/base/errors';
import { createRandom } from '../../../src-core/base/random';
import { exportData } from '../../../src-core/formats/export';
import { readBytes } from '../../../src-core/formats/read';
import { fromRows, matrixOf } from '../../../src-core/linalg/matrix';
import { bytesOf, FORMATS, mat4, mat73, npy, numbersOf, universal } from '../../support/sample-files';

/** Symmetric, with zeros, and with ten digits at most, which every format keeps. */
function sampleMatrix(seed: number, order: number) {
  const random = createRandom(seed);
  const draw = () => Number((random.normal() * 10 ** (random.integer(24) - 12)).toPrecision(10));
  const half = matrixOf(order, order, (i, j) => (i === j || random.uniform() < 0.6 ? draw() : 0));
  return matrixOf(order, order, (i, j) => half.data[Math.max(i, j) + Math.min(i, j) * order]);
}

/** The contents, or the refusal; any other exception fails the test. */
const attempt = (bytes) =>
  readBytes(bytes, 'sample').catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));

async function survivesMutations(bytes: Uint8Array) {
  const random = createRandom(bytes.length);
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const mutant = Uint8Array.from(bytes);
    for (let k = 0; k <= round % 3; k++)
      mutant[random.integer(bytes.length)] =
        round % 2 ? random.integer(256) : '0189-. \n'.charCodeAt(random.integer(8));
    const outcome = await attempt(mutant);
    if (!(outcome instanceof Refusal)) continue;
    refused++;
    expect(outcome.message).toMatch(/^sample .*\.$/s);
  }
  expect(refused).toBeGreaterThan(0);
}

describe.each(FORMATS)('$name', ({ format, make, counted }) => {
  test('gives back every number, told by content alone', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 7 }), async (seed, order) => {
        const A = sampleMatrix(seed, order);
        const contents = await readBytes(await make(A), 'sample');
        expect(contents.format).toBe(format);
        expect(contents.variables.map(({ matrix }) => numbersOf(matrix))).toEqual([numbersOf(A)]);
      }),
      { numRuns: 12 },
    ));

  test(counted ? 'never gives part of a matrix when cut off' : 'is read or refused when cut off', async () => {
    const A = sampleMatrix(3, 5);
    const bytes = await make(A);
    const random = createRandom(1);
    let refused = 0;
    for (let round = 0; round < 120; round++) {
      const outcome = await attempt(
        bytes.subarray(0, round < 30 ? bytes.length - 1 - round : random.integer(bytes.length)),
      );
      if (outcome instanceof Refusal) refused++;
      else if (counted && outcome.format === format && !/cut off/.test(outcome.warnings.join()))
        expect(numbersOf(outcome.variables[0].matrix)).toEqual(numbersOf(A));
    }
    expect(refused).toBeGreaterThan(counted ? 80 : 20);
  });

  test('is read or refused when bytes change', async () => survivesMutations(await make(sampleMatrix(3, 5))));
});

const read = (text: string, name = 'sample') => readBytes(bytesOf(text), name);
const rowsOf = async (text: string) =>
  Object.fromEntries((await read(text)).variables.map(({ name, matrix }) => [name, numbersOf(matrix)]));
const rows = (...lines: number[][]) => numbersOf(fromRows(lines));

describe('storage', () => {
  test('a triangle is mirrored with the sign or conjugate that its symmetry asks for', async () => {
    const header = '%%MatrixMarket matrix';
    expect((await rowsOf(`${header} coordinate real skew-symmetric\n2 2 1\n2 1 3\n`)).sample).toEqual(
      rows([0, -3], [3, 0]),
    );
    expect((await rowsOf(`${header} array complex hermitian\n2 2\n1 0\n2 5\n3 0\n`)).sample.im).toEqual([0, 5, -5, 0]);
    await expect(read(`${header} coordinate real symmetric\n2 2 2\n2 1 3\n1 2 3\n`)).rejects.toThrow(
      /Line 4.*both sides/,
    );
  });

  test('NumPy arrays in C order and big-endian are turned and swapped', async () => {
    const { variables } = await readBytes(
      npy('>i2', [2, 3], Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 255, 255)),
      'a',
    );
    expect(numbersOf(variables[0].matrix)).toEqual(rows([1, 2, 3], [4, 5, -1]));
  });

  test('MAT 7.3 has reversed dimensions, structs, sparse matrices and objects', async () => {
    const bytes = await mat73((file) => {
      const sys = file.create_group('sys');
      sys
        .create_dataset({ name: 'C', data: Float64Array.of(1, 2, 3), shape: [3, 1] })
        .create_attribute('MATLAB_class', 'double');
      const K = file.create_group('K');
      K.create_attribute('MATLAB_class', 'double');
      K.create_attribute('MATLAB_sparse', 2);
      for (const [name, data] of Object.entries({
        jc: Int32Array.of(0, 1, 1),
        ir: Int32Array.of(1),
        data: Float64Array.of(9),
      }))
        K.create_dataset({ name, data });
      file.create_dataset({ name: 'plant', data: Uint32Array.of(1, 2) }).create_attribute('MATLAB_class', 'ss');
    });
    const { variables, warnings } = await readBytes(bytes, 'a');
    expect(variables.map(({ name, matrix }) => [name, numbersOf(matrix)])).toEqual([
      ['K', rows([0, 0], [9, 0])],
      ['sys.C', rows([1, 2, 3])],
    ]);
    expect(warnings[0]).toContain('[A,B,C,D] = ssdata(plant)');
  });

  test('Octave structs and arrays of integers are read, and text is passed over', async () => {
    const text = `# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n# name: note\n# type: sq_string\n# elements: 1\n# length: 2\nhi\n\n# name: A\n# type: int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4\n\n# name: x\n# type: scalar\n5\n`;
    expect(await rowsOf(text)).toEqual({ 's.A': rows([1, 3], [2, 4]), x: rows([5]) });
  });

  test('DMIG is read in small and free fields, with exponents that lack their letter', async () => {
    const small =
      'DMIG    K       0       6       1\nDMIG    K       1       1               1       1       2.5+3           +A\n+A      2       1       -1.-2\n';
    expect((await rowsOf(small)).K).toEqual(rows([2500, -0.01], [-0.01, 0]));
    expect(await rowsOf('DMIG,K,0,6,1\nDMIG,K,1,1,,1,1,2.5+3,,+A\n+A,2,1,-1.-2\n')).toEqual(await rowsOf(small));
  });
});

describe('scripts', () => {
  test('constants are worked out, and later assignments win', async () => {
    const found = await rowsOf("m = 2; k = [3 4];\nM = m*eye(2); % M = 7\nv = [1 -2 - 3, m -1]';\nm = 2^-1;\n");
    expect(found).toEqual({ m: rows([0.5]), k: rows([3, 4]), M: rows([2, 0], [0, 2]), v: rows([1], [-5], [2], [-1]) });
  });

  test.each([
    'K(1,1) = 5;',
    'for n = 1:2, K = 2*K; end',
    'if x, K = [0 0]; end',
    'K = inv(K);',
    '[K, D] = eig(K);',
    'K += 1;',
  ])('a matrix that "%s" changes is left out, with all that uses it', async (change) => {
    const { variables, warnings } = await read(`M = [1 2];\nK = [1 2; 3 4];\n${change}\nC = 0.1*K;\n`);
    expect(variables.map(({ name }) => name)).toEqual(['M']);
    expect(warnings[0]).toMatch(/K \(line 3.*C \(line 4: it needs K\)/);
  });

  test('a ragged literal is refused at its line', () =>
    expect(read('a = 1;\nA = [1 2\n3];\n')).rejects.toThrow(/MATLAB script.*Line 2, variable A: row 2 has 1/));
});

describe('limits', () => {
  const tooLarge = (bytes) => expect(readBytes(bytes, 'a')).rejects.toMatchObject({ code: 'too-large' });

  test('declared sizes are refused before anything is allocated', async () => {
    await tooLarge(bytesOf('%%MatrixMarket matrix array real general\n100000 100000\n1\n'));
    await tooLarge(bytesOf('%%MatrixMarket matrix coordinate real general\n2000000000 2 1\n1 1 1\n'));
    await tooLarge(npy('<f8', [1e6, 1e6], new Float64Array(1)));
    await tooLarge(bytesOf('['.repeat(100_000)));
    await expect(read('%%MatrixMarket matrix coordinate real general\n2 2 4000000000\n1 1 1\n')).rejects.toThrow(
      /cut off before entry 2/,
    );
    await expect(readBytes(mat4({ rows: 9000, cols: 9000, data: [1] }), 'a')).rejects.toThrow(/Variable K.*cut off/);
  });

  test('a compressed variable or member is judged by its declared size', async () => {
    const { deflateSync } = await import('node:zlib');
    const packed = deflateSync(Uint32Array.of(14, 4e9));
    const [mat] = await exportData({ K: 1 }, 'a.mat');
    await tooLarge(
      Buffer.concat([mat.bytes.subarray(0, 128), Buffer.from(Uint32Array.of(15, packed.length).buffer), packed]),
    );
    const archive = Buffer.from((await exportData({ K: 1 }, 'a.npz'))[0].bytes);
    archive.writeUInt32LE(4e9, archive.indexOf('PK\x01\x02') + 24);
    await tooLarge(archive);
  });

  test('progress rises to 1', async () => {
    const fractions: number[] = [];
    await readBytes(
      bytesOf(`%%MatrixMarket matrix array real general\n200000 1\n${'1\n'.repeat(200_000)}`),
      'a',
      {},
      (fraction) => fractions.push(fraction),
    );
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual([...fractions.slice(0, -1).sort(), 1]);
  });
});

describe('Universal Files', () => {
  const points = [
    [0, 0],
    [-1.5, 0.25],
    [3, -4],
    [0.125, 8],
  ];
  const geometry =
    universal.nodes([
      [0, 0, 0],
      [0, 500, 1000],
    ]) + universal.trace([1, 2, 0]);
  const modes = universal.mode(10, 0.02, [
    [0.5, 0, 0],
    [-1, 0, 0],
  ]);
  const file = (...datasets: string[]) => new Uint8Array(Buffer.from(datasets.join(''), 'latin1'));

  test('modes become eigenvalues in rad/s, on a geometry in metres', async () => {
    const [{ model }] = (await readBytes(file(universal.units(1000, 1), geometry, modes), 'a')).models;
    expect(model.eigenvalues[0].re).toBeCloseTo(-0.02 * 20 * Math.PI, 12);
    expect(Math.hypot(model.eigenvalues[0].re, model.eigenvalues[0].im)).toBeCloseTo(20 * Math.PI, 12);
    expect(model).toMatchObject({
      coordinateNames: ['1:1', '2:1'],
      shapes: fromRows([[0.5], [-1]]),
      geometry: { lines: [[0, 1]] },
    });
    expect(model.geometry.nodes[1].position).toEqual([0, 0.5, 1]);
  });

  test.each([false, true])(
    'responses keep their numbers (binary: %s), and a reversed sensor is turned',
    async (binary) => {
      const bytes = file(universal.response(points, { binary }), universal.response(points, { binary, direction: -2 }));
      const [{ model }] = (await readBytes(bytes, 'a')).models;
      expect(model).toMatchObject({ quantity: 'accelerance', channelNames: ['2:1 → 7:3', '2:1 → 7:2'] });
      expect(model.frequencies[3]).toBeCloseTo(3 * Math.PI, 12);
      expect(numbersOf(model.responses).im).toEqual([0, 0.25, -4, 8, 0, -0.25, 4, -8]);
    },
  );

  test('a geometry alone is refused, and says what is missing', () =>
    expect(readBytes(file(geometry), 'a')).rejects.toThrow(/geometry of 2 nodes, but no modes/));

  test.each([modes, universal.response(points), universal.response(points, { binary: true })])(
    'a dataset that is cut off is refused (%#)',
    async (text) => {
      for (let length = 14; length < text.length - 1; length++) {
        const outcome = await attempt(file(text.slice(0, length)));
        expect(outcome instanceof Refusal || outcome.format !== 'universal').toBe(true);
      }
    },
  );

  test('is read or refused when bytes change', () =>
    survivesMutations(
      file(
        universal.units(1, 1),
        geometry,
        modes,
        universal.response(points),
        universal.response(points, { binary: true }),
      ),
    ));
});
