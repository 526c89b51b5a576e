import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import * as m from '../../../../src-core/linalg/matrix';
import { multiply } from '../../../../src-core/linalg/product';
import { dot, sum } from '../../../../src-core/linalg/vector';
import { expectChecksPass, expectClose, expectRelative } from '../../../support/numeric';
import { TILTED_ELLIPSOID } from '../../../support/structured';

const cube = (side) => ({ kind: 'solid', box: [0, 1, 2].map(() => [0, side]) });
const integral = (model, options) => runStudy({ analysis: 'integrate-volume', model, options });
const massOf = (model, options) => runStudy({ analysis: 'mass-properties', model, options });
const verdicts = ({ checks }) => checks.map(({ verdict }) => verdict);

describe('what the first nodes do not show', () => {
  test.each([
    ['cos(8*pi*x)^2', 1, 1 / 2],
    ['sin(8*pi*x)^2 * sin(8*pi*z)^2', 1, 1 / 4],
    ['exp(y/300) + cos(8*pi*x/300)^2 / 4', 300, 300 ** 3 * (Math.E - 0.875)],
  ])('%s is found by refining further', async (integrand, side, exact) => {
    const outcome = await integral(cube(side), { integrand, tolerance: 0.01 });
    expectRelative(outcome.fields.integral, exact, 0.01);
    expectChecksPass(outcome);
  });

  test('a density that is zero at all of them has its mass', async () => {
    const outcome = await massOf(cube(1), { density: 'sin(8*pi*x)^2', tolerance: 0.01 });
    expectRelative(outcome.fields.mass, 0.5, 0.01);
    expectChecksPass(outcome);
  });

  test('an oscillation that is too fine for that fails the check', async () =>
    expect(verdicts(await integral(cube(1), { integrand: 'cos(1024*pi*x)^2' }))).toEqual(['warn']));

  test('a plate between the nodes fails the check', async () => {
    const shape = 'min((x - 0.3)^2 + (y - 0.3)^2 + (z - 0.3)^2 - 0.04, abs(z - 0.78) - 0.01)';
    expect(verdicts(await integral({ ...cube(1), shape }, { cells: 4, tolerance: 0.01 }))).toEqual(['warn']);
  });

  test("an integrand that the paper's local rule cuts off fails the check", async () =>
    expect(verdicts(await integral(cube(1), { integrand: 7850, localTolerance: 1e-5 }))).toEqual(['warn']));
});

test('a narrow peak that was integrated well passes the check', async () => {
  const outcome = await integral(cube(1), {
    integrand: 'exp(-900*((x - 0.5)^2 + (y - 0.45)^2 + (z - 0.5)^2))',
    tolerance: 0.01,
  });
  expectRelative(outcome.fields.integral, (Math.sqrt(Math.PI) / 30) ** 3, 0.01);
  expectChecksPass(outcome);
});

test('local errors that add up to more than the tolerance draw a warning', async () => {
  const { warnings } = await integral(cube(1), { integrand: 'abs(x - 0.3)', localTolerance: 1e-3 });
  expect(warnings.join()).toMatch(/Lower the local tolerance/);
});

test('an offset, tilted ellipsoid has the inertia of the textbook, turned', async () => {
  const { model, centre, halfAxes, directions } = TILTED_ELLIPSOID;
  const { fields } = await massOf(model, { density: 2, tolerance: 3e-3, cells: 4 });
  const mass = (8 / 3) * Math.PI * halfAxes[0] * halfAxes[1] * halfAxes[2];
  const moments = halfAxes.map((own) => (mass * (dot(halfAxes, halfAxes) - own ** 2)) / 5);
  const R = m.fromColumns(directions);
  expectRelative(fields.mass, mass, 3e-3);
  expectClose(m.fromColumns([fields.centroid]), m.fromColumns([centre]), 1e-3);
  expectClose(fields.inertia, multiply(R, m.diagonalMatrix(moments), m.transpose(R)), 1e-2);
  directions.forEach((axis, k) => expect(Math.abs(dot(axis, m.column(fields.principalAxes, k)))).toBeCloseTo(1, 4));
});

test('the mass matrix of a tetrahedron gives the kinetic energy of every rigid motion', async () => {
  const corners = [
    [5, 1, -2],
    [7, 1.5, -2],
    [5.5, 4, -1],
    [6, 2, 3],
  ];
  const about = [1, -2, 0.5];
  const { fields } = await massOf({ kind: 'solid', tetrahedra: [corners] }, { density: 3, about });
  // Each corner's velocity for a unit of each of the six motions. A linear field u has ∫ρu² = m(Σu² + (Σu)²) / 20.
  const velocities = corners.map((corner) => {
    const [x, y, z] = corner.map((value, a) => value - about[a]);
    return [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0, -z, y],
      [z, 0, -x],
      [-y, x, 0],
    ];
  });
  const energies = m.matrixOf(6, 6, (i, j) =>
    sum(velocities.flatMap((u, p) => velocities.map((v, q) => ((p === q ? 2 : 1) * dot(u[i], v[j])) / 20))),
  );
  expectClose(fields.massMatrix, m.scale(energies, fields.mass));
});
