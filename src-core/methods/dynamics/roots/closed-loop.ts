/**
 * The roots of Π(s - pole) + k gain Π(s - zero), by Aberth's iteration on the two products, so that
 * each root is as precise as the poles and zeros are. O(n²) a sweep.
 */
import * as complex from '../../../linalg/complex';
import { EPSILON, type Complex } from '../../../linalg/types';
import { refineRoots, sumOfReciprocals, type LogDerivative } from '../../../numerics/roots/aberth';
import { logValueAt, type FactoredForm } from './factored';

/** Near a break point the roots are multiple, and converge only linearly. */
const MAX_SWEEPS = 150;

/**
 * A start that lies on an open-loop pole of multiplicity m moves out to its own of the m directions
 * in which it leaves.
 */
function offThePoles(form: FactoredForm, starts: readonly Complex[]): Complex[] {
  return starts.map((start, k) => {
    const others = form.poles.filter((pole) => !complex.areEqual(pole, start));
    const multiplicity = form.poles.length - others.length;
    if (multiplicity === 0) return start;
    const turn = starts.slice(0, k).filter((earlier) => complex.areEqual(earlier, start)).length;
    const logResidue = logValueAt({ ...form, poles: others }, start);
    const logOffset = complex.add(logResidue, complex.of(0, Math.PI * (2 * turn + 1)));
    return complex.add(start, complex.exp(complex.scale(logOffset, 1 / multiplicity)));
  });
}

/**
 * Takes out each pole that is also a zero. `fixed` gives it to the start that is nearest, by that
 * start's index.
 */
function withoutCommonRoots(
  form: FactoredForm,
  starts: readonly Complex[],
): { movable: FactoredForm; fixed: Map<number, Complex> } {
  const zeros = [...form.zeros];
  const poles: Complex[] = [];
  const fixed = new Map<number, Complex>();
  for (const pole of form.poles) {
    const partner = zeros.findIndex((zero) => complex.areEqual(zero, pole));
    if (partner < 0) {
      poles.push(pole);
      continue;
    }
    zeros.splice(partner, 1);
    const gaps = starts.map((start, k) => (fixed.has(k) ? Infinity : complex.distance(start, pole)));
    fixed.set(gaps.indexOf(Math.min(...gaps)), pole);
  }
  return { movable: { ...form, zeros, poles }, fixed };
}

/** f'/f for the numerator f of 1 + L. It is null where 1 + L is below `rounding`, the relative error of L. */
function characteristicLogDerivative(L: FactoredForm, rounding: number): LogDerivative {
  return (s) => {
    const logLoop = logValueAt(L, s);
    if (!Number.isFinite(logLoop.re)) return null;
    // f'/f is the mean of the two products' own, weighted by 1 and L; the larger weight is divided out.
    const isLoopLarge = logLoop.re > 0;
    const major = isLoopLarge ? L.zeros : L.poles;
    const minor = isLoopLarge ? L.poles : L.zeros;
    const weight = complex.exp(complex.scale(logLoop, isLoopLarge ? -1 : 1));
    const total = complex.add(complex.of(1), weight);
    if (complex.abs(total) <= rounding) return null;
    const slope = complex.add(sumOfReciprocals(s, major), complex.multiply(weight, sumOfReciprocals(s, minor)));
    return complex.divide(slope, total);
  };
}

/**
 * One root from each start, in their order; null if the iteration did not settle. The gain must be
 * positive.
 */
export function refineClosedLoop(whole: FactoredForm, gain: number, starts: readonly Complex[]): Complex[] | null {
  if (whole.logGain.re === -Infinity) return [...whole.poles];
  const { movable, fixed } = withoutCommonRoots(whole, starts);
  const kL = { ...movable, logGain: complex.add(whole.logGain, complex.of(Math.log(gain))) };
  // The relative error of kL: that of the products, and of the logarithms from which it is taken.
  const rounding = EPSILON * (100 + 20 * starts.length + 4 * Math.abs(kL.logGain.re));
  const free = starts.filter((_, k) => !fixed.has(k));
  const logDerivative = characteristicLogDerivative(kL, rounding);
  const { roots, settled } = refineRoots(offThePoles(kL, free), logDerivative, MAX_SWEEPS);
  return settled ? starts.map((_, k) => fixed.get(k) ?? roots.shift()!) : null;
}
