import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBytes } from '../../../src-core/formats/read';
import { toRows } from '../../../src-core/linalg/matrix';
import { randoms, sizes } from '../../support/numeric';
import { bytesOf } from '../../support/sample-files';

const shown = (rows) => rows.map((row) => row.join(' ')).join('; ');

/** Each variable in MATLAB's syntax, and the warnings. A bar in `table` is a line end. */
async function read(table: string) {
  const { variables, warnings } = await readBytes(bytesOf(`${table.replaceAll('|', '\n')}\n`), 't.csv');
  const found = Object.fromEntries(variables.map(({ name, matrix }) => [name, shown(toRows(matrix))]));
  return { found, said: warnings.join('\n') };
}

describe('numbers that touch', () => {
  const FORMATS = [
    (x) =>
      x
        .toExponential(4)
        .replace(/e([-+])(\d)$/, 'E$10$2')
        .padStart(11),
    (x) =>
      Math.abs(x)
        .toExponential(3)
        .replace(/e([-+])(\d)$/, 'D$10$2'),
    (x) => x.toFixed(3).padStart(7),
  ];

  test('are parted in any table of fixed width', () =>
    fc.assert(
      fc.asyncProperty(randoms, sizes(1, 5), sizes(2, 5), fc.constantFrom(...FORMATS), async (random, m, n, format) => {
        const cells = Array.from({ length: m }, () =>
          Array.from({ length: n }, () => format(400 * random.uniform() - 99)),
        );
        const numbers = cells.map((row) => row.map((cell) => Number(cell.replace('D', 'E'))));
        expect(await read(cells.map((row) => row.join('')).join('|'))).toEqual({
          found: { t: shown(numbers) },
          said: '',
        });
      }),
      { numRuns: 200 },
    ));

  test.each([
    ['Stiffness| 1-4.0E+03-1.0E-100| 2 1.0E+03 4.0E+003', '1 -4000 -1e-100; 2 1000 4000'],
    ['  10-200|  30  40', '10 -200; 30 40'],
    ['2024-01-05|1 2 3|4 5 6', '1 2 3; 4 5 6'],
  ])('%j', async (table, t) => expect((await read(table)).found).toEqual({ t }));

  test('are not seen in a range', () =>
    expect(read('bin count|0.5-1.0 12|1.0-1.5 7')).rejects.toThrow(/"0.5-1.0" is not a number/));

  test('are not dropped in silence where the columns do not tell', async () =>
    expect((await read('4.5-1.25-2.0|1.0 4.0 1.0|2.0 1.0 4.0')).said).toMatch(/left out, though with numbers: line 1/));
});

describe('tables side by side', () => {
  test.each([
    ['M,,,K,|2,0,,6,-2|0,1,,-2,2', { M: '2 0; 0 1', K: '6 -2; -2 2' }],
    ['Frame;;;;;|M =;;;;K =;|2,5;0;;;6;-2|0;1;;;-2;2', { M: '2.5 0; 0 1', K: '6 -2; -2 2' }],
    ['A,,,B,,C,|0,1,,0,,1,0|-4,-1,,1', { A: '0 1; -4 -1', B: '0; 1', C: '1 0' }],
    ['C,,,A,|1,0,,0,1|,,,-4,-1', { C: '1 0', A: '0 1; -4 -1' }],
    ['A,,,C,|1,2,,1,0|3,4,,,|5,6,,D,|7,8,,2,3', { A: '1 2; 3 4; 5 6; 7 8', C: '1 0', D: '2 3' }],
    ['M,,,K,|2,0,,6,2|0,1,,2,2||C,|1,0', { M: '2 0; 0 1', K: '6 2; 2 2', C: '1 0' }],
    ['M,,,,K,,|,x,y,,,x,y|x,2,0,,x,6,2|y,0,1,,y,2,3', { M: '2 0; 0 1', K: '6 2; 2 3' }],
    ['2,0,,6,2|0,1,,2,3', { 't, line 1, column 1': '2 0; 0 1', 't, line 1, column 4': '6 2; 2 3' }],
    [
      't,x,,t,y|0,1,,0,5|1,2,,2,6|2,3,,,',
      { 't, line 2, column 1': '0 1; 1 2; 2 3', 't, line 2, column 4': '0 5; 2 6' },
    ],
  ])('%j are read apart', async (table, found) =>
    expect(await read(table)).toEqual({ found, said: expect.stringMatching(/tables side by side/) }),
  );

  test.each([
    ['t,x,,y|0,1,,5|1,2,,6', '0 1 5; 1 2 6', /read as one table/],
    ['t,x,,y|0,1,,5|1,2,,6|2,3,,', '0 1 5; 1 2 6; 2 3 NaN', /read as one table/],
    ['In,,,Out,|u,v,,y,z|1,2,,3,4|5,6,,7,8|9,1,,2,3', '1 2 3 4; 5 6 7 8; 9 1 2 3', /read as one table/],
    ['1\t\t2|3\t\t4', '1 2; 3 4', /^$/],
    ['a,,1,2|b,,3,4', '1 2; 3 4', /^$/],
  ])('%j stays one table', async (table, t, said) =>
    expect(await read(table)).toEqual({ found: { t }, said: expect.stringMatching(said) }),
  );

  test('a slip is refused at its column in the file', () =>
    expect(read('M,,,K,|2,0,,6,2|0,1,,2.5x,2')).rejects.toThrow(/Line 3, column 4/));
});

describe('summary rows', () => {
  const DATA = 'Run,F,x|a,10,2.1|b,20,4|c,30,6.2';
  const t = '10 2.1; 20 4; 30 6.2';

  test.each([
    'Mean,20,4.1|Std,10,2.05',
    ',,|Std. Dev.,10,2.05',
    'Min,10,2.1|Max,30,6.2',
    'MAX:,30,6.2',
    'n,3,3',
    'SD (n-1),10,2.05',
    'Statistics,,|Mittelwert,20,4.1|Standardabweichung,10,2.05|End of data',
    'Median,20,4|CV %,50,',
  ])('%j is left out, with a note', async (foot) =>
    expect(await read(`${DATA}|${foot}`)).toEqual({
      found: { t },
      said: expect.stringMatching(/Left out as a summary/),
    }),
  );

  test.each([
    ['F,x|10,2.1|20,4|30,6.2|Max,6.2', t],
    ['F,x,Run|10,2.1,a|20,4,b|30,6.2,c|20,4.1,Mean|10,2.05,Std', t],
    [',F,x|,10,2.1|,20,4|,30,6.2|SD,9,9', t],
    [`${DATA}|Mean,20,4.1|SD,10,2.05|d,1,1|e,3,5|Mean,2,3`, `${t}; 1 1; 3 5`],
  ])('are left out of %j', async (table, rows) => expect((await read(table)).found).toEqual({ t: rows }));

  test.each([
    ['Case,F,x|Idle,1,2|Cruise,3,4|Max,9,12', '1 2; 3 4; 9 12', /may be a summary: "Max" in line 4/],
    ['Case,F,x|Min,1,2|Mean,3,4|Max,9,12', '1 2; 3 4; 9 12', /^Columns of text/],
    ['Word,F,x|cat,1,2|dog,3,4|mean,2,3|owl,9,12', '1 2; 3 4; 2 3; 9 12', /^Columns of text/],
    ['F,x,Mode|1,2,peak|3,4,peak|9,12,mean', '1 2; 3 4; 9 12', /may be a summary/],
    ['Level,F,x|SE,1,2|MI,3,4|SE,9,12', '1 2; 3 4; 9 12', /^Columns of text/],
    ['Grade,F,x|Poor,1,2|Fair,2,3|Average,5,7|Good,9,12', '1 2; 2 3; 5 7; 9 12', /^Columns of text/],
  ])('are not seen in %j', async (table, rows, said) =>
    expect(await read(table)).toEqual({ found: { t: rows }, said: expect.stringMatching(said) }),
  );
});
