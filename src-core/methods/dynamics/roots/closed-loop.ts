/** The roots of Π(s - pole) + k gain Π(s - zero), each to the precision of the poles and zeros. O(n²) a sweep. */
import * as complex from '../../../linalg/complex';
import { EPSILON, type Complex } from '../../../linalg/types';
import { refineRoots, sumOfReciprocals } from '../../../numerics/roots/aberth';
import { logProduct, logValueAt, type FactoredForm } from './factored';

const MAX_SWEEPS = 150;

const isSame = (a: Complex, b: Complex): boolean => a.re === b.re && a.im === b.im;

/** A start that lies on an open-loop pole of multiplicity m moves out to its own of the m directions in which it leaves. */
function offThePoles(form: FactoredForm, logGain: Complex, starts: readonly Complex[]): Complex[] {
  return starts.map((start, k) => {
    const others = form.poles.filter((pole) => !isSame(pole, start));
    const multiplicity = form.poles.length - others.length;
    if (multiplicity === 0) return start;
    const turn = starts.slice(0, k).filter((earlier) => isSame(earlier, start)).length;
    const logResidue = complex.add(logGain, complex.subtract(logProduct(start, form.zeros), logProduct(start, others)));
    const logOffset = complex.add(logResidue, complex.of(0, Math.PI * (2 * turn + 1)));
    return complex.add(start, complex.exp(complex.scale(logOffset, 1 / multiplicity)));
  });
}

/** Takes out each pole that is also a zero, with the start that is nearest to it. */
function withoutCommonRoots(form: FactoredForm, starts: readonly Complex[]): [FactoredForm, Map<number, Complex>] {
  const zeros = [...form.zeros];
  const fixed = new Map<number, Complex>();
  const poles = form.poles.filter((pole) => {
    const partner = zeros.findIndex((zero) => isSame(zero, pole));
    if (partner < 0) return true;
    zeros.splice(partner, 1);
    const gaps = starts.map((start, k) => (fixed.has(k) ? Infinity : complex.distance(start, pole)));
    fixed.set(gaps.indexOf(Math.min(...gaps)), pole);
    return false;
  });
  return [{ ...form, zeros, poles }, fixed];
}

/** One root from each start, in their order; null if the iteration did not settle. The gain must be positive. */
export function refineClosedLoop(whole: FactoredForm, gain: number, starts: readonly Complex[]): Complex[] | null {
  if (whole.logGain.re === -Infinity) return [...whole.poles];
  const [movable, fixed] = withoutCommonRoots(whole, starts);
  const form = { ...movable, logGain: complex.add(whole.logGain, complex.of(Math.log(gain))) };
  // The relative error of kL: that of the products, and of the logarithms from which it is taken.
  const rounding = EPSILON * (100 + 20 * starts.length + 4 * Math.abs(form.logGain.re));
  function logDerivative(s: Complex): Complex | null {
    const logLoop = logValueAt(form, s);
    if (!Number.isFinite(logLoop.re)) return null;
    // f'/f is the mean of the two products' own, weighted by 1 and kL; the larger weight is divided out.
    const [major, minor] = logLoop.re > 0 ? [form.zeros, form.poles] : [form.poles, form.zeros];
    const weight = complex.exp(complex.scale(logLoop, logLoop.re > 0 ? -1 : 1));
    const total = complex.add(complex.of(1), weight);
    if (complex.abs(total) <= rounding) return null;
    const slope = complex.add(sumOfReciprocals(s, major), complex.multiply(weight, sumOfReciprocals(s, minor)));
    return complex.divide(slope, total);
  }
  const free = starts.filter((_, k) => !fixed.has(k));
  const { roots, settled } = refineRoots(offThePoles(form, form.logGain, free), logDerivative, MAX_SWEEPS);
  return settled ? starts.map((_, k) => fixed.get(k) ?? roots.shift()!) : null;
}
