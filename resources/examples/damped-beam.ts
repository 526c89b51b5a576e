import * as complex from '../../src-core/linalg/complex';
import { matrixOf, transpose } from '../../src-core/linalg/matrix';
import { combination } from '../../src-core/linalg/operations';
import { fromTriplets } from '../../src-core/linalg/sparse/matrix';
import type { Complex, SparseMatrix } from '../../src-core/linalg/types';
import { indices } from '../../src-core/linalg/vector';
import type { SecondOrderModel } from '../../src-core/models/second-order';
import type { Example } from './example';

/** A steel bar 1 m long and 10 mm square: EI in N m², and kg/m. */
const BENDING_STIFFNESS = 175;
const MASS_PER_LENGTH = 0.785;
/** The first roots of cos x cosh x = -1, which give a cantilever's frequencies. */
const ROOTS = [1.875104, 4.694091, 7.854757];

/** Sums one element's matrix along the beam, without the clamped node's two coordinates. */
function assemble(elements: number, factor: number, element: number[][]): SparseMatrix {
  const entries = indices(16 * elements)
    .map((k) => ({ first: 2 * Math.floor(k / 16) - 2, row: k % 4, col: Math.floor(k / 4) % 4 }))
    .filter(({ first, row, col }) => first + Math.min(row, col) >= 0);
  return fromTriplets(2 * elements, 2 * elements, {
    i: Int32Array.from(entries, ({ first, row }) => first + row),
    j: Int32Array.from(entries, ({ first, col }) => first + col),
    // A rotation's row and column each carry one element length.
    values: Float64Array.from(
      entries,
      ({ row, col }) => (factor * element[row][col]) / elements ** ((row % 2) + (col % 2)),
    ),
  });
}

/** Euler-Bernoulli elements with light Rayleigh damping, and forces at the tip and at 35 % of the span. */
export function cantilever(elements: number): SecondOrderModel {
  const M = assemble(elements, MASS_PER_LENGTH / elements / 420, [
    [156, 22, 54, -13],
    [22, 4, 13, -3],
    [54, 13, 156, -22],
    [-13, -3, -22, 4],
  ]);
  const K = assemble(elements, BENDING_STIFFNESS * elements ** 3, [
    [12, 6, -12, 6],
    [6, 4, -6, 2],
    [-12, -6, 12, -6],
    [6, 2, -6, 4],
  ]);
  const driven = [elements, Math.round(0.35 * elements)].map((node) => 2 * node - 2);
  const B = matrixOf(2 * elements, 2, (i, j) => Number(i === driven[j]));
  const nodes = indices(elements + 1);
  return {
    kind: 'second-order',
    M,
    K,
    C: combination([0.2, M], [1e-7, K]),
    B,
    Cp: transpose(B),
    inputNames: ['Tip force', 'Inner force'],
    inputUnits: ['N', 'N'],
    outputNames: ['Tip deflection', 'Inner deflection'],
    outputUnits: ['m', 'm'],
    coordinateNames: nodes.slice(1).flatMap((node) => [`Deflection ${node}`, `Slope ${node}`]),
    geometry: {
      nodes: nodes.map((node) => ({ name: String(node), position: [node / elements, 0, 0] })),
      lines: [nodes],
      coordinates: nodes.slice(1).flatMap((node) => [1, 5].map((direction) => ({ node, direction }))),
    },
  };
}

/** The options that give the three lowest modes a damping ratio at their own frequencies. */
export function dampLowestModes(ratio: number): { move: Complex[]; poles: Complex[] } {
  const polesAt = (zeta: number): Complex[] =>
    ROOTS.flatMap((root) => {
      const omega = root ** 2 * Math.sqrt(BENDING_STIFFNESS / MASS_PER_LENGTH);
      return [1, -1].map((sign) => complex.of(-zeta * omega, sign * omega * Math.sqrt(1 - zeta ** 2)));
    });
  return { move: polesAt(0), poles: polesAt(ratio) };
}

export const dampedBeam: Example = {
  id: 'damped-beam',
  title: 'Actively damped beam',
  description:
    'Two actuators give the three lowest modes of a steel cantilever 10 % damping and leave every other mode untouched. ' +
    'With half of that gain, the best fit spills over and makes the fifth mode unstable.',
  models: () => ({ Cantilever: cantilever(10) }),
  steps: [
    { name: 'Natural modes', model: 'Cantilever', analysis: 'modes', options: { count: 6 } },
    {
      name: 'Three modes at 10 %',
      model: 'Cantilever',
      analysis: 'place-vibration-poles',
      options: dampLowestModes(0.1),
    },
    { name: 'Damped modes', model: 'Three modes at 10 %', analysis: 'modes', options: { count: 6 } },
    {
      name: 'With a limited gain',
      model: 'Cantilever',
      analysis: 'place-vibration-poles',
      options: { ...dampLowestModes(0.1), maxGain: 11 },
    },
  ],
};
