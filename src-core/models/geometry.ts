/** Where a model's coordinates are in space, so that its modes can be drawn. */
import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';

/** Nodes in space, and how a model's coordinates move them. */
export interface Geometry {
  nodes: { name: string; position: number[] }[];
  /** Chains of node indices. */
  lines: number[][];
  /** For each coordinate its node's index and the direction: 0 to 2 along x, y, z; 3 to 5 about them. */
  coordinates: { node: number; direction: number }[];
}

const index = z.number().int().nonnegative();

export const geometry: z.ZodOptional<z.ZodType<Geometry>> = z
  .strictObject({
    nodes: z.array(
      z.strictObject({ name: z.string(), position: z.array(z.number()).length(3).meta({ control: 'vector' }) }),
    ),
    lines: z.array(z.array(index).meta({ control: 'vector' })),
    coordinates: z.array(z.strictObject({ node: index, direction: index.max(5) })),
  })
  .optional()
  .meta({ label: 'Geometry', help: 'Nodes and lines on which mode shapes are drawn.', advanced: true });

export function validateGeometry({ nodes, lines, coordinates }: Geometry, coordinateCount: number | undefined): void {
  if (coordinates.length !== coordinateCount) {
    refuseModel(
      'geometry',
      `The geometry places ${coordinates.length} coordinates, but the model has ${coordinateCount}.`,
    );
  }
  const stray = [...lines.flat(), ...coordinates.map(({ node }) => node)].find((node) => node >= nodes.length);
  if (stray !== undefined)
    refuseModel('geometry', `The geometry names node index ${stray}, but has ${counted(nodes.length, 'node')}.`);
}
