/**
 * Composite trapezoidal rules on a tetrahedron, whole or cut by a surface H = 0, and their
 * extrapolation. Level n halves each edge n times. Georg and Widmann, "Adaptive quadratures over
 * volumes", 1990, sections 3 and 4.
 */
import { subdivide, verticesOf, type Tetrahedron } from './tetrahedron';

const UNIT_TETRAHEDRON: Tetrahedron = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The nodes of a level come first among those of the next. */
export interface RuleLevel {
  nodeCount: number;
  /** Three shares for each node, along the edges from vertex 0. */
  nodes: Float64Array;
  /** Four nodes for each of the 8ⁿ parts. */
  parts: Int32Array;
  /**
   * The weights for a whole tetrahedron of volume 1, after 0 to n extrapolations: row n of the
   * table (11).
   */
  weights: Float64Array[];
}

/**
 * Romberg's step: removes the error term of order 2(k + 1) from the value on a level, given that on
 * the one before.
 */
export function extrapolate(fine: number, coarse: number, k: number): number {
  return fine + (fine - coarse) / (4 ** (k + 1) - 1);
}

function extrapolatedWeights(parts: Int32Array, nodeCount: number, coarser: Float64Array[]): Float64Array[] {
  const weights = [new Float64Array(nodeCount)];
  for (const node of parts) weights[0][node] += 1 / parts.length;
  for (const [k, coarse] of coarser.entries()) {
    weights.push(weights[k].map((weight, node) => extrapolate(weight, coarse[node] ?? 0, k)));
  }
  return weights;
}

function* buildLevels(): Generator<RuleLevel, never> {
  const nodeNumbers = new Map<string, number>();
  const coordinates: number[] = [];

  function numberOf(node: number[]): number {
    const key = node.join();
    if (!nodeNumbers.has(key)) {
      nodeNumbers.set(key, nodeNumbers.size);
      coordinates.push(...node);
    }
    return nodeNumbers.get(key)!;
  }

  let tetrahedra = [UNIT_TETRAHEDRON];
  let weights: Float64Array[] = [];
  for (;;) {
    const parts = Int32Array.from(tetrahedra.flatMap(verticesOf), numberOf);
    const nodeCount = nodeNumbers.size;
    weights = extrapolatedWeights(parts, nodeCount, weights);
    yield { nodeCount, nodes: Float64Array.from(coordinates), parts, weights };
    tetrahedra = tetrahedra.flatMap(subdivide);
  }
}

const builtLevels: RuleLevel[] = [];
const laterLevels = buildLevels();

/** Each level is built when it is first asked for. */
export function ruleLevel(n: number): RuleLevel {
  while (builtLevels.length <= n) builtLevels.push(laterLevels.next().value);
  return builtLevels[n];
}

/** Scratch space for one part: its nodes that lie inside, and H at the others. */
const innerNodes = new Int32Array(4);
const outerValues = new Float64Array(4);

/**
 * The share of that part in which the linear interpolant of H is not positive, when `inside` of its
 * nodes are.
 */
function shareInside(inside: number, H: Float64Array): number {
  if (inside === 4) return 1;
  // a and b are depths inside, and c and d heights outside.
  const a = -H[innerNodes[0]];
  const c = outerValues[0];
  const d = outerValues[1];
  if (inside === 1) return (a / (a + c)) * (a / (a + d)) * (a / (a + outerValues[2]));
  const b = -H[innerNodes[1]];
  if (inside === 3) return 1 - (c / (c + a)) * (c / (c + b)) * (c / (c - H[innerNodes[2]]));
  return (b / (b + d)) * (b / (b + c) + (a / (a + c)) * (c / (b + c))) + (a / (a + c)) * (a / (a + d)) * (d / (b + d));
}

/**
 * Writes the weights of section 3 for a cut tetrahedron of volume 1 on level n, given H at its
 * nodes.
 */
export function writeCutWeights(n: number, H: Float64Array, weights: Float64Array): void {
  const { parts } = ruleLevel(n);
  weights.fill(0);
  for (let at = 0; at < parts.length; at += 4) {
    let inside = 0;
    for (let k = 0; k < 4; k++) {
      const node = parts[at + k];
      if (H[node] <= 0) innerNodes[inside++] = node;
      else outerValues[k - inside] = H[node];
    }
    if (inside === 0) continue;
    const weight = (4 * shareInside(inside, H)) / (inside * parts.length);
    for (let k = 0; k < inside; k++) weights[innerNodes[k]] += weight;
  }
}
