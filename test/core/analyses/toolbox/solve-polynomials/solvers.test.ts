import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import { parseModel } from '../../../../../src-core/models/model';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../../support/numeric';
import { denseSystem, lineGrid, plantedSystem, pointError, system } from '../../../../support/polynomials';

const solve = (model, options = {}) => study('solve-polynomials', model, options);
const square = (reach, n = 2) => Array(n).fill([-reach, reach]);
const EIGENVALUE_METHODS = [
  { method: 'bivariate-pencil' },
  { method: 'fast-macaulay' },
  { method: 'bender-telen' },
  { method: 'bender-telen', tuple: 'explicit' },
  { method: 'bender-telen', tuple: 'mixed' },
];
const IN_CHEBYSHEV = ['bivariate-pencil', 'fast-macaulay'].map((method) => ({ method, basis: 'chebyshev' }));

test.each([...EIGENVALUE_METHODS, ...IN_CHEBYSHEV, { method: 'multiresultant', box: square(1.5) }])(
  '%j finds every crossing of a line grid',
  async (options) => {
    const { model, points } = lineGrid(createRandom(3), 3);
    const outcome = await solve(model, options);
    expect(pointError(outcome.fields.solutions, points)).toBeLessThan(1e-13);
    expectChecksPass(outcome);
  },
);

test.each([...EIGENVALUE_METHODS, ...IN_CHEBYSHEV])('%j counts multiplicities', async (options) => {
  // The complex root (0, -i) has the same x + iy as the double root (1, 0).
  const { fields, warnings } = await solve(system('xy', ['(x - 1)^2*x', 'y*(y^2 + 1)']), options);
  expect(
    pointError(fields.solutions, [
      [0, 0],
      [1, 0],
    ]),
  ).toBeLessThan(1e-10);
  expect(fields.multiplicities).toEqual([1, 2]);
  expect(fields.sensitivities[1]).toBe(Infinity);
  expect(warnings.join()).toMatch(/multiple root/);
});

test.each(EIGENVALUE_METHODS)('%j does not depend on the units', async (options) => {
  const { fields } = await solve(
    system('xy', ['(x/2e-12)^2 + (y/3e9)^2 = 25', '1e-12*(x/2e-12)*(y/3e9) = 12e-12']),
    options,
  );
  const wanted = [
    [3, 4],
    [4, 3],
    [-3, -4],
    [-4, -3],
  ];
  expect(
    pointError(
      fields.solutions.map(([x, y]) => [x / 2e-12, y / 3e9]),
      wanted,
    ),
  ).toBeLessThan(1e-13);
});

test("random curves have Bézout's number of roots, and the methods agree on the real ones", () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 5), sizes(1, 5), async (random, d1, d2) => {
      const model = denseSystem(random, 'xy', [d1, d2]);
      const pencil = await solve(model, { method: 'bivariate-pencil' });
      for (const method of ['bender-telen', 'fast-macaulay']) {
        const { fields } = await solve(model, { method, domain: 'complex' });
        expect(fields.solutions.length).toBe(d1 * d2);
        expect(Math.max(...fields.backwardErrors)).toBeLessThan(1e-14);
        const real = fields.solutions.filter((x) => x.every(({ im }) => im === 0)).map((x) => x.map(({ re }) => re));
        expect(pointError(pencil.fields.solutions, real)).toBeLessThan(1e-9);
      }
    }),
    { numRuns: 10 },
  ));

test('complex coefficients in three variables', async () => {
  const outcome = await solve(denseSystem(createRandom(1), 'xyz', [2, 3, 2], { complex: true }), { domain: 'complex' });
  expect(outcome.fields.solutions.length).toBe(12);
  expectChecksPass(outcome);
});

test('a harmonic balance in z and conj(z) obeys its amplitude equation', async () => {
  const { fields } = await solve(system('z', ['(1 - w^2 + i*c*w)*z + 0.3*z^2*conj(z) = 0.3'], { w: 1.3, c: 0.1 }));
  expect(fields.solutions.length).toBe(3);
  for (const [{ re, im }] of fields.solutions) {
    const r2 = re ** 2 + im ** 2;
    expectRelative(r2 * ((1 - 1.3 ** 2 + 0.3 * r2) ** 2 + 0.13 ** 2), 0.09, 1e-13);
  }
});

test('a box keeps the solutions inside and on it', async () => {
  const { fields } = await solve(system('x', ['T(3, x)*(x - 2)']), { box: [[0, 2]] });
  expect(pointError(fields.solutions, [[0], [Math.sqrt(0.75)], [2]])).toBeLessThan(1e-14);
});

describe('Bender and Telen (2022)', () => {
  test.each([
    ['xyz', 6, 2, 4, 10],
    ['xyz', 6, 4, 29, 84],
    ['xyz', 6, 6, 100, 220],
    ['xy', 4, 3, 6, 10],
    ['wxyz', 8, 3, 27, 126],
  ])('Table 4: %s, %i equations of degree %i', async (variables, count, degree, corank, monomialCount) => {
    const { model, points } = plantedSystem(createRandom(2), variables, degree, count);
    const { fields } = await solve(model);
    expect(fields.details).toEqual({ corank, monomialCount });
    expect(pointError(fields.solutions, points)).toBeLessThan(1e-9);
  });

  test('the molecule has 16 real conformations, by the mixed tuple and by blocks', async () => {
    const model = system(
      'abc',
      ['bc', 'ca', 'ab'].map(([s, t]) => `-13 - ${s}^2 - ${t}^2 + 24*${s}*${t} - ${s}^2*${t}^2`),
    );
    const mixed = await solve(model, { tuple: 'mixed' });
    expect(mixed.fields.details).toEqual({ monomialCount: 200, corank: 16 });
    const graded = await solve(model, { blocks: [...'abc'].map((name) => ({ variables: [name] })) });
    expect(graded.fields.solutions.length).toBe(16);
    expect(pointError(graded.fields.solutions, mixed.fields.solutions)).toBeLessThan(1e-13);
  });

  test('a polytope without a unit vector', async () => {
    const blocks = [
      {
        variables: ['x', 'y'],
        polytope: [
          [0, 0],
          [1, 0],
          [1, 1],
        ],
      },
    ];
    const { fields } = await solve(system('xy', ['x*y - 6', 'x^2 + x*y - 10']), { blocks });
    expect(
      pointError(fields.solutions, [
        [2, 3],
        [-2, -3],
      ]),
    ).toBeLessThan(1e-14);
  });
});

describe('Allgower, Georg and Miranda (1992)', () => {
  const expectTable = ({ points, lambda }, table) =>
    table.forEach(([t, value]) =>
      expectRelative(lambda[points.findIndex((point) => Math.abs(point - t) < 1e-9)], value, 1e-5),
    );

  test('Table 1: the two-link arm', async () => {
    const equations = [
      'x^2*y^2 + 2/q*x^2*y + 2/q*(1 - b)*x*y^2 + x^2 + y^2 - 2/q*(1 + b)*x - 2/q*y + 1',
      '(1 - b - p)*x^2*y^2 - (1 + b + p)*x^2 - 4*x*y + (b - 1 - p)*y^2 + 1 + b - p',
    ];
    const { fields } = await solve(system('xy', equations, { b: 0.5, p: 0.8, q: 0.4 }), {
      method: 'multiresultant',
      box: square(2),
      step: 0.1,
    });
    expectTable(fields.details.scans[1], [
      [-2, 2.4686357e-1],
      [-1.6, 8.2330159e-4],
      [0, 3.60756482e-1],
      [1.6, 7.51983608e-4],
    ]);
    expect(Math.max(...fields.details.scans[1].steps)).toBeLessThan(20);
    expect(fields.solutions.map(([, y]) => Math.abs(y).toFixed(4))).toEqual(['1.6237', '1.6237']);
  });

  test('Tables 2 and 3: a sphere and two paraboloids', async () => {
    const model = system('xyz', ['x^2 + y^2 + z^2 - 1', 'z - x^2 - y^2', 'y - x^2 - z^2']);
    const { scans } = (await solve(model, { method: 'multiresultant', box: square(0.9, 3), step: 0.05 })).fields
      .details;
    expect(scans.map(({ size, nullity }) => [size, nullity])).toEqual([
      [15, 0],
      [15, 0],
      [15, 1],
    ]);
    expectTable(scans[0], [
      [-0.7, 5.97472082e-2],
      [-0.5, 1.5944931e-4],
      [0, 3.68714615e-2],
    ]);
    expectTable(scans[1], [
      [-0.9, 1.11142172e-2],
      [0, 1.362094e-2],
      [0.45, 1.89923233e-3],
    ]);
  });
});

const circle = 'x^2 + y^2 - 1';
test.each([
  ['xy', [circle], {}, /infinitely many/],
  ['xy', [circle, 'x - x'], {}, /Equation 2 is zero/],
  ['xy', ['(x^2 + y^2 + 1)*x', '(x^2 + y^2 + 1)*(y - 1)'], {}, /common factor/],
  ['z', ['z*conj(z) = 1'], {}, /infinitely many/],
  ['z', ['conj(z)^2 = z'], { method: 'bender-telen' }, /Only the method bivariate-pencil/],
  ['xy', [circle, 'x*y'], { method: 'multiresultant' }, /needs a box/],
  [
    'xy',
    [circle, 'x*y'],
    {
      box: [
        [1, 0],
        [0, 1],
      ],
    },
    /box/,
  ],
  ['xy', [circle, 'x*y'], { method: 'bivariate-pencil', domain: 'complex' }, /only real/],
  ['xy', [circle, 'x*y'], { blocks: [{ variables: ['x'] }] }, /do not cover y/],
  ['xyz', ['x', 'y', 'z'], { method: 'fast-macaulay' }, /two variables/],
  ['xyz', ['x*y - 1', 'x*z - 2', 'x^2 - 4'], { tuple: 'explicit' }, /rank condition/],
  ['abcde', [...'abcde'].map((name) => `${name}^9 - 1`), {}, /too large/],
  ['xy', ['x^200 - y', 'y^200 - x'], {}, /too large/],
])('%s %j %j is refused', (variables, equations, options, message) =>
  expect(solve(system(variables, equations), options)).rejects.toThrow(message),
);

test('a mistake in the model is refused at its field', () => {
  const at = (field) => expect.objectContaining({ field });
  expect(() => parseModel(system('xy', ['x', 'sin(y)']))).toThrow(at('model.equations.1'));
  expect(() => parseModel(system('xx', ['x']))).toThrow(at('model.variables.1'));
  expect(() => parseModel(system('x', ['x'], { x: 1 }))).toThrow(at('model.parameters'));
});

test.each(EIGENVALUE_METHODS)('%j is not misled by one tiny coefficient', async (options) => {
  expect((await solve(system('xy', ['x^3 - x + 1e-20', 'y^2 - x - 2']), options)).fields.solutions.length).toBe(6);
  const { fields } = await solve(system('xy', ['y - x^2', 'y - 1.000001*x^2 + 1e-6']), options);
  expect(
    pointError(fields.solutions, [
      [1, 1],
      [-1, 1],
    ]),
  ).toBeLessThan(1e-8);
});

test('a common factor far from the other roots is refused', () =>
  expect(solve(system('xy', ['(x - 100)*(y - 1)*(x - 0.01)', '(x - 100)*(x + y)*(x - y - 0.01)']))).rejects.toThrow(
    /common factor/,
  ));
