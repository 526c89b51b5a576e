/** The open loop's modes, and the small problem that moves some of them and leaves the others' poles and shapes alone. */
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import {
  block,
  blockDiagonal,
  columnRange,
  frobeniusNorm,
  fromBlocks,
  scaleSides,
  transpose,
  zeros,
} from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import { realSchur, reorderSchur, type Schur } from '../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../linalg/types';
import { minimum } from '../../linalg/vector';
import { balanceSystem } from '../../models/system';
import { staircase, type Staircase } from '../../numerics/staircase';
import { inputScales, problemOf, type Problem } from './problem';

/** A plant with its states and inputs scaled, and its staircase. */
export interface ScaledPlant {
  A: Matrix;
  B: Matrix;
  /** The model's states and inputs are these times the plant's. */
  stateScales: Float64Array;
  inputScales: Float64Array;
  /** The norm of A, and of each column of B. */
  size: number;
  /** Relative to `size`. */
  tolerance: number;
  form: Staircase;
}

/** Orthogonal methods are backward stable in the states they are given. Giving that up has to shrink A by this much. */
const WORTH_BALANCING = 1e3;
/** Modes closer than this, relative to the plant's size, cannot be told apart. */
const SHARED = 1e-9;

export function scalePlant(A: Matrix, B: Matrix, alwaysBalance: boolean, rankTolerance?: number): ScaledPlant {
  const n = A.rows;
  const tolerance = rankTolerance ?? 10 * (n + B.cols) * EPSILON;
  const alike = scaleSides(null, B, inputScales(B, 1));
  const balanced = balanceSystem({ A, B: alike, C: zeros(0, n), D: zeros(0, B.cols) });
  const isWorthwhile = alwaysBalance || WORTH_BALANCING * frobeniusNorm(balanced.A) < frobeniusNorm(A);
  const [chosen, stateScales] = isWorthwhile ? [balanced.A, balanced.scales] : [A, new Float64Array(n).fill(1)];
  const size = frobeniusNorm(chosen) || 1;
  const drive = scaleSides(
    stateScales.map((scale) => 1 / scale),
    B,
    null,
  );
  const scales = inputScales(drive, size);
  const scaled = scaleSides(null, drive, scales);
  const form = staircase(chosen, scaled, tolerance * size);
  return { A: chosen, B: scaled, stateScales, inputScales: scales, size, tolerance, form };
}

/** Takes the model's states to the plant's in the basis Z. */
export function coordinatesIn(plant: ScaledPlant, Z: Matrix): Matrix {
  return scaleSides(
    null,
    transpose(Z),
    plant.stateScales.map((scale) => 1 / scale),
  );
}

export function uncontrollablePart({ A, order }: Staircase): Matrix {
  return block(A, order, A.rows, order);
}

/** A real Schur form of the plant, with the controllable poles first. */
export function modesOf({ A, form }: ScaledPlant): Schur {
  const { order, Q } = form;
  if (order === A.rows) return realSchur(A);
  const reached = realSchur(block(form.A, 0, order, 0, order));
  const hidden = realSchur(uncontrollablePart(form));
  const coupling = transposeTimes(reached.Z, multiply(block(form.A, 0, order, order), hidden.Z));
  return {
    T: fromBlocks([
      [reached.T, coupling],
      [null, hidden.T],
    ]),
    Z: multiply(Q, blockDiagonal(reached.Z, hidden.Z)),
    values: [...reached.values, ...hidden.values],
  };
}

/** A problem, and the modes that it was to move but that no input reaches. It can be solved if there are none. */
export interface Isolated {
  problem: Problem;
  unreached: Complex[];
}

/**
 * The problem for the states ξ = `coordinates` x that obey ξ' = Aξ + Bv, where the model's inputs are `scales` times v.
 * Singular values up to `noise.A` and `noise.B` count as zero.
 */
export function projectedProblem(
  { A, B, coordinates, scales }: { A: Matrix; B: Matrix; coordinates: Matrix; scales: Float64Array },
  noise: { A: number; B: number },
  poles: Complex[],
): Isolated {
  const alike = scales.map(() => (noise.A > 0 && noise.B > 0 ? noise.A / noise.B : 1));
  const form = staircase(A, scaleSides(null, B, alike), noise.A);
  return {
    problem: problemOf(
      form,
      coordinates,
      scales.map((scale, j) => scale * alike[j]),
      poles,
    ),
    unreached: eigenvalues(uncontrollablePart(form)),
  };
}

/**
 * Orders the Schur form with the kept poles first, and takes the block of the `moved` ones: a gain on its states vanishes
 * on every kept mode. Varga, "A Schur method for pole assignment", 1981.
 */
export function isolateModes(plant: ScaledPlant, modes: Schur, moved: readonly number[], poles: Complex[]): Isolated {
  const gaps = modes.values.map((value, k) =>
    moved.includes(k) ? Infinity : minimum(moved.map((j) => complex.distance(value, modes.values[j]))),
  );
  // An uncontrollable twin of a moved pole stays behind it, where no gain can reach it.
  const isTwin = (k: number): boolean => k >= plant.form.order && gaps[k] <= SHARED * plant.size;
  const { T, Z, count } = reorderSchur(modes, (_, k) => !moved.includes(k) && !isTwin(k));
  const end = count + moved.length;
  const A = block(T, count, end, count, end);
  const basis = columnRange(Z, count, end);
  // Rounding turns an invariant subspace by about ε|A|/gap, which lends an unreached mode that much of B.
  const gap = minimum(gaps.filter((_, k) => !isTwin(k)));
  const turn = Math.max(plant.tolerance, Math.min(SHARED, (EPSILON * plant.size) / gap));
  return projectedProblem(
    { A, B: transposeTimes(basis, plant.B), coordinates: coordinatesIn(plant, basis), scales: plant.inputScales },
    { A: Math.max(plant.tolerance * plant.size, turn * frobeniusNorm(A)), B: turn * plant.size },
    poles,
  );
}
