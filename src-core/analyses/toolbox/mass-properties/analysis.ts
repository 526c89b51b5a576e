import { refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { symmetricEigen } from '../../../linalg/eigen';
import { column, entry, fromRows, matrixOf, zeros } from '../../../linalg/matrix';
import { dot, sum } from '../../../linalg/vector';
import type { Integral } from '../../../methods/quadrature/integrate';
import { formula } from '../../../models/structured/fields';
import { point } from '../../../models/structured/solid';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { coverOf, solidOptions, spaceFormula, type Cover } from '../shared/solids/cover';
import { errorFigure, sections, SOLID_HELP, SOLID_REFERENCES } from '../shared/solids/present';
import { integrateWarily } from '../shared/solids/second-opinion';
import { checkMassMatrix, checkMoments, checkPrincipalAxes, type MassFields } from './mass-checks';

/** The first pass need only find the centroid and the size of the moments. */
const ROUGH_TOLERANCE = 0.1;
const ONLY_VOLUME_AND_MASS = [0, 0, ...new Array<number>(9).fill(Infinity)];
const FREEDOMS = ['x', 'y', 'z', 'About x', 'About y', 'About z'];
/** Where ∫ρ p_i p_j stands among the moments, after the volume, the mass and the three first moments. */
const second = (i: number, j: number): number => (i === j ? 5 + i : 7 + i + j);

/** Leaves out what is below the accuracy, so that a symmetric body's centroid reads 0. */
function centroidText({ centroid, principalMoments, mass }: MassFields, tolerance: number): string {
  const accuracy = tolerance * Math.sqrt(sum(principalMoments) / (2 * mass));
  return centroid.map((value) => formatNumber(Math.abs(value) < accuracy ? 0 : value)).join(', ');
}

export const analysis = defineAnalysis({
  id: 'mass-properties',
  title: 'Mass properties',
  purpose: 'The mass, centroid, inertia and 6 × 6 mass matrix of a solid.',
  question: 'toolbox',
  kinds: ['solid'],
  options: {
    density: formula().default(1).meta({ label: 'Density', help: 'A number, or a formula in x, y, z.' }),
    about: point()
      .default([0, 0, 0])
      .meta({ label: 'Reference point', help: 'The point to which the mass matrix refers.' }),
    ...solidOptions,
  },
  help: `${SOLID_HELP}\n\nThe inertia is about the centroid. The mass matrix is for the three translations and three rotations of the reference point, and can be saved alone, or as a free rigid body to which you add the stiffness of its mounts.`,
  references: SOLID_REFERENCES,
  run(model, options, context): DetailedResult<MassFields, { cover: Cover; integral: Integral }> {
    const density = spaceFormula(options.density, 'options.density');
    const cover = coverOf(options, model);
    const momentsAbout =
      (o: number[]) =>
      (p: Float64Array, out: Float64Array): void => {
        const rho = density(p);
        if (!(rho >= 0 && rho < Infinity))
          refuseOption('density', `The density is negative or not finite at (${p.join(', ')}).`);
        const x = p[0] - o[0];
        const y = p[1] - o[1];
        const z = p[2] - o[2];
        out[0] = 1;
        out[1] = rho;
        out[2] = rho * x;
        out[3] = rho * y;
        out[4] = rho * z;
        out[5] = rho * x * x;
        out[6] = rho * y * y;
        out[7] = rho * z * z;
        out[8] = rho * x * y;
        out[9] = rho * x * z;
        out[10] = rho * y * z;
      };
    // Moments about a far point would cancel every digit, so a rough pass finds the centroid first.
    const middle = cover.bounds.map(([low, high]) => (low + high) / 2);
    const roughly = { count: 11, evaluate: momentsAbout(middle), scales: ONLY_VOLUME_AND_MASS };
    const rough = integrateWarily(cover, roughly, ROUGH_TOLERANCE, context);
    if (!(rough.values[1] > 0)) refuseOption('density', 'The solid has no mass: it is empty, or its density is zero.');
    const offset = rough.values.slice(2, 5).map((value) => value / rough.values[1]);
    const origin = middle.map((value, a) => value + offset[a]);
    const S = Math.abs(sum(rough.values.slice(5, 8)) - rough.values[1] * dot(offset, offset));
    const scales = rough.values.map((_, c) => (c < 2 ? 0 : c < 5 ? Math.sqrt(rough.values[1] * S) : S));
    const integral = integrateWarily(
      cover,
      { count: 11, evaluate: momentsAbout(origin), scales },
      options.tolerance,
      context,
    );
    const [volume, mass] = integral.values;
    const shift = integral.values.slice(2, 5).map((value) => value / mass);
    const central = (i: number, j: number): number => integral.values[second(i, j)] - mass * (shift[i] * shift[j]);
    const inertia = matrixOf(3, 3, (i, j) =>
      i === j ? central((i + 1) % 3, (i + 1) % 3) + central((i + 2) % 3, (i + 2) % 3) : -central(i, j),
    );
    const { values: principalMoments, vectors: principalAxes } = symmetricEigen(inertia);
    const [u, v, w] = [0, 1, 2].map((k) => column(principalAxes, k));
    w.set([u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]);
    const centroid = origin.map((value, a) => value + shift[a]);
    const [x, y, z] = centroid.map((value, a) => value - options.about[a]);
    const C = fromRows([
      [0, -z, y],
      [z, 0, -x],
      [-y, x, 0],
    ]);
    const massMatrix = matrixOf(6, 6, (i, j) => {
      if (i < 3) return j < 3 ? mass * Number(i === j) : -mass * entry(C, i, j - 3);
      return j < 3
        ? mass * entry(C, i - 3, j)
        : entry(inertia, i - 3, j - 3) + mass * dot(column(C, i - 3), column(C, j - 3));
    });
    return {
      fields: {
        method: cover.method,
        clipped: cover.clipped,
        evaluations: rough.evaluations + integral.evaluations,
        volume,
        mass,
        massError: integral.errors[1],
        centroid,
        inertia,
        principalMoments,
        principalAxes,
        massMatrix,
      },
      warnings: cover.warnings,
      derivedModels: [
        { name: 'Mass matrix', model: { kind: 'matrix', A: massMatrix } },
        { name: 'Free rigid body', model: { kind: 'second-order', M: massMatrix, K: zeros(6) } },
      ],
      details: { cover, integral },
    };
  },
  check(fields, { model, options, context }) {
    const density = spaceFormula(options.density, 'options.density');
    return [
      ...checkMoments(fields, coverOf(options, model), density, options.tolerance, context),
      checkPrincipalAxes(fields),
      checkMassMatrix(fields, options.about),
    ];
  },
  present: ({ fields, details }, { options }) => ({
    summary: `The mass is ${formatNumber(fields.mass)}, with its centroid at (${centroidText(fields, options.tolerance)}).`,
    values: [
      { label: 'Volume', value: fields.volume },
      { label: 'Mass', value: fields.mass },
      { label: 'Estimated error of the mass', value: fields.massError },
      ...Array.from(fields.principalMoments, (value, k) => ({ label: `Principal moment ${k + 1}`, value })),
    ],
    figures: [...sections(details.cover, fields.centroid, fields.principalAxes), errorFigure(details.integral)],
    tables: [
      matrixTable(
        'inertia',
        'Inertia about the centroid',
        fields.inertia,
        '',
        (i) => FREEDOMS[i],
        (j) => FREEDOMS[j],
      ),
      matrixTable(
        'mass-matrix',
        'Mass matrix',
        fields.massMatrix,
        '',
        (i) => FREEDOMS[i],
        (j) => FREEDOMS[j],
      ),
    ],
  }),
});
