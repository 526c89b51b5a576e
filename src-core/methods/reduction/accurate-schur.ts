/**
 * A Schur form is exact for a matrix within ε|A| of the given one, which in a stiff or far from normal model can move a
 * slow pole by its own size. A small model whose poles it would move gets its Schur form in 32 digits.
 */
import * as complex from '../../linalg/complex';
import { identity, scaleSides, shift } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { realSchur, type Schur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import { balanceSystem, type System } from '../../models/system';
import { pairByDistance } from '../../numerics/assignment';
import * as precise from '../../numerics/precise/matrix';
import { PRECISE_ORDER, type Operand, type PreciseMatrix } from '../../numerics/precise/matrix';
import { precisePoles } from '../../numerics/precise/poles';
import { preciseSchur } from '../../numerics/precise/schur';
import { project } from '../dynamics/norms/balancing';
import { instability } from '../dynamics/roots/poles';

export interface SettledStates {
  /** The given system, balanced. Its states times `scales` are the given ones. */
  balanced: System;
  scales: Float64Array;
  /** Balanced, or in Schur form. */
  system: System;
  /** Of its A, and accurate. */
  schur: Schur;
  /** Its state, for a state of the given system. */
  stateFor(x: Matrix): Matrix;
}

/** Of a pole's distance from the boundary, which is the share by which the response near it moves. */
const UNMOVED = 1e-11;

function divideRows(X: Operand, scales: Float64Array): PreciseMatrix {
  const inverses = scales.map((scale) => 1 / scale);
  return precise.mapParts(X, (part) => scaleSides(inverses, part, null));
}

/** `exact` holds the given A and B with all their digits. */
export function settledStates(given: System, exact: Record<'A' | 'B', Operand> = given): SettledStates {
  const { scales, ...balanced } = balanceSystem(given);
  const plain = {
    balanced,
    scales,
    system: balanced,
    schur: realSchur(balanced.A),
    stateFor: (x: Matrix) => divideRows(x, scales).high,
  };
  if (given.A.rows > PRECISE_ORDER) return plain;
  const { dt } = given;
  const A = precise.scaleStates(exact.A, scales);
  const poles = precisePoles(A, Boolean(dt));
  const { values } = plain.schur;
  const isUnmoved = (k: number, j: number): boolean =>
    complex.distance(values[j], poles[k]) <= UNMOVED * Math.abs(instability(poles[k], dt));
  if (pairByDistance(values, poles).every(isUnmoved)) return plain;

  const origin = dt ? 1 : 0;
  const accurate = preciseSchur(precise.shift(A, -origin));
  if (!accurate) return plain;
  const { T, Z } = accurate;
  const turned = (X: Operand): Matrix => precise.solve(Z, divideRows(X, scales)).high;
  const C = precise.multiply(balanced.C, Z).high;
  const { scales: last, ...near } = balanceSystem({ ...given, A: T, B: turned(exact.B), C });
  // Exact zeros below the diagonal keep later reductions to Hessenberg or Schur form from mixing the states again.
  const form = realSchur(near.A);
  const system = { ...project(near, form.Z, form.Z), A: shift(form.T, origin) };
  const schur = {
    T: system.A,
    Z: identity(system.A.rows),
    values: form.values.map(({ re, im }) => complex.of(re + origin, im)),
  };
  return { balanced, scales, system, schur, stateFor: (x) => transposeTimes(form.Z, divideRows(turned(x), last).high) };
}
