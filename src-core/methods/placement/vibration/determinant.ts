/**
 * Tests the listed poles of a design without an eigensolver. With Z(s) = s²M + sC + K, feedback
 * multiplies det Z by det(I + (Gp + sGv)Z⁻¹B). That must be the product of s - pole over the closed
 * loop, divided by the same over the open loop. One factorisation of Z a point.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU, factorLU } from '../../../linalg/lu';
import { add, scale, zeros } from '../../../linalg/matrix';
import { MatrixFamily } from '../../../linalg/sparse/factor';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { logCharacteristic, probesFor } from '../../../numerics/characteristic';
import { isLargeStructure } from './large';
import { roughNaturalFrequency } from './misses';
import type { VibrationDesign } from './settings';

interface ListedDesign extends Pick<VibrationDesign, 'poles' | 'keptPoles' | 'movedPoles'> {
  positionGain: Matrix;
  velocityGain: Matrix;
}

/** Each point costs a factorisation. */
const MAX_PROBES = { dense: 6, sparse: 2 };

/** X = Z(s)⁻¹B, and for a dense model log |det Z(s)/det M|. Undefined at a pole. */
type Receptance = (s: Complex) => { X: ComplexMatrix; logDeterminant?: number } | undefined;

function sparseReceptance(model: SecondOrderModel): Receptance {
  const B = sparse.toDense(model.B!);
  const family = new MatrixFamily([model.K, model.C ?? sparse.empty(B.rows), model.M]);
  return (s) => {
    const factors = family.complexLU([complex.of(1), s, complex.multiply(s, s)]);
    const X = factors.singular ? undefined : factors.solve(B);
    factors.release();
    return X && { X };
  };
}

function denseReceptance(model: SecondOrderModel): Receptance {
  const B = sparse.toDense(model.B!);
  const M = sparse.toDense(model.M);
  const C = model.C ? sparse.toDense(model.C) : zeros(B.rows);
  const K = sparse.toDense(model.K);
  const logMass = factorLU(M).logDeterminant();
  return (s) => {
    const square = complex.multiply(s, s);
    const re = add(add(K, C, s.re), M, square.re);
    const im = add(scale(C, s.im), M, square.im);
    const factors = factorComplexLU(complexMatrix.fromParts(re, im));
    if (factors.singular) return undefined;
    return { X: factors.solve(B), logDeterminant: factors.logDeterminant() - logMass };
  };
}

/** At most `limit` points, spread over the sizes of the poles that moved. */
function probesNear(poles: Complex[], model: SecondOrderModel, limit: number): Complex[] {
  const fastest = maximum(poles.map(complex.abs));
  const floor = 1e-2 * fastest || 1e-3 * roughNaturalFrequency(model) || 1;
  const all = probesFor(poles, floor);
  const count = Math.min(all.length, limit);
  return indices(count).map((k) => all[Math.floor((k * all.length) / count)]);
}

/**
 * The largest relative difference between the determinants and the products; 1 if a list has the
 * wrong length.
 */
export function determinantMiss(model: SecondOrderModel, design: ListedDesign, wanted: readonly Complex[]): number {
  const { positionGain, velocityGain, poles, keptPoles, movedPoles } = design;
  const isLarge = isLargeStructure(model);
  const openPoles = [...movedPoles, ...keptPoles];
  const isWhole = isLarge || poles.length === 2 * model.M.rows;
  if (!isWhole || poles.length !== openPoles.length || movedPoles.length !== wanted.length) return 1;

  const receptanceAt = isLarge ? sparseReceptance(model) : denseReceptance(model);
  function missAt(s: Complex): number {
    const receptance = receptanceAt(s);
    if (!receptance) return 1;
    const gain = complexMatrix.add(positionGain, complexMatrix.scale(velocityGain, s));
    const returnDifference = complexMatrix.shift(complexMatrix.multiply(gain, receptance.X), complex.of(1));
    const logOpen = logCharacteristic(openPoles, s);
    const logRatio = logCharacteristic(poles, s) - logOpen;
    const closedMiss = factorComplexLU(returnDifference).logDeterminant() - logRatio;
    const openMiss = (receptance.logDeterminant ?? logOpen) - logOpen;
    return Math.max(Math.abs(closedMiss), Math.abs(openMiss));
  }
  const limit = isLarge ? MAX_PROBES.sparse : MAX_PROBES.dense;
  return maximum(probesNear([...wanted, ...movedPoles], model, limit).map(missAt));
}
