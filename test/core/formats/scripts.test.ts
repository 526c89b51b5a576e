import { describe, expect, test } from 'vitest';
import { readBytes } from '../../../src-core/formats/read';
import { parseTypedMatrix } from '../../../src-core/formats/typed-text';
import { toRows } from '../../../src-core/linalg/matrix';
import { bytesOf } from '../../support/sample-files';

/** Each variable in MATLAB's syntax, and the warnings. A bar in `script` is a line end. */
async function read(script: string) {
  const { variables, warnings } = await readBytes(bytesOf(`${script.replaceAll('|', '\n')}\n`), 'plant.m');
  const text = (matrix) =>
    toRows(matrix)
      .map((row) => row.join(' '))
      .join('; ');
  return {
    found: Object.fromEntries(variables.map(({ name, matrix }) => [name, text(matrix)])),
    said: warnings.join('\n'),
  };
}

const RIGHT = 'A = [0 1; -4 -1];';
const WRONG = 'A = [9 9; 9 9]; E = [9 9; 9 9];';
const A = '0 1; -4 -1';

describe('only what the main code runs counts', () => {
  test.each(
    Object.entries({
      'a local function': `${RIGHT}|function dx = f(x)|${WRONG}|end`,
      'one without end': `${RIGHT}|function dx = f(x)|${WRONG}`,
      'blocks and indices within it': `${RIGHT}|function f(x)|if x(end), y = x(end); else if x, y = 2; end, end|${WRONG}|end`,
      'a block of arguments': `${RIGHT}|function f(x)|arguments|x (1,1) double|end|${WRONG}|end`,
      "Octave's, before the code": `1;|function f|do|${WRONG}|until x|return|endfunction|${RIGHT}`,
      'a function on one line': `function f, ${WRONG} end|${RIGHT}`,
      'a damaged function': `${RIGHT}|function f|E = [1 2; 3];|end`,
      'a file that is one function': `function A = plant()|${RIGHT}|end`,
      'and has no end': `function A = plant()|${RIGHT}`,
      'and has others': `function plant|${RIGHT}|f();|end|function f|${WRONG}|end`,
      'and none has an end': `function plant|${RIGHT}|f();|function f|${WRONG}|function g|${WRONG}`,
      "a nested function's own result": `function plant|function A = f|A = [9 9];|end|${RIGHT}|f();|end`,
      return: `${RIGHT}|return|${WRONG}`,
      'return on the same line': `${RIGHT} return; ${WRONG}`,
      'return in a function file': `function plant|${RIGHT}|return % done|${WRONG}|end`,
      'a guard that returns': `if nargin > 3, return, end|${RIGHT}`,
      'a guard after an empty start': `A = [];|if (bad) return end|${RIGHT}`,
      'keywords as text': `disp return|disp('return'); % return|disp waiting for it|${RIGHT}`,
      'nested comments': `${RIGHT}|%{|%{|%}|${WRONG}|  %{ |%}|${WRONG}|%}`,
      'an empty comment': `%{|%}|${RIGHT}|%{|${WRONG}|%}`,
      'marks that are not alone': `%{ a note|${RIGHT}|%}`,
      'a comment within a matrix': 'A = [0 1|#{|9 9|#}|-4 -1];',
    }),
  )('%s', async (_, script) => expect((await read(script)).found).toEqual({ A }));

  test.each([
    [`${RIGHT}|return|${WRONG}`, /ends with "return" in line 2/],
    [`${RIGHT}|%{|%{|%}|${WRONG}`, /opens in line 2 is never closed/],
  ])('%j says what it left out', async (script, warning) =>
    expect(await read(script)).toEqual({ found: { A }, said: expect.stringMatching(warning) }),
  );

  test.each([
    'K = [1 2];|if quick|return|end|K = [3 4];',
    'if quick, K = [1 2]; return; end|K = [3 4];',
    'K = [1 2];|for n = 1:2|if x, y = 1; else return, end|end|K = [3 4];',
    'K = [1 2];|if x|[K, D] = eig(K);|end',
    'K = [1 2];|if x|else if y|end|K = [3 4];|end',
    'global K|K = [1 2];|f();|function f|global K|K = [3 4];|end',
    'function main|K = [1 2];|f();|function f|K = [3 4];|end|end',
  ])('%j leaves K open, and says so', async (script) => {
    const { found, said } = await read(script.replace(/^(function main\|)?/, `$1${RIGHT}|`));
    expect(found).toEqual({ A });
    expect(said).toMatch(/left out: .*K \(line/);
  });
});

describe('a model that is left to a function', () => {
  test('is taken from its results, or from the right side of an ODE', async () => {
    expect(
      await read(`Q = eye(2);|[A, B] = plant();|function [A, B] = plant()|${RIGHT} B = [0; 1]; E = A;|end`),
    ).toEqual({
      found: { Q: '1 0; 0 1', A, B: '0; 1' },
      said: 'Taken from the function plant, and not from the main code: A, B.',
    });
    const ode = 'k = 4;|ode45(@(t, x) f(x, k));|function dx = f(x, k)|A = [0 1; -k -1];|dx = A*x;|end';
    expect((await read(ode)).found).toEqual({ k: '4', A });
    expect((await read(ode.replace('f(x, k))', 'f(x, 2*k))'))).found).toEqual({ k: '4' });
  });

  test.each([
    `k = 4;|[B, A] = plant();|function [A, B] = plant()|${RIGHT} B = 1;|end`,
    `k = 4;|A = 2*plant();|function A = plant()|${RIGHT}|end`,
    `k = 4;|A = inv(Z);|function f|${RIGHT}|end`,
    `k = 4;|function f|${RIGHT}|end|function g|${WRONG}|end`,
  ])('is not guessed in %j', async (script) => expect((await read(script)).found).toEqual({ k: '4' }));
});

describe("Python's list of rows", () => {
  test('is read as rows in a file that shows no sign of MATLAB', async () => {
    const { found, said } = await read('k = 4 # N/m|A = [[0, 1], [-k, -1],]|B = [[0],|  [1]]|C = [[1, 0]]');
    expect(found).toEqual({ k: '4', A, B: '0; 1', C: '1 0' });
    expect(said).toMatch(/^A \(line 2\) was read as Python's list of rows, 2 × 2[^\n]*$/);
  });

  test("is MATLAB's one row in a MATLAB file, with a warning", async () => {
    const { found, said } = await read('A = [[0, 1], [-4, -1]];|v = [[1 2], [3 4]];|M = [[1; 2], [3; 4]];');
    expect(found).toEqual({ A: '0 1 -4 -1', v: '1 2 3 4', M: '1 3; 2 4' });
    expect(said).toMatch(/^A \(line 1\) was read as MATLAB does, 1 × 4[^\n]*$/);
  });

  test.each(['A = [[0, 1], [-4, -1]];', '[[0, 1], [-4, -1],]', '[[0, 1], [-4, -1]] # plant'])(
    'is typed as %j',
    (text) => expect(toRows(parseTypedMatrix(text).matrix).join(';')).toBe('0,1;-4,-1'),
  );
});
