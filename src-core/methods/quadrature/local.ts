/** Algorithm 3 of Georg and Widmann as printed: each tetrahedron meets ε alone, so the total error may be far larger. */
import { locate, type Cover } from '../../analyses/toolbox/shared/solids/cover';
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { dot } from '../../linalg/vector';
import { DEEPEST, MAX_PIECES, type Integral, type Integrand } from './integrate';
import { children, cutWeights, level, volumeOf, type Tetrahedron } from './rules';

export function integrateLocally(
  { tetrahedra, shape }: Cover,
  f: Integrand,
  epsilon: number,
  { progress }: Context,
): Integral {
  const p = new Float64Array(3);
  const out = new Float64Array(1);
  const chop = 1 / Math.sqrt(epsilon);
  let value = 0;
  let error = 0;
  let size = 0;
  let evaluations = 0;
  let pieces = 0;
  const accept = (part: number, estimate: number): void => {
    value += part;
    error += estimate;
    size += Math.abs(part);
  };
  function visit(t: Tetrahedron, depth: number): void {
    if (depth > DEEPEST || ++pieces > MAX_PIECES)
      refuse('not-converged', 'The integral does not converge to this local tolerance.', 'options.localTolerance');
    const [H, F]: number[][] = [[], []];
    const T: number[][] = [];
    let failures = 0;
    for (let n = 0; ; n++) {
      const { nodes, row } = level(n);
      for (let k = H.length; k < row[0].length; k++) {
        locate(t, nodes, k, p);
        H.push(shape ? shape(p) : -1);
        out[0] = 0;
        if (H[k] <= 0) {
          f.evaluate(p, out);
          evaluations++;
        }
        if (!Number.isFinite(out[0])) failures++;
        F.push(Number.isFinite(out[0]) ? Math.max(-chop, Math.min(chop, out[0])) : 0);
      }
      const cut = H.some((h) => h > 0);
      const weights = row[0].slice();
      if (cut) cutWeights(n, Float64Array.from(H), weights);
      T.push([volumeOf(t) * dot(weights, F)]);
      for (let k = 0; k < n; k++) T[n].push(T[n][k] + (T[n][k] - T[n - 1][k]) / (4 ** (k + 1) - 1));
      if (n < 2) continue;
      if (failures === F.length)
        refuse('invalid-option', 'The integrand is not finite on a whole piece of the solid.', 'options.integrand');
      const ratios = T.slice(1).map((line, i) => (T[i][0] - T[n][n]) / (line[0] - T[n][n]));
      const regular = ratios.every((ratio) => ratio >= 3 && ratio <= 5);
      const estimate = Math.abs(regular ? T[n][n - 1] - T[n][n] : T[n - 1][0] - T[n][0]);
      if (estimate <= epsilon) return accept(T[n][regular ? n : 0], estimate);
      if (!regular || n >= (cut ? 3 : 5)) return children(t).forEach((child) => visit(child, depth + 1));
    }
  }
  tetrahedra.forEach((t, k) => {
    progress(k / tetrahedra.length, 'Integrating');
    visit(t, 0);
  });
  return { values: [value], errors: [error], evaluations, history: [{ evaluations, error: error / (size || 1) }] };
}
