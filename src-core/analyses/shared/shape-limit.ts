/** Numbers that a figure of mode shapes may hold. The result's fields hold every shape. */
const MAX_SHAPE_ENTRIES = 2_000_000;

/** How many shapes of this many coordinates a figure shows. */
export function shapesThatFit(coordinates: number): number {
  return Math.max(1, Math.floor(MAX_SHAPE_ENTRIES / coordinates));
}
