/** The dense standard form x' = Ax + Bu, y = Cx + Du, on which the dense analyses work. */
import { refuse } from '../base/errors';
import { requireDenseEntries, requireDenseOrder } from '../base/limits';
import { powerOfTwo } from '../linalg/balance';
import { factorLU } from '../linalg/lu';
import { column, row, scaleSides, shift, transpose, zeros } from '../linalg/matrix';
import { mapEntries } from '../linalg/operations';
import { forEachEntry, toDense } from '../linalg/sparse/matrix';
import { EPSILON, type Matrix } from '../linalg/types';
import { maxAbs, vectorOf } from '../linalg/vector';
import { convertModel, requireCarried } from './convert';
import { couplingScales } from './coupling-scales';
import { signalLabelsOf, type SignalLabels } from './labels';
import type { Model } from './model';
import type { StateSpaceModel } from './state-space';

export interface System {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  D: Matrix;
  /** The sample time; absent in continuous time. */
  dt?: number;
}

/** B, C and D, dense and never missing. */
export function signalMatrices({ A, B, C, D }: StateSpaceModel): Pick<System, 'B' | 'C' | 'D'> {
  requireDenseEntries('The feedthrough', C?.rows ?? 0, B?.cols ?? 0);
  return {
    B: B ? toDense(B) : zeros(A.rows, 0),
    C: C ? toDense(C) : zeros(0, A.rows),
    D: D ? toDense(D) : zeros(C?.rows ?? 0, B?.cols ?? 0),
  };
}

/** X ↦ E⁻¹X, or null if E is singular to rounding once its rows and columns are scaled alike. */
export function inverseOperator(E: Matrix): ((X: Matrix) => Matrix) | null {
  const left = vectorOf(E.rows, (i) => 1 / powerOfTwo(maxAbs(row(E, i))));
  const rowsScaled = scaleSides(left, E, null);
  const right = vectorOf(E.cols, (j) => 1 / powerOfTwo(maxAbs(column(rowsScaled, j))));
  const factors = factorLU(scaleSides(null, rowsScaled, right));
  if (factors.reciprocalCondition() < 10 * EPSILON) return null;
  return (X) => scaleSides(right, factors.solve(scaleSides(left, X, null)), null);
}

/** The model with E⁻¹ or M⁻¹ multiplied out, or null if that matrix is singular. Refuses a model that is too large. */
export function regularForm(model: Model): System | null {
  const states = convertModel(model, ['state-space']);
  requireCarried(states, ['A', 'B', 'C', 'D', 'E', 'dt'], 'the standard form');
  requireDenseOrder(states.A.rows);
  const signals = Math.max(states.B?.cols ?? 0, states.C?.rows ?? 0);
  requireDenseEntries('A square matrix over the inputs or outputs', signals, signals);
  const system = { A: toDense(states.A), ...signalMatrices(states), dt: states.dt };
  if (!states.E) return system;
  const divide = inverseOperator(toDense(states.E));
  return divide && { ...system, A: divide(system.A), B: divide(system.B) };
}

/** As `regularForm`, but a singular E or M is refused. */
export function standardForm(model: Model): System {
  return (
    regularForm(model) ??
    refuse(
      'singular',
      'The mass matrix M (or descriptor matrix E) is singular, and this analysis has to invert it. Give every ' +
        'coordinate a mass, or reduce the model to its lowest modes first.',
      model.kind === 'second-order' ? 'model.M' : 'model.E',
    )
  );
}

export function requireSignals(outputs: number, inputs: number): void {
  if (inputs === 0) refuse('invalid-model', 'The model has no inputs. Give it a matrix B.', 'model.B');
  if (outputs === 0)
    refuse(
      'invalid-model',
      'The model has no outputs. Give it a matrix C (Cp or Cv if it is second-order).',
      'model.C',
    );
}

export function requireInputs(system: Pick<System, 'B'>): void {
  requireSignals(1, system.B.cols);
}

export function requireOutputs(system: Pick<System, 'C'>): void {
  requireSignals(system.C.rows, 1);
}

export function toModel({ A, B, C, D, dt }: System, labels: SignalLabels = {}): StateSpaceModel {
  return { kind: 'state-space', A, B, C, D, dt, ...signalLabelsOf(labels) };
}

/** (A', C', B', D'), which swaps inputs and outputs. */
export function dual({ A, B, C, D, dt }: System): System {
  return { A: transpose(A), B: transpose(C), C: transpose(B), D: transpose(D), dt };
}

/** The same system in new states, of which the old are diag(`scales`) times. */
export function scaleStates(system: System, scales: Float64Array): System {
  const inverses = scales.map((scale) => 1 / scale);
  return {
    ...system,
    A: scaleSides(inverses, system.A, scales),
    B: scaleSides(inverses, system.B, null),
    C: scaleSides(null, system.C, scales),
  };
}

/** Balancing stops when no state's row and column would shrink by more than this factor, as in LAPACK's dgebal. */
const WORTHWHILE = 0.95;

/**
 * Scales the states by powers of two until each one's row of [A B] and column of [A; C] are of like size, diagonals
 * aside. The old states are diag(`scales`) times the new. B and C count at the size of A, so that the units of inputs
 * and outputs do not matter. Parlett and Reinsch's iteration (1969); O(n²) a sweep.
 */
export function balanceSystem(system: System): System & { scales: Float64Array } {
  const { A, B, C } = system;
  const n = A.rows;
  const scales = new Float64Array(n).fill(1);
  const into = new Float64Array(n);
  const outOf = new Float64Array(n);
  forEachEntry(B, (i, _, value) => (into[i] += Math.abs(value)));
  forEachEntry(C, (_, j, value) => (outOf[j] += Math.abs(value)));
  const sizes = A.data.map(Math.abs);
  const offDiagonal = (k: number, start: number, stride: number): number => {
    let total = 0;
    for (let l = 0; l < n; l++) if (l !== k) total += sizes[start + l * stride];
    return total;
  };
  const rescale = (k: number, factor: number): void => {
    scales[k] *= factor;
    for (let l = 0; l < n; l++) {
      sizes[l + k * n] *= factor;
      sizes[k + l * n] /= factor;
    }
  };
  // A alone first: only once it is balanced does its size say how much B and C should weigh.
  for (const withSignals of [false, true]) {
    if (withSignals) {
      const rates = system.dt ? mapEntries(shift(scaleStates(system, scales).A, -1), Math.abs) : { ...A, data: sizes };
      couplingScales(rates).forEach((factor, k) => factor !== 1 && rescale(k, factor));
    }
    const size = withSignals ? maxAbs(sizes) || 1 : 0;
    const b = size / (maxAbs(into.map((value, k) => value / scales[k])) || 1);
    const c = size / (maxAbs(outOf.map((value, k) => value * scales[k])) || 1);
    for (let sweep = 0, changed = true; changed && sweep < 100; sweep++) {
      changed = false;
      for (let k = 0; k < n; k++) {
        const across = offDiagonal(k, k, n) + (b * into[k]) / scales[k];
        const down = offDiagonal(k, k * n, 1) + c * outOf[k] * scales[k];
        const factor = powerOfTwo(Math.sqrt(across / down));
        if (!(down * factor + across / factor < WORTHWHILE * (down + across))) continue;
        changed = true;
        rescale(k, factor);
      }
    }
  }
  return { ...scaleStates(system, scales), scales };
}
