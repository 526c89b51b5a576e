/** Dataset 55: one mode's shape at the nodes. */
import { requireDenseEntries } from '../../base/limits';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Complex } from '../../linalg/types';
import { listed, type Findings } from '../reader';
import type { Mesh } from './mesh';
import type { Records } from './records';

const ANALYSIS = { normalMode: 2, complexFirstOrder: 3, complexSecondOrder: 7 };
const COMPLEX_DATA = 5;

export interface Mode {
  eigenvalue: Complex;
  /** By node, the values along x, y and z, and perhaps about them. */
  shape: Map<number, Complex[]>;
}

function normalEigenvalue(
  [frequency, , viscous = 0, hysteretic = 0]: number[],
  records: Records,
  found: Findings,
): Complex {
  let ratio = viscous || hysteretic / 2;
  if (!viscous && hysteretic) found.warn('Hysteretic damping was taken as half as much viscous damping.');
  if (Math.abs(ratio) >= 1) {
    found.warn(
      `The damping ratio in line ${records.line} reads ${ratio}, which no vibrating mode has. It was taken as 0.`,
    );
    ratio = 0;
  }
  const omega = 2 * Math.PI * frequency;
  return { re: 0 - ratio * omega, im: omega * Math.sqrt(1 - ratio ** 2) };
}

/** Undefined for other data at nodes, such as a static deflection or a stress. */
export function readMode(records: Records, found: Findings): Mode | undefined {
  for (let k = 0; k < 5; k++) records.record();
  const [, analysis, , , dataType, count] = records.numbers(6);
  if (!Object.values(ANALYSIS).includes(Math.abs(analysis)) || (count !== 3 && count !== 6)) {
    records.skipRest();
    return undefined;
  }
  const [, realCount] = records.numbers(2);
  const reals = records.numbers(Math.max(realCount, analysis === ANALYSIS.normalMode ? 1 : 2));
  const eigenvalue =
    analysis === ANALYSIS.normalMode ? normalEigenvalue(reals, records, found) : { re: reals[0], im: reals[1] };
  const parts = dataType === COMPLEX_DATA ? 2 : 1;
  const shape = new Map<number, Complex[]>();
  for (const line of records.rest()) {
    const node = records.count(line);
    const values = records.numbers(parts * count);
    if (values.length > parts * count) records.fail(`node ${node} has more than ${parts * count} numbers`);
    shape.set(
      node,
      Array.from({ length: count }, (_, k) => ({ re: values[parts * k], im: parts === 2 ? values[2 * k + 1] : 0 })),
    );
  }
  return { eigenvalue, shape };
}

/** The fields of a `modal-data` model. A direction in which nothing moves was not measured, and is left out. */
export function modalData(modes: Mode[], mesh: Mesh, found: Findings): object {
  const nodes = [...new Set(modes.flatMap(({ shape }) => [...shape.keys()]))].sort((a, b) => a - b);
  const moves = (direction: number): boolean =>
    modes.some(({ shape }) => [...shape.values()].some((values) => values[direction]?.re || values[direction]?.im));
  const directions = [0, 1, 2, 3, 4, 5].filter(moves);
  const coordinates = nodes.flatMap((node) => directions.map((direction) => ({ node, direction })));
  const partial = modes.flatMap(({ shape }, k) => (shape.size < nodes.length ? k + 1 : []));
  if (partial.length > 0) found.warn(`Some nodes are missing from mode ${listed(partial)}, and count as zero there.`);
  requireDenseEntries('The table of shapes', coordinates.length, modes.length);
  const shapes = complexMatrix.matrixOf(
    coordinates.length,
    modes.length,
    (i, j) => modes[j].shape.get(coordinates[i].node)?.[coordinates[i].direction] ?? { re: 0, im: 0 },
  );
  return {
    kind: 'modal-data',
    eigenvalues: modes.map(({ eigenvalue }) => eigenvalue),
    shapes: shapes.im.some(Boolean) ? shapes : complexMatrix.realPart(shapes),
    coordinateNames: coordinates.map(({ node, direction }) => `${node}:${direction + 1}`),
    geometry: mesh.geometryFor(coordinates, found),
  };
}
