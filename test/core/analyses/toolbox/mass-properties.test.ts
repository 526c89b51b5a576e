import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import * as m from '../../../../src-core/linalg/matrix';
import { multiply } from '../../../../src-core/linalg/product';
import { dot, sum } from '../../../../src-core/linalg/vector';
import { expectClose, expectRelative, study } from '../../../support/numeric';
import { TILTED_ELLIPSOID } from '../../../support/structured';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;
const massOf = (model, options) => runStudy({ analysis: 'mass-properties', model, options });

test('a section shows the mesh, not its bounds', async () => {
  const corner = [0, 1, 2, 3].map((k) => [1, 2, 3].map((axis) => Number(axis === k)));
  const { view } = await study('mass-properties', { kind: 'solid', tetrahedra: [corner] }, {});
  const { x, y } = view.figures[0].panels[0].series[0];
  // The plane z = 1/4 cuts out the triangle x + y ≤ 3/4.
  expect(Math.max(...x.map((value, k) => value + y[k] || 0))).toBeCloseTo(0.75, 2);
});

test('a brick has the inertia of the textbook', async () => {
  const { mass, principalMoments } = await fields('mass-properties', {
    kind: 'solid',
    box: [
      [0, 1],
      [0, 2],
      [0, 3],
    ],
  });
  expect(mass).toBeCloseTo(6, 11);
  [2.5, 5, 6.5].forEach((moment, k) => expect(principalMoments[k]).toBeCloseTo(moment, 10));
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
