/**
 * A Schur form is exact for a matrix within ε|A| of the given one, which in a stiff or far from
 * normal model can move a slow pole by its own size. A small model whose poles it would move gets
 * its Schur form in 32 digits. O(n³).
 */
import * as complex from '../../linalg/complex';
import { identity, scaleSides, shift } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { realSchur, type Schur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import type { Model } from '../../models/model';
import { balanceSystem, type System } from '../../models/system';
import { pairByDistance } from '../../numerics/assignment';
import * as precise from '../../numerics/precise/matrix';
import { PRECISE_ORDER, type Operand, type PreciseMatrix } from '../../numerics/precise/matrix';
import { precisePoles } from '../../numerics/precise/poles';
import { preciseSchur } from '../../numerics/precise/schur';
import { project } from '../dynamics/norms/balancing';
import { balancedForm, balancedSchur, type BalancedSystem } from '../dynamics/realization/balanced-form';
import { preciseForm } from '../dynamics/realization/precise-form';
import { instability } from '../dynamics/roots/poles';

export interface AccurateSchur {
  /** The given system: balanced, or in Schur form. */
  system: System;
  /** Of its A. */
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

function keepsPoles({ values }: Schur, A: PreciseMatrix, dt?: number): boolean {
  const poles = precisePoles(A, Boolean(dt));
  const isUnmoved = (k: number, j: number): boolean =>
    complex.distance(values[j], poles[k]) <= UNMOVED * Math.abs(instability(poles[k], dt));
  return pairByDistance(values, poles).every(isUnmoved);
}

/** `A` is balanced by `scales`, and `B` is not yet. Null if the iteration in 32 digits fails. */
function inPreciseSchurForm(
  balanced: System,
  scales: Float64Array,
  A: PreciseMatrix,
  B: Operand,
): AccurateSchur | null {
  const origin = balanced.dt ? 1 : 0;
  const accurate = preciseSchur(precise.shift(A, -origin));
  if (!accurate) return null;
  const { T, Z } = accurate;
  const inSchurStates = (X: Operand): Matrix => precise.solve(Z, divideRows(X, scales)).high;
  const C = precise.multiply(balanced.C, Z).high;
  const { scales: rescaling, ...rounded } = balanceSystem({ ...balanced, A: T, B: inSchurStates(B), C });

  // Exact zeros below the diagonal keep later reductions to Hessenberg or Schur form from mixing the states again.
  const form = realSchur(rounded.A);
  const system = { ...project(rounded, form.Z, form.Z), A: shift(form.T, origin) };
  const values = form.values.map(({ re, im }) => complex.of(re + origin, im));
  return {
    system,
    schur: { T: system.A, Z: identity(system.A.rows), values },
    stateFor: (x) => transposeTimes(form.Z, divideRows(inSchurStates(x), rescaling).high),
  };
}

/** `schur` is that of the balanced A, and `exact` holds the unbalanced A and B with all their digits. */
function refined(
  { scales, ...balanced }: BalancedSystem,
  schur: Schur,
  exact: Record<'A' | 'B', Operand>,
): AccurateSchur {
  const plain: AccurateSchur = { system: balanced, schur, stateFor: (x) => divideRows(x, scales).high };
  if (balanced.A.rows > PRECISE_ORDER) return plain;
  const A = precise.scaleStates(exact.A, scales);
  if (keepsPoles(schur, A, balanced.dt)) return plain;
  return inPreciseSchurForm(balanced, scales, A, exact.B) ?? plain;
}

export function accurateSchur(system: System): AccurateSchur {
  const balanced = balanceSystem(system);
  return refined(balanced, realSchur(balanced.A), system);
}

/** The same for a model's working form, starting from the Schur form that is kept with it. */
export function accurateSchurOfModel(model: Model): AccurateSchur {
  return refined(balancedForm(model), balancedSchur(model), preciseForm(model));
}
