import { describe, expect, test } from 'vitest';
import { assembleModel, coordinatesOf } from '../../../src-core/formats/assemble';
import { readBytes } from '../../../src-core/formats/read';
import { guessPlans, guessRoles } from '../../../src-core/formats/roles';
import { fromRows, toRows } from '../../../src-core/linalg/matrix';
import { toDense } from '../../../src-core/linalg/sparse/matrix';
import { abaqus, bytesOf } from '../../support/sample-files';

const file = (name: string, text: string) => readBytes(bytesOf(text), name);
const rolesOf = ({ roles }) =>
  Object.fromEntries(Object.entries(roles).map(([role, { variable }]) => [role, variable]));

describe('guessing roles', () => {
  test.each([
    ['A = eye(2); B = [0;1]; C = [1 0]; D = 0; Ts = 0; E = 2e11;', 'state-space', { A: 'A', B: 'B', C: 'C', D: 'D' }],
    ['sys.a = eye(2); sys.b = [0;1]; sys.Ts = 0.1;', 'state-space', { A: 'sys.a', B: 'sys.b', dt: 'sys.Ts' }],
    ['M = eye(2); K = eye(2); D = eye(2); C = [1 0]; A = 3e-4;', 'second-order', { M: 'M', K: 'K', C: 'D', Cp: 'C' }],
    ['MAAX = eye(2); KAAX = eye(2); BAAX = eye(2);', 'second-order', { M: 'MAAX', K: 'KAAX', C: 'BAAX' }],
    ['num = [1]; den = [1 2];', 'transfer-function', { num: 'num', den: 'den' }],
    ['x = [1 2]; y = eye(3);', 'matrix', { A: 'y' }],
  ])('%s', async (text, kind, roles) => {
    const [plan] = guessPlans([await file('model.m', text)]);
    expect([plan.kind, rolesOf(plan)]).toEqual([kind, roles]);
  });

  test('a chosen kind leaves open what it cannot find, and assembling names it', async () => {
    const files = [await file('beam-K.csv', '2.5,0\n0,1\n')];
    const plan = guessRoles(files, 'second-order');
    expect(rolesOf(plan)).toEqual({ K: 'beam-K' });
    expect(() => assembleModel(files, plan)).toThrow(/needs M/);
  });
});

describe('assembling', () => {
  test('matrices from separate files line up by node and direction', async () => {
    const files = [
      await readBytes(
        abaqus(
          fromRows([
            [2, -1, 0],
            [-1, 3, -1],
            [0, -1, 4],
          ]),
          (k) =>
            [
              [9, 1],
              [9, 6],
              [10, 1],
            ][k],
        ),
        'beam_STIF1.mtx',
      ),
      await readBytes(
        abaqus(
          fromRows([
            [7, 0],
            [0, 5],
          ]),
          (k) =>
            [
              [10, 1],
              [9, 1],
            ][k],
        ),
        'beam_MASS1.mtx',
      ),
    ];
    const [plan] = guessPlans(files);
    expect([plan.name, coordinatesOf(files, plan)]).toEqual(['beam', ['9:1', '9:6', '10:1']]);
    const { model, warnings } = assembleModel(files, {
      ...plan,
      inputs: [2],
      outputs: [0],
      outputQuantity: 'velocity',
    });
    expect(toRows(toDense(model.M))).toEqual([
      [5, 0, 0],
      [0, 0, 0],
      [0, 0, 7],
    ]);
    expect(model).toMatchObject({
      B: fromRows([[0], [0], [1]]),
      Cv: fromRows([[1, 0, 0]]),
      inputNames: ['10:1'],
      outputNames: ['9:1'],
    });
    expect(warnings).toEqual(['M has no entries for 9:6; they are zero.']);
  });

  test('labelled tables are reordered, and a stray label or a wrong size is named', async () => {
    const M = await file('M.csv', ',x,y\nx,1,0\ny,0,2\n');
    const assemble = async (text) => {
      const files = [M, await file('K.csv', text)];
      return assembleModel(files, guessPlans(files)[0]).model;
    };
    expect(toRows((await assemble(',y,x\ny,30,-1\nx,-2,10\n')).K)).toEqual([
      [10, -2],
      [-1, 30],
    ]);
    await expect(assemble(',x,z\nx,1,0\nz,0,2\n')).rejects.toThrow(/K .*labels that the other matrices lack: z/);
    await expect(assemble('1,0,0\n0,1,0\n0,0,1\n')).rejects.toThrow(/K has the wrong size: it is 3 × 3/);
  });
});
