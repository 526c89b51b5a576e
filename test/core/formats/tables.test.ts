import { describe, expect, test } from 'vitest';
import { readBytes, requireSettled } from '../../../src-core/formats/read';
import { parseTypedMatrix } from '../../../src-core/formats/typed-text';
import { fromRows, toRows } from '../../../src-core/linalg/matrix';
import { bytesOf, numbersOf } from '../../support/sample-files';

const read = (content, options = {}) =>
  readBytes(typeof content === 'string' ? bytesOf(content) : content, 'table.csv', options);
const rowsOf = async (content, options = {}) =>
  toRows(requireSettled(await read(content, options)).variables[0].matrix);

const CLEAN = '1.5,-2,3000.25\n4,5e-3,-1234567\n';
const NUMBERS = [
  [1.5, -2, 3000.25],
  [4, 0.005, -1234567],
];

describe('a table as people save it', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252 with its dash': Buffer.from(`D\xe4mpfung\n${CLEAN.replaceAll(',-', ',\x96')}`, 'latin1'),
      'decimal commas': '1,5;-2;3000,25\n4;5,0E-03;-1234567\n',
      'quoted decimal commas': '"1,5",-2,"3000,25"\n4,"0,005",-1234567\n',
      'thousands by commas': '1.5,-2,"3,000.25"\n4,0.005,"-1,234,567"\n',
      'thousands by points': '1,5\t-2\t3.000,25\n4\t0,005\t-1.234.567\n',
      'thousands by spaces': '1,5;-2;3\u202f000,25\n4;0,005;-1 234 567\n',
      'thousands by apostrophes': "1.5;-2;3'000.25\n4;0.005;-1’234’567\n",
      'typographic minus': CLEAN.replaceAll('-', '−'),
      'brackets and per cent': '150%,(2),3000.25\n4,0.5 %,(1234567)\n',
      'aligned by blanks': '   1.5   -2       3000.25\n   4     5.0D-03  -1234567\n',
      'blanks and decimal commas': '1,5 -2 3000,25\n4 0,005 -1234567\n',
      "Excel's hint": `sep=|\n${CLEAN.replaceAll(',', '|')}`,
      'title, heading and empty rows': `Rig 2, run of May\n\na,b,c\n${CLEAN.replace('\n', '\n,,\n')}\n\n`,
      'settings above a heading': `Rate,1000\nGain,2\na,b,c\n${CLEAN}`,
      comments: `# a,b,c\n${CLEAN.replace('\n', '\n# 9,9,9\n')}`,
      'empty columns around it': ',1.5,-2,3000.25,\n,4,5e-3,-1234567,\n',
      'an index, as pandas writes it': ',0,1,2\n0,1.5,-2,3000.25\n1,4,5e-3,-1234567\n',
      'row names, as R writes them': '"a" "b" "c"\n"r1" 1.5 -2 3000.25\n"r2" 4 5e-3 -1234567\n',
      'a row of totals': 'run,a,b,c\nfirst,1.5,-2,3000.25\nsecond,4,5e-3,-1234567\nTotal,5.5,-1.995,0\n',
      'a note below': `${CLEAN}End of data\n`,
    }),
  )('%s', async (_, content) => expect(await rowsOf(content)).toEqual(NUMBERS));

  test('one column with decimal commas', async () =>
    expect(await rowsOf('0\n12,5\n3220,34\n')).toEqual([[0], [12.5], [3220.34]]));

  test('complex cells', async () => {
    const { variables } = await read('1+2i,(3e-1-4j)\n-5i,6\n');
    expect(numbersOf(variables[0].matrix)).toMatchObject({ re: [1, 0, 0.3, 6], im: [2, -5, -4, 0] });
  });

  test('named tables below each other are read apart', async () => {
    const { variables } = await read('M\n1.5,0\n0,1\n\nK\n2,-1,0\n');
    expect(variables.map(({ name, matrix }) => [name, matrix.rows, matrix.cols])).toEqual([
      ['M', 2, 2],
      ['K', 1, 3],
    ]);
  });

  test('a log keeps its names and units, sets dates aside and marks its gaps', async () => {
    const { models, warnings } = await read(
      'Time;Flow (l/s);Head [m];State\n01.02.2024 10:00;1,5;40;on\n01.02.2024 10:01;;39,5;off\n',
    );
    expect(models[0].model).toEqual({
      kind: 'measurements',
      variables: ['Flow', 'Head'],
      units: ['l/s', 'm'],
      points: fromRows([
        [1.5, 40],
        [NaN, 39.5],
      ]),
    });
    expect(warnings.join()).toMatch(/NaN, in line 3.*set aside: Time, State/);
    expect((await read('flow,head\nl/s,m\n1.5,40\n')).models[0].model.units).toEqual(['l/s', 'm']);
  });
});

describe('a table that could be misread', () => {
  test.each([
    [
      '1,234;5\n2,500;6\n',
      { decimal: 'comma' },
      [
        [1.234, 5],
        [2.5, 6],
      ],
    ],
    [
      '1,234\t5\n2,500\t6\n',
      { decimal: 'point' },
      [
        [1234, 5],
        [2500, 6],
      ],
    ],
    [
      '1.234;5\n2.500;6\n',
      { decimal: 'comma' },
      [
        [1234, 5],
        [2500, 6],
      ],
    ],
    [
      '1,234\n2,500\n',
      { separator: 'comma' },
      [
        [1, 234],
        [2, 500],
      ],
    ],
    ['1,234\n2,500\n', { decimal: 'comma' }, [[1.234], [2.5]]],
    ['0,1,2\n1.5,2,3\n', { heading: 'yes' }, [[1.5, 2, 3]]],
  ])('%j asks, and %j settles it', async (text, options, numbers) => {
    await expect(rowsOf(text)).rejects.toMatchObject({
      code: 'ambiguous-file',
      message: expect.stringMatching(/Set the option/),
    });
    expect(await rowsOf(text, options)).toEqual(numbers);
  });

  test.each([
    ['1.5,2,3\n4,5\n7,8,9\n', /Line 2: it has 2 cells/],
    ['1.5,2,3\n4,5,6\n7,8', /Line 3: it has 2 cells/],
    ['1.5,2,3\n4,5x,6\n7,8,9\n', /Line 2, column 2: "5x" is not a number/],
    ['1.5,2O,3\n4,5,6\n7,8,9\n', /Line 1, column 2/],
    ['1.5;2\n3,5;4\n', /decimal comma.*decimal point/],
    ['1.5,2\n"3,4\n5,6\n', /never closed/],
    ['a,b\nabout 1.5,2\n3.5,4\n5,6\n', /Line 2, column 1/],
    ['just words\n', /holds no matrix/],
  ])('%j is refused with its place', (text, message) => expect(read(text)).rejects.toThrow(message));
});

describe('typed and pasted text', () => {
  test.each([
    [
      '[1 2; 3 4]',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      'A = [1, -2\n 3 - 1, 4];',
      [
        [1, -2],
        [2, 4],
      ],
    ],
    [
      '1 2; 3 4',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      '[[1, 2], [3, 4]]',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      'np.array([[1, 2],\n [3, 4]])',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      '1,5\t2\r\n−3\t4\r\n',
      [
        [1.5, 2],
        [-3, 4],
      ],
    ],
    ["(0:0.5:1)'", [[0], [0.5], [1]]],
    [
      '2*diag([1 2])',
      [
        [2, 0],
        [0, 4],
      ],
    ],
    [
      '[zeros(1,1) 1; -2^2 -sqrt(4)]',
      [
        [0, 1],
        [-4, -2],
      ],
    ],
    ['logspace(0, 2, 3)', [[1, 10, 100]]],
    ['', []],
  ])('%j', (text, numbers) => expect(toRows(parseTypedMatrix(text).matrix)).toEqual(numbers));

  test('poles', () =>
    expect(numbersOf(parseTypedMatrix('-2+3i, -2 - 3j -1').matrix)).toMatchObject({
      re: [-2, -2, -1],
      im: [3, -3, 0],
    }));

  test.each([
    ['[1 2; 3]', /Row 2 has 1/],
    ['[1 2', /never closed/],
    ['system(1)', /not evaluated/],
    ['constructor', /not known/],
    ['zeros(1e5)', /too large/],
    ['1:1e12', /too large/],
    ['1,234\t5', /may mean/],
  ])('%j is refused', (text, message) => expect(() => parseTypedMatrix(text)).toThrow(message));
});
