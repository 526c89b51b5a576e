/**
 * One rational interpolant of G in Newton's form. Its divided differences are products of resolvents (Theorem 1), so
 * nothing is subtracted and points may crowd or coincide; poles are multiplied out (Lemma 3) and zeros divided out
 * (Lemma 4), and both are restored when it is evaluated (40). Kenney, Stubberud and Laub, "A rational interpolation
 * method to compute frequency response", 1993, worked in s or z itself. One solve a point; O(points) a frequency.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { complexSchur } from '../../../linalg/schur';
import { triangularResolvent } from '../../../linalg/shifted-triangular';
import type { Complex, ComplexMatrix, ComplexTensor, ComplexVector, Matrix } from '../../../linalg/types';
import { allFinite } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { signalMatrices } from '../../../models/system';
import { evaluateFactored } from '../../../numerics/polynomial';
import { emptyResponse } from './evaluator';
import type { Plant } from '../plant/rational-plant';
import { applyToComplex, stateResolvent, type Resolvent } from './resolvent';

/** G(s) = C (sE - A)⁻¹B + D in whatever states make its solves cheap. */
export interface Realization {
  resolvent: Resolvent;
  B: complexMatrix.Dense;
  D: Matrix;
  applyE(X: ComplexMatrix): ComplexMatrix;
  applyC(X: ComplexMatrix): ComplexMatrix;
}

/** A large or singular model as it is; any other in Schur form, where a solve costs O(n²). */
export function realize(plant: Plant): Realization {
  const system = plant.large ? null : plant.system();
  if (!system) {
    const model = convertModel(plant.model, ['state-space']);
    const { B, C, D } = signalMatrices(model);
    return {
      resolvent: stateResolvent(model),
      B,
      D,
      applyE: (X) => (model.E ? applyToComplex(model.E, X) : X),
      applyC: (X) => applyToComplex(model.C ?? C, X),
    };
  }
  const { T, Z, values } = complexSchur(system.A);
  const C = complexMatrix.multiply(system.C, Z);
  const solve = triangularResolvent(T);
  return {
    resolvent: (s) => (values.some(({ re, im }) => re === s.re && im === s.im) ? null : (X) => solve(s, X)),
    B: complexMatrix.multiply(complexMatrix.adjoint(Z), system.B),
    D: system.D,
    applyE: (X) => X,
    applyC: (X) => complexMatrix.multiply(C, X),
  };
}

export interface Interpolant {
  nodes: Complex[];
  /** The divided differences of G(s) Π(s - pole)/Π(s - zero), each transposed, so that its inputs run fastest. */
  differences: ComplexMatrix[];
  poles: Complex[];
  zeros: Complex[];
}

/** Null if a node is a pole of the model. No node may be one of the `zeros`. */
export function interpolate(
  model: Realization,
  nodes: Complex[],
  poles: Complex[],
  zeros: Complex[],
): Interpolant | null {
  const G: ComplexMatrix[] = [];
  let right = model.B;
  let solve: ReturnType<Resolvent> = null;
  for (const [m, node] of nodes.entries()) {
    if (m === 0 || complex.distance(node, nodes[m - 1]) > 0) solve = model.resolvent(node);
    if (!solve) return null;
    const X: ComplexMatrix = solve(right);
    G.push(m === 0 ? complexMatrix.add(model.applyC(X), model.D) : model.applyC(X));
    right = complexMatrix.scale(model.applyE(X), complex.of(-1));
  }
  for (const pole of poles) {
    for (let m = G.length - 1; m >= 0; m--) {
      const scaled = complexMatrix.scale(G[m], complex.subtract(nodes[m], pole));
      G[m] = m > 0 ? complexMatrix.add(scaled, G[m - 1]) : scaled;
    }
  }
  for (const zero of zeros) {
    for (let m = 0; m < G.length; m++) {
      const factor = complex.divide(complex.of(1), complex.subtract(nodes[m], zero));
      G[m] = complexMatrix.scale(m > 0 ? complexMatrix.subtract(G[m], G[m - 1]) : G[m], factor);
    }
  }
  return G.every(({ re, im }) => allFinite(re) && allFinite(im))
    ? { nodes, differences: G.map(complexMatrix.transpose), poles, zeros }
    : null;
}

/** The values, and at each point the size of the larger of the last two Newton terms over that of the sum. */
export function evaluateInterpolant(
  { nodes, differences, poles, zeros }: Interpolant,
  points: ComplexVector,
): { response: ComplexTensor; tail: Float64Array } {
  const { rows: inputs, cols: outputs } = differences[0];
  const size = inputs * outputs;
  const response = emptyResponse(points.re.length, outputs, inputs);
  const tail = new Float64Array(points.re.length);
  const lengths = differences.map(complexMatrix.frobeniusNorm);
  const { re, im } = response;
  for (let k = 0; k < tail.length; k++) {
    const s = complex.of(points.re[k], points.im[k]);
    let { re: a, im: b } = evaluateFactored({ gain: 1, zeros, poles }, s);
    let last = 0;
    for (let m = 0; m < nodes.length; m++) {
      const G = differences[m];
      for (let c = 0; c < size; c++) {
        re[k * size + c] += a * G.re[c] - b * G.im[c];
        im[k * size + c] += a * G.im[c] + b * G.re[c];
      }
      if (m >= nodes.length - 2) last = Math.max(last, lengths[m] * Math.hypot(a, b));
      const x = s.re - nodes[m].re;
      const y = s.im - nodes[m].im;
      const next = a * x - b * y;
      b = a * y + b * x;
      a = next;
    }
    const value = { re: re.subarray(k * size, (k + 1) * size), im: im.subarray(k * size, (k + 1) * size) };
    tail[k] = last === 0 ? 0 : last / complexMatrix.frobeniusNorm(value);
  }
  return { response, tail };
}
