/**
 * The pieces of an adaptive integration: tetrahedra, each with its integrals and their error
 * estimates.
 */
import { refuse } from '../../base/errors';
import type { CompiledFormula } from '../../numerics/formula/compile';
import type { Integrand } from './integrand';
import { ruleLevel, writeCutWeights } from './rules';
import { locateNode, subdivide, volumeOf, type Tetrahedron } from './tetrahedron';

/** An integration that needs more pieces than this is given up. */
export const MAX_PIECES = 1_500_000;
/** The most subdivisions of one tetrahedron: forty halvings leave 1e-12 of the size. */
export const MAX_DEPTH = 40;
/** The first level with enough values for an error estimate. A cut piece's rule stays on it. */
const FIRST_LEVEL = 2;
/** Beyond this level a whole piece is subdivided. */
const FINEST_LEVEL = 4;

export interface Piece {
  t: Tetrahedron;
  /** Of its rule. */
  level: number;
  /** How often a tetrahedron of the cover was subdivided to give it. */
  depth: number;
  /** Whether the surface crosses it. */
  isCut: boolean;
  values: number[];
  errors: number[];
}

/**
 * Integrates one piece after another in the same scratch space. A piece with no node in the solid
 * is undefined.
 */
export class PieceIntegrator {
  evaluations = 0;
  /** The nodes of the present piece, and H at each. */
  private readonly points: Float64Array[];
  private readonly H: Float64Array;
  /** The cut rules of the levels 0, 1 and 2. */
  private readonly cutWeights: Float64Array[];
  private readonly out: Float64Array;
  private readonly zeros: number[];

  constructor(
    private readonly f: Integrand,
    private readonly shape?: CompiledFormula,
  ) {
    const edgeNodes = 2 ** FINEST_LEVEL + 1;
    this.H = new Float64Array((edgeNodes * (edgeNodes + 1) * (edgeNodes + 2)) / 6);
    this.points = Array.from(this.H, () => new Float64Array(3));
    this.cutWeights = [0, 1, 2].map(() => new Float64Array(ruleLevel(FIRST_LEVEL).nodeCount));
    this.out = new Float64Array(f.count);
    this.zeros = Array.from(this.out);
  }

  /** Of a tetrahedron of the cover. */
  begin(t: Tetrahedron): Piece | undefined {
    return this.integrate(t, FIRST_LEVEL, 0);
  }

  /** A whole piece goes to its next level while there is one. Any other is subdivided. */
  refine({ t, level, depth, isCut }: Piece): (Piece | undefined)[] {
    if (!isCut && level < FINEST_LEVEL) return [this.integrate(t, level + 1, depth)];
    // The parts of a whole piece keep its spacing of nodes.
    const partLevel = isCut ? FIRST_LEVEL : FINEST_LEVEL - 1;
    return subdivide(t).map((part) => this.integrate(part, partLevel, depth + 1));
  }

  /** Sets `points` and H, and returns how many of the nodes lie in the solid. */
  private placeNodes(t: Tetrahedron, level: number): number {
    const { points, H, shape } = this;
    const { nodes, nodeCount } = ruleLevel(level);
    let inside = 0;
    for (let k = 0; k < nodeCount; k++) {
      const p = locateNode(t, nodes, k, points[k]);
      H[k] = shape ? shape(p) : -1;
      if (H[k] <= 0) inside++;
    }
    return inside;
  }

  /**
   * A whole piece takes the last extrapolation of its level, and a cut one the first. The error
   * estimate is the change from the level before; for a cut piece, a third of that. A node at which
   * the integrand is not finite is left out.
   */
  private integrate(t: Tetrahedron, level: number, depth: number): Piece | undefined {
    const { f, points, H, out, cutWeights } = this;
    const { nodeCount, weights } = ruleLevel(level);
    const inside = this.placeNodes(t, level);
    if (inside === 0) return undefined;

    const isCut = inside < nodeCount;
    for (let n = 0; isCut && n <= FIRST_LEVEL; n++) writeCutWeights(n, H, cutWeights[n]);
    const [W0, W1, W2] = cutWeights;
    const fine = weights[level];
    const coarse = ruleLevel(level - 1).weights[level - 1];
    const usedNodes = isCut ? W2.length : nodeCount;
    const values = this.zeros.slice();
    const errors = this.zeros.slice();
    let failures = 0;
    for (let k = 0; k < usedNodes; k++) {
      if (H[k] > 0) continue;
      f.evaluate(points[k], out);
      this.evaluations++;
      if (!Number.isFinite(out[0])) {
        failures++;
        continue;
      }
      let weight: number;
      let errorWeight: number;
      if (isCut) {
        weight = (4 * W2[k] - W1[k]) / 3;
        errorWeight = (weight - (4 * W1[k] - W0[k]) / 3) / 3;
      } else {
        weight = fine[k];
        errorWeight = k < coarse.length ? weight - coarse[k] : weight;
      }
      for (let c = 0; c < f.count; c++) {
        values[c] += weight * out[c];
        errors[c] += errorWeight * out[c];
      }
    }
    if (failures === nodeCount) {
      const place = points[0].join(', ');
      refuse(
        'invalid-option',
        `The integrand is not finite on a whole piece of the solid, near (${place}).`,
        'options',
      );
    }

    const volume = volumeOf(t);
    for (let c = 0; c < f.count; c++) {
      values[c] *= volume;
      errors[c] = Math.abs(errors[c]) * volume;
    }
    return { t, level, depth, isCut, values, errors };
  }
}
