/**
 * One rational interpolant of G in Newton's form. Its divided differences are products of
 * resolvents (Theorem 1), so nothing is subtracted and points may crowd or coincide; poles are
 * multiplied out (Lemma 3) and zeros divided out (Lemma 4), and both are restored when it is
 * evaluated (40). Kenney, Stubberud and Laub, "A rational interpolation method to compute frequency
 * response", 1993, worked in s or z itself. One solve a point; O(points) a frequency.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { complexSchur } from '../../../linalg/schur';
import { triangularResolvent } from '../../../linalg/shifted-triangular';
import type { Complex, ComplexMatrix, ComplexTensor, ComplexVector, Matrix } from '../../../linalg/types';
import { allFinite } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import type { StateSpaceModel } from '../../../models/state-space';
import { signalMatrices, type System } from '../../../models/system';
import { ratioOfFactors } from '../../../numerics/polynomial';
import type { RationalPlant } from '../plant/rational-plant';
import { emptyResponse } from './evaluator';
import { applyToComplex, stateResolvent, type Resolvent } from './resolvent';

/** G(s) = C (sE - A)⁻¹B + D in whatever states make its solves cheap. */
export interface ResolventForm {
  resolvent: Resolvent;
  B: complexMatrix.Dense;
  D: Matrix;
  applyE(X: ComplexMatrix): ComplexMatrix;
  applyC(X: ComplexMatrix): ComplexMatrix;
}

function inOwnStates(model: StateSpaceModel): ResolventForm {
  const { B, C, D } = signalMatrices(model);
  return {
    resolvent: stateResolvent(model),
    B,
    D,
    applyE: (X) => (model.E ? applyToComplex(model.E, X) : X),
    applyC: (X) => applyToComplex(model.C ?? C, X),
  };
}

function inSchurForm(system: System): ResolventForm {
  const { T, Z, values } = complexSchur(system.A);
  const C = complexMatrix.multiply(system.C, Z);
  const solve = triangularResolvent(T);
  const isPole = (s: Complex): boolean => values.some(({ re, im }) => re === s.re && im === s.im);
  return {
    resolvent: (s) => (isPole(s) ? null : (X) => solve(s, X)),
    B: complexMatrix.multiply(complexMatrix.adjoint(Z), system.B),
    D: system.D,
    applyE: (X) => X,
    applyC: (X) => complexMatrix.multiply(C, X),
  };
}

/** A large or singular model as it is; any other in Schur form, where a solve costs O(n²). */
export function resolventForm(plant: RationalPlant): ResolventForm {
  const system = plant.isLarge ? null : plant.system();
  return system ? inSchurForm(system) : inOwnStates(convertModel(plant.model, ['state-space']));
}

export interface Interpolant {
  nodes: Complex[];
  /**
   * The divided differences of G(s) Π(s - pole)/Π(s - zero), each transposed, so that its inputs
   * run fastest.
   */
  differences: ComplexMatrix[];
  poles: Complex[];
  zeros: Complex[];
}

/** Theorem 1: the m-th divided difference is (-1)^m C R_m E ... E R_0 B, for the resolvents R at the nodes. */
function dividedDifferences(form: ResolventForm, nodes: readonly Complex[]): ComplexMatrix[] | null {
  const differences: ComplexMatrix[] = [];
  let rightSide = form.B;
  let solve: ReturnType<Resolvent> = null;
  for (const [m, node] of nodes.entries()) {
    const isNewNode = m === 0 || complex.distance(node, nodes[m - 1]) > 0;
    if (isNewNode) solve = form.resolvent(node);
    if (!solve) return null;
    const X: ComplexMatrix = solve(rightSide);
    differences.push(m === 0 ? complexMatrix.add(form.applyC(X), form.D) : form.applyC(X));
    rightSide = complexMatrix.scale(form.applyE(X), complex.of(-1));
  }
  return differences;
}

/** Lemma 3: turns the divided differences of G into those of (s - pole)G, in place. */
function multiplyOutPole(G: ComplexMatrix[], nodes: readonly Complex[], pole: Complex): void {
  for (let m = G.length - 1; m >= 0; m--) {
    const scaled = complexMatrix.scale(G[m], complex.subtract(nodes[m], pole));
    G[m] = m > 0 ? complexMatrix.add(scaled, G[m - 1]) : scaled;
  }
}

/** Lemma 4: turns the divided differences of G into those of G/(s - zero), in place. */
function divideOutZero(G: ComplexMatrix[], nodes: readonly Complex[], zero: Complex): void {
  for (let m = 0; m < G.length; m++) {
    const factor = complex.divide(complex.of(1), complex.subtract(nodes[m], zero));
    G[m] = complexMatrix.scale(m > 0 ? complexMatrix.subtract(G[m], G[m - 1]) : G[m], factor);
  }
}

/** Null if a node is a pole of the model. No node may be one of the `zeros`. */
export function interpolate(
  form: ResolventForm,
  nodes: Complex[],
  poles: Complex[],
  zeros: Complex[],
): Interpolant | null {
  const G = dividedDifferences(form, nodes);
  if (!G) return null;
  for (const pole of poles) multiplyOutPole(G, nodes, pole);
  for (const zero of zeros) divideOutZero(G, nodes, zero);
  if (!G.every(({ re, im }) => allFinite(re) && allFinite(im))) return null;
  return { nodes, differences: G.map(complexMatrix.transpose), poles, zeros };
}

export interface InterpolantValues {
  response: ComplexTensor;
  /** At each point, the size of the larger of the last two Newton terms over that of the sum. */
  tail: Float64Array;
}

/** Sums Newton's series (40) at each point. */
export function evaluateInterpolant(
  { nodes, differences, poles, zeros }: Interpolant,
  points: ComplexVector,
): InterpolantValues {
  const { rows: inputs, cols: outputs } = differences[0];
  const size = inputs * outputs;
  const response = emptyResponse(points.re.length, outputs, inputs);
  const tail = new Float64Array(points.re.length);
  const lengths = differences.map(complexMatrix.frobeniusNorm);
  const { re, im } = response;
  for (let k = 0; k < tail.length; k++) {
    const s = complex.of(points.re[k], points.im[k]);
    // a + ib is the weight of the next term: the cancelled roots' factors, times Π(s - node) over the nodes so far.
    let { re: a, im: b } = ratioOfFactors(zeros, poles, s);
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
