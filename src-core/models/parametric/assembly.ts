/** What the built structures share: elements between coordinates, and signals at coordinates. */
import { transposed } from '../../linalg/operations';
import { assemble } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import type { SecondOrderModel } from '../second-order';

/** A spring or damper between two coordinates; a negative index is the ground. */
export type Link = [from: number, to: number, value: number];

export function linkMatrix(order: number, links: readonly Link[]): SparseMatrix {
  return assemble(order, order, (put) => {
    for (const [a, b, value] of links) {
      for (const [i, j, sign] of [
        [a, a, 1],
        [b, b, 1],
        [a, b, -1],
        [b, a, -1],
      ])
        if (i >= 0 && j >= 0) put(i, j, sign * value);
    }
  });
}

/** A force or a sensor: its name, and the coordinates it acts on with their weights. */
export interface Station {
  name: string;
  weights: [coordinate: number, weight: number][];
}

/** Forces in N and displacements in m. Without stations the model has no inputs, or no outputs. */
export function signalsAt(
  order: number,
  forces: readonly Station[],
  sensors: readonly Station[],
): Partial<SecondOrderModel> {
  const columns = (stations: readonly Station[]): SparseMatrix =>
    assemble(order, stations.length, (put) =>
      stations.forEach(({ weights }, j) => weights.forEach(([i, weight]) => put(i, j, weight))),
    );
  return {
    ...(forces.length > 0 && {
      B: columns(forces),
      inputNames: forces.map(({ name }) => `Force at ${name}`),
      inputUnits: forces.map(() => 'N'),
    }),
    ...(sensors.length > 0 && {
      Cp: transposed(columns(sensors)),
      outputNames: sensors.map(({ name }) => `Motion of ${name}`),
      outputUnits: sensors.map(() => 'm'),
    }),
  };
}
