/**
 * What an update may change. Each parameter pⱼ has a matrix Kⱼ, and the stiffness is K(p) = K + Σ
 * pⱼKⱼ.
 */
import { refuseOption } from '../../../base/errors';
import { applyToVector, combination, diagonalOf, isSymmetric } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import { sizeText, type RealMatrix, type SparseMatrix } from '../../../linalg/types';
import { maxAbs, vectorOf, type Vector } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import { linkMatrix } from '../../../models/parametric/assembly';
import type { SecondOrderModel } from '../../../models/second-order';
import { findCoordinate, SYMMETRY_TOLERANCE } from '../structure';

/** No test determines more parameters than this, so no more are proposed. */
export const MAX_PROPOSED = 20;
/** A row sum below this share of its diagonal entry is the rounding of a typed K, not a spring. */
const MIN_SPRING_SHARE = 1e-6;
const GROUND = -1;

export interface StiffnessParameter {
  name: string;
  /** How a sentence calls it, if not by its name. */
  subject?: string;
  /** Kⱼ. */
  matrix: SparseMatrix;
  /** Whether Kⱼ is what K holds now, so that the parameter is a relative change. */
  isRelative: boolean;
  /** The present value of a spring or of a named parameter. */
  nominal?: number;
}

/**
 * A spring as the user lists it. Its ends are coordinates, by name or by number from 1, or the
 * ground.
 */
export interface ListedSpring {
  from: string;
  to?: string;
  /** What it has now. By default it is read from K. */
  stiffness?: number;
  name?: string;
}

/** Between two coordinates, of which the lower may be the ground. */
interface Spring {
  high: number;
  low: number;
  stiffness: number;
}

/** K(p). */
export function stiffnessAt(K: RealMatrix, parts: readonly SparseMatrix[], p: Vector): RealMatrix {
  return combination([1, K], ...parts.map((part, j): [number, RealMatrix] => [p[j], part]));
}

/**
 * K read as springs: its row sums to the ground, and its couplings negated. Some may be negative.
 */
function springsIn(K: RealMatrix): Spring[] {
  const ones = vectorOf(K.rows, () => 1);
  const springs = Array.from(applyToVector(K, ones), (rowSum, i) => ({
    high: i,
    low: GROUND,
    stiffness: rowSum,
  }));
  sparse.forEachEntry(K, (i, j, value) => {
    if (i > j) springs.push({ high: i, low: j, stiffness: -value });
  });
  const diagonal = diagonalOf(K);
  return springs.filter(({ high, stiffness }) => Math.abs(stiffness) > MIN_SPRING_SHARE * Math.abs(diagonal[high]));
}

function nameOfEnd(model: SecondOrderModel, coordinate: number): string {
  return coordinate === GROUND ? 'ground' : stateName(model, coordinate);
}

function findEnd(model: SecondOrderModel, text: string, option: string): number {
  return /^\s*(ground)?\s*$/i.test(text) ? GROUND : findCoordinate(model, text, option);
}

/** K's own springs, if it consists of a few. */
export function proposeSprings(model: SecondOrderModel): ListedSpring[] | undefined {
  const springs = springsIn(model.K);
  if (springs.length > MAX_PROPOSED || springs.some(({ stiffness }) => stiffness < 0)) return undefined;
  return springs.map(({ high, low }) => ({
    from: nameOfEnd(model, high),
    to: nameOfEnd(model, low),
  }));
}

export function springParameters(model: SecondOrderModel, listed: readonly ListedSpring[]): StiffnessParameter[] {
  const present = springsIn(model.K);
  return listed.map(({ from, to = '', stiffness, name }, k) => {
    const option = `springs.${k}`;
    const ends = [findEnd(model, from, `${option}.from`), findEnd(model, to, `${option}.to`)];
    const low = Math.min(...ends);
    const high = Math.max(...ends);
    if (low === high) refuseOption(`${option}.to`, `Spring ${k + 1} has both ends in one place.`);

    const span = `${nameOfEnd(model, low)} to ${nameOfEnd(model, high)}`;
    const nominal = stiffness ?? present.find((spring) => spring.high === high && spring.low === low)?.stiffness ?? 0;
    if (nominal <= 0) refuseOption(`${option}.stiffness`, `K shows no spring from ${span}. Give its stiffness.`);
    return {
      name: name || span,
      subject: name || `the spring from ${span}`,
      matrix: linkMatrix(model.K.rows, [[high, low, nominal]]),
      isRelative: true,
      nominal,
    };
  });
}

export function matrixParameters({ K }: SecondOrderModel, matrices: readonly RealMatrix[]): StiffnessParameter[] {
  return matrices.map((A, j) => {
    const refuseMatrix = (cause: string): never =>
      refuseOption(`stiffnesses.${j}`, `Stiffness matrix ${j + 1} ${cause}`);
    if (sizeText(A) !== sizeText(K)) refuseMatrix(`has the size ${sizeText(A)}, but K is ${sizeText(K)}.`);
    if (!isSymmetric(A, SYMMETRY_TOLERANCE)) refuseMatrix('is not symmetric.');
    return { name: `Matrix ${j + 1}`, matrix: sparse.from(A), isRelative: false };
  });
}

export function wholeStiffnessParameter({ K }: SecondOrderModel): StiffnessParameter {
  return {
    name: 'All of K',
    subject: 'the whole structure',
    matrix: sparse.from(K),
    isRelative: true,
  };
}

/**
 * The size of a parameter at which it changes some entry of K by as much as K's `diagonal` holds
 * there.
 */
export function scaleOf({ matrix, isRelative }: StiffnessParameter, diagonal: Float64Array): number {
  if (isRelative) return 1;
  let largestShare = 0;
  sparse.forEachEntry(matrix, (i, j, value) => {
    const size = Math.sqrt(Math.abs(diagonal[i] * diagonal[j])) || maxAbs(diagonal) || 1;
    largestShare = Math.max(largestShare, Math.abs(value) / size);
  });
  return 1 / (largestShare || 1);
}
