/** The linearisation at an equilibrium, the verdict on its stability, and their check. */
import * as complex from '../../../linalg/complex';
import { realPart } from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { allFinite, maximum } from '../../../linalg/vector';
import type { PosedSystem } from '../../../methods/polynomials/posed';
import { probesFor, spectrumMiss } from '../../../numerics/characteristic';
import { checkAtMost, type Check } from '../../analysis';
import type { Equilibrium } from './present';

/** Real parts within this share of the spectral radius decide nothing. A multiple root's Jacobian is less accurate. */
const UNDECIDED = { simple: 1e-9, multiple: 1e-5 };
/** At a multiple root the whole spectrum may be rounding, so its radius counts as at least this share of the rates. */
const MIN_RADIUS = 1e-3;
/** Eigenvalues below this share of the largest are tested no more closely, since rounding goes with the largest. */
const MIN_PROBE = { simple: 1e-4, multiple: 0.1 };

export const pointOf = (state: readonly number[]): Complex[] => state.map((value) => complex.of(value));

export function jacobianAt(posed: PosedSystem, state: readonly number[]): Matrix {
  return realPart(posed.equations().jacobian(pointOf(state)));
}

/** How fast the model moves around a state, in 1/s: the largest rate, before its terms cancel, over its variable. */
function paceAt(posed: PosedSystem, state: readonly number[]): number {
  const sizes = state.map((value, j) => Math.max(Math.abs(value), posed.balanced().scales[j]));
  const rates = posed.equations().evaluator.termSizes(pointOf(sizes));
  return maximum(rates.map((rate, j) => rate / sizes[j]));
}

export function stabilityOf(
  posed: PosedSystem,
  { state, multiplicity, eigenvalues }: Omit<Equilibrium, 'stability'>,
): Equilibrium['stability'] {
  const radius = maximum(eigenvalues.map(complex.abs));
  const margin =
    multiplicity === 1
      ? UNDECIDED.simple * radius
      : UNDECIDED.multiple * Math.max(radius, MIN_RADIUS * paceAt(posed, state));
  const growth = maximum(eigenvalues.map(({ re }) => re));
  if (growth > margin) return 'unstable';
  return growth < -margin ? 'stable' : 'inconclusive';
}

function linearisationMiss(posed: PosedSystem, equilibrium: Equilibrium): number {
  const { state, multiplicity, eigenvalues, stability } = equilibrium;
  const { scales } = posed.balanced();
  const J = scaleSides(
    scales.map((scale) => 1 / scale),
    jacobianAt(posed, state),
    scales,
  );
  if (!allFinite(J.data) || stability !== stabilityOf(posed, equilibrium)) return 1;
  const radius = maximum(eigenvalues.map(complex.abs));
  const floor =
    multiplicity === 1 ? MIN_PROBE.simple * radius : MIN_PROBE.multiple * Math.max(radius, paceAt(posed, state));
  return spectrumMiss(J, eigenvalues, probesFor(eigenvalues, floor || 1));
}

export function checkLinearisations(posed: PosedSystem, equilibria: readonly Equilibrium[]): Check[] {
  if (equilibria.length === 0) return [];
  return [
    checkAtMost(
      'Eigenvalues',
      maximum(equilibria.map((equilibrium) => linearisationMiss(posed, equilibrium))),
      1e-7,
      "How far the eigenvalues that decide stability are from giving each Jacobian's characteristic polynomial.",
      'A linearisation is ill-conditioned. Do not rely on its stability.',
    ),
  ];
}
