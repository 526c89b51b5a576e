/** Integration over a solid with a tolerance for each tetrahedron alone. */
import type { Context } from '../../base/context';
import { refuse, refuseOption } from '../../base/errors';
import { dot } from '../../linalg/vector';
import type { Cover } from './cover';
import type { Integral, Integrand } from './integrand';
import { MAX_DEPTH, MAX_PIECES } from './pieces';
import { extrapolate, ruleLevel, writeCutWeights } from './rules';
import { locateNode, subdivide, volumeOf, type Tetrahedron } from './tetrahedron';

/** The first level with enough values to judge the extrapolation. */
const FIRST_JUDGED_LEVEL = 2;
/** Beyond these levels a tetrahedron is subdivided. */
const FINEST_LEVEL = { cut: 3, whole: 5 };
/**
 * The trapezoidal rule's error falls by a factor of 4 from level to level. Extrapolation is trusted
 * within this range.
 */
const REGULAR_RATIO = { low: 3, high: 5 };

/** What is known at a tetrahedron's nodes so far. */
interface Samples {
  H: number[];
  /** The integrand; 0 outside the solid, and where it is not finite. */
  F: number[];
  notFinite: number;
}

interface Estimate {
  value: number;
  error: number;
}

/** Adds to Romberg's table the row that begins with the next trapezoidal value. */
function extendTable(T: number[][], trapezoidal: number): void {
  const above = T.at(-1) ?? [];
  const row = [trapezoidal];
  for (const [k, coarse] of above.entries()) row.push(extrapolate(row[k], coarse, k));
  T.push(row);
}

/**
 * The last extrapolation if the table behaves as it should, and otherwise the last trapezoidal
 * value.
 */
function judgeTable(T: number[][]): Estimate & { isRegular: boolean } {
  const n = T.length - 1;
  const limit = T[n][n];
  const ratios = T.slice(1).map((row, i) => (T[i][0] - limit) / (row[0] - limit));
  const isRegular = ratios.every((ratio) => ratio >= REGULAR_RATIO.low && ratio <= REGULAR_RATIO.high);
  if (isRegular) return { isRegular, value: limit, error: Math.abs(T[n][n - 1] - limit) };
  return { isRegular, value: T[n][0], error: Math.abs(T[n - 1][0] - T[n][0]) };
}

/**
 * Needs: one integrand. It is cut off at ±1/√ε.
 * Returns: its integral, with the sum of the error estimates.
 * Tolerance: each tetrahedron meets ε alone, so the total error may be far larger.
 * Fails: it refuses when the tetrahedra become too many or too small.
 * Reference: Georg and Widmann, "Adaptive quadratures over volumes", 1990, Algorithm 3, as printed.
 */
export function integrateLocally(
  { tetrahedra, shape }: Cover,
  f: Integrand,
  epsilon: number,
  { progress }: Context,
): Integral {
  const cutOff = 1 / Math.sqrt(epsilon);
  const p = new Float64Array(3);
  const out = new Float64Array(1);
  const total = { value: 0, error: 0, magnitude: 0 };
  let evaluations = 0;
  let visited = 0;

  function sampleNewNodes(t: Tetrahedron, level: number, samples: Samples): void {
    const { nodes, nodeCount } = ruleLevel(level);
    for (let k = samples.H.length; k < nodeCount; k++) {
      locateNode(t, nodes, k, p);
      const h = shape ? shape(p) : -1;
      out[0] = 0;
      if (h <= 0) {
        f.evaluate(p, out);
        evaluations++;
      }
      const isFinite = Number.isFinite(out[0]);
      if (!isFinite) samples.notFinite++;
      samples.H.push(h);
      samples.F.push(isFinite ? Math.max(-cutOff, Math.min(cutOff, out[0])) : 0);
    }
  }

  /** Undefined if the tetrahedron has to be subdivided. */
  function integrateWhole(t: Tetrahedron): Estimate | undefined {
    const samples: Samples = { H: [], F: [], notFinite: 0 };
    const T: number[][] = [];
    for (let level = 0; ; level++) {
      sampleNewNodes(t, level, samples);
      const isCut = samples.H.some((h) => h > 0);
      const weights = ruleLevel(level).weights[0].slice();
      if (isCut) writeCutWeights(level, Float64Array.from(samples.H), weights);
      extendTable(T, volumeOf(t) * dot(weights, samples.F));
      if (level < FIRST_JUDGED_LEVEL) continue;

      if (samples.notFinite === samples.F.length) {
        refuseOption('integrand', 'The integrand is not finite on a whole piece of the solid.');
      }
      const estimate = judgeTable(T);
      if (estimate.error <= epsilon) return estimate;
      const finest = isCut ? FINEST_LEVEL.cut : FINEST_LEVEL.whole;
      if (!estimate.isRegular || level >= finest) return undefined;
    }
  }

  function visit(t: Tetrahedron, depth: number): void {
    visited++;
    if (depth > MAX_DEPTH || visited > MAX_PIECES) {
      refuse('not-converged', 'The integral does not converge to this local tolerance.', 'options.localTolerance');
    }
    const estimate = integrateWhole(t);
    if (!estimate) {
      for (const part of subdivide(t)) visit(part, depth + 1);
      return;
    }
    total.value += estimate.value;
    total.error += estimate.error;
    total.magnitude += Math.abs(estimate.value);
  }

  for (const [k, t] of tetrahedra.entries()) {
    progress(k / tetrahedra.length, 'Integrating');
    visit(t, 0);
  }
  const history = [{ evaluations, error: total.error / (total.magnitude || 1) }];
  return { values: [total.value], errors: [total.error], evaluations, history };
}
