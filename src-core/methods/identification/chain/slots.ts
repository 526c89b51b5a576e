/**
 * How a chain's unknowns lie in one vector y. Each mass has six slots: the diagonal entries of C
 * and K, two that stay empty (for the multipliers of their row sums), and the damper and the spring
 * to the next mass. So everything that is solved for y is banded.
 */
import { assemble } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { maxAbs, maximum, vectorOf } from '../../../linalg/vector';

export const SLOTS_PER_MASS = 6;
/** Where the two multipliers begin, among a mass's slots. */
export const MULTIPLIER = 2;
/** Where the two links to the next mass begin. */
export const LINK = 4;

/** Slots go in twos, for C and for K. These are their offsets. */
export const DAMPING = 0;
export const STIFFNESS = 1;
export type ChainPart = typeof DAMPING | typeof STIFFNESS;

/** An element counts as negative below this share of its matrix's largest entry. */
export const MAX_NEGATIVITY = 1e-8;

/** The last mass has no links. */
export const slotCount = (masses: number): number => SLOTS_PER_MASS * masses - 2;
export const unknownCount = (masses: number): number => 4 * masses - 2;
export const isDamping = (slot: number): boolean => slot % 2 === DAMPING;
export const diagonalSlot = (mass: number, part: ChainPart): number => SLOTS_PER_MASS * mass + part;
export const linkSlot = (mass: number, part: ChainPart): number => SLOTS_PER_MASS * mass + LINK + part;

/** False for the multipliers. */
export function isUnknown(slot: number): boolean {
  const offset = slot % SLOTS_PER_MASS;
  return offset < MULTIPLIER || offset >= LINK;
}

const massCount = (y: Float64Array): number => (y.length + 2) / SLOTS_PER_MASS;

/** The dampers of a chain, or its springs. */
export interface Elements {
  /** Between each mass and the next. */
  links: Float64Array;
  /** Between each mass and the ground. */
  grounds: Float64Array;
}

export interface ChainElements {
  dampers: Elements;
  springs: Elements;
}

export const allOf = ({ links, grounds }: Elements): number[] => [...links, ...grounds];

export function elementsOf(y: Float64Array, part: ChainPart): Elements {
  const n = massCount(y);
  const links = vectorOf(n - 1, (i) => y[linkSlot(i, part)]);
  const grounds = vectorOf(n, (i) => y[diagonalSlot(i, part)] - (links[i - 1] ?? 0) - (links[i] ?? 0));
  return { links, grounds };
}

export function chainOf(y: Float64Array): ChainElements {
  return { dampers: elementsOf(y, DAMPING), springs: elementsOf(y, STIFFNESS) };
}

/** C or K. */
export function matrixOfChain(y: Float64Array, part: ChainPart): SparseMatrix {
  const n = massCount(y);
  return assemble(n, n, (put) => {
    for (let i = 0; i < n; i++) {
      put(i, i, y[diagonalSlot(i, part)]);
      if (i + 1 === n) break;
      put(i, i + 1, -y[linkSlot(i, part)]);
      put(i + 1, i, -y[linkSlot(i, part)]);
    }
  });
}

/** y with the slots of the other matrix set to zero. */
export function onlyPart(y: Float64Array, part: ChainPart): Float64Array {
  return y.map((value, slot) => (slot % 2 === part ? value : 0));
}

/** The size of the most negative element; 0 if there is none. */
export function mostNegative(elements: Elements): number {
  return maximum([0, ...allOf(elements).map((value) => -value)]);
}

/** Whether no damper or spring is negative, beyond rounding. */
export function isPhysical(y: Float64Array): boolean {
  const negativity = (part: ChainPart): number => mostNegative(elementsOf(y, part)) / (maxAbs(onlyPart(y, part)) || 1);
  return Math.max(negativity(DAMPING), negativity(STIFFNESS)) <= MAX_NEGATIVITY;
}
