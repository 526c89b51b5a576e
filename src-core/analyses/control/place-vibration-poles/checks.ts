/**
 * The checks of a design. Those of the poles use no eigensolver: with Z(s) = s²M + sC + K, feedback multiplies det Z by
 * det(I + (Gp + sGv)Z⁻¹B), which must be the product of s - pole over the closed loop, divided by that over the open.
 */
import { counted, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU, factorLU } from '../../../linalg/lu';
import { add, frobeniusNorm, scale, zeros } from '../../../linalg/matrix';
import { MatrixFamily } from '../../../linalg/sparse/factor';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { POLE_TOLERANCE } from '../../../methods/placement/poles';
import { isLarge, roughRadius } from '../../../methods/placement/vibration/large';
import { missesOf } from '../../../methods/placement/vibration/misses';
import { remedyOf, type Fields } from '../../../methods/placement/vibration/place';
import type { SecondOrderModel } from '../../../models/second-order';
import { logCharacteristic, probesFor } from '../../../numerics/characteristic';
import { checkAtMost, type Check } from '../../analysis';
import type { Options } from './options';

/** Each point costs a factorisation of Z. */
const MAX_PROBES = { dense: 6, sparse: 2 };

/** Z(s)⁻¹B, and for a dense model log |det Z(s)/det M|. */
type Receptance = (s: Complex) => { X: ComplexMatrix; logDeterminant?: number } | undefined;

function receptanceOf(model: SecondOrderModel): Receptance {
  const B = sparse.toDense(model.B!);
  if (isLarge(model)) {
    const family = new MatrixFamily([model.K, model.C ?? sparse.empty(B.rows), model.M]);
    return (s) => {
      const factors = family.complexLU([complex.of(1), s, complex.multiply(s, s)]);
      const X = factors.singular ? undefined : factors.solve(B);
      factors.release();
      return X && { X };
    };
  }
  const M = sparse.toDense(model.M);
  const C = model.C ? sparse.toDense(model.C) : zeros(B.rows);
  const K = sparse.toDense(model.K);
  const logMass = factorLU(M).logDeterminant();
  return (s) => {
    const square = complex.multiply(s, s);
    const factors = factorComplexLU(
      complexMatrix.fromParts(add(add(K, C, s.re), M, square.re), add(scale(C, s.im), M, square.im)),
    );
    return factors.singular ? undefined : { X: factors.solve(B), logDeterminant: factors.logDeterminant() - logMass };
  };
}

function determinantMiss(model: SecondOrderModel, fields: Fields, wanted: readonly Complex[]): number {
  const { positionGain, velocityGain, poles, keptPoles, movedPoles } = fields;
  const open = [...movedPoles, ...keptPoles];
  const isWhole = isLarge(model) || poles.length === 2 * model.M.rows;
  if (!isWhole || poles.length !== open.length || movedPoles.length !== wanted.length) return 1;
  const involved = [...wanted, ...movedPoles];
  const fastest = maximum(involved.map(complex.abs));
  const all = probesFor(involved, 1e-2 * fastest || 1e-3 * roughRadius(model) || 1);
  const count = Math.min(all.length, MAX_PROBES[isLarge(model) ? 'sparse' : 'dense']);
  const receptance = receptanceOf(model);
  const misses = indices(count).map((k) => {
    const s = all[Math.floor((k * all.length) / count)];
    const found = receptance(s);
    if (!found) return 1;
    const gain = complexMatrix.add(positionGain, complexMatrix.scale(velocityGain, s));
    const factor = factorComplexLU(complexMatrix.shift(complexMatrix.multiply(gain, found.X), complex.of(1)));
    const before = logCharacteristic(open, s);
    const closedMiss = factor.logDeterminant() - (logCharacteristic(poles, s) - before);
    return Math.max(Math.abs(closedMiss), Math.abs((found.logDeterminant ?? before) - before));
  });
  return maximum(misses);
}

/** How far the figures that sum the design up are from the lists and gains beside them. */
function summaryMiss(fields: Fields, wanted: readonly Complex[], error: number): number {
  const targets = [...wanted, ...fields.keptPoles];
  const misses = targets.map((pole, j) => complex.distance(fields.poles[j], pole) / Math.max(1, complex.abs(pole)));
  const gainNorm = Math.hypot(frobeniusNorm(fields.positionGain), frobeniusNorm(fields.velocityGain));
  return Math.max(
    Math.abs(fields.gainNorm - gainNorm) / (gainNorm || 1),
    Math.abs(fields.poleError - maximum([0, ...misses])),
    Math.abs(fields.spillOver - maximum([0, ...misses.slice(wanted.length)])),
    Number(fields.reached !== error <= POLE_TOLERANCE),
  );
}

export function checkDesign(fields: Fields, model: SecondOrderModel, options: Options): Check[] {
  const { poles, keptPoles, gainNorm } = fields;
  const ofLoop = checkAtMost(
    'Poles of the closed loop',
    determinantMiss(model, fields, options.poles),
    1e-4,
    "How far the listed poles are from giving the closed loop's determinant, at points near those that were moved.",
    'Rounding has spoilt the poles or the gains. Move fewer poles, or reduce the model to its lower modes.',
  );
  if (poles.length !== options.poles.length + keptPoles.length) return [ofLoop];
  const { error, spillOver } = missesOf(fields, options.poles, roughRadius(model));
  const meaning = `The poles, computed afresh from the closed loop, are within ${formatNumber(error, 2)} of those wanted, relative to their size.`;
  const checks = [checkAtMost('Pole error', error, POLE_TOLERANCE, meaning, remedyOf(fields, options))];
  if (keptPoles.length > 0) {
    const shift = `The largest shift among the ${counted(keptPoles.length, 'kept pole')}, relative to their size.`;
    checks.push(checkAtMost('Spill-over', spillOver, POLE_TOLERANCE, shift, 'Modes that were to stay have moved.'));
  }
  if (options.maxGain)
    checks.push(
      checkAtMost('Norm of the gain', gainNorm, options.maxGain, 'Both gains together, against their bound.'),
    );
  const summary =
    'How far the norm of the gain, the pole error and the spill-over are from those of the listed gains and poles.';
  return [...checks, ofLoop, checkAtMost('Stated figures', summaryMiss(fields, options.poles, error), 1e-9, summary)];
}
