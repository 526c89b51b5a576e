/** What every method for modes returns, and how shapes are ordered and normalised. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column, select } from '../../../linalg/matrix';
import { isSymmetric, isZero } from '../../../linalg/operations';
import type { Complex, Matrix } from '../../../linalg/types';
import {
  indexOfMaximum,
  indices,
  maxAbs,
  maximum,
  scaleInPlace,
  sortedIndices,
  vectorOf,
} from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { distanceFromDc, instability, naturalFrequency } from '../roots/poles';

/**
 * By the inertia of K - ω²M, `count` modes lie below this ω², not counting buckled ones above the
 * listed frequencies.
 */
export interface Census {
  squaredFrequency: number;
  count: number;
}

export interface ModeSet {
  /** In any order. The lower member of a pair may be there too. A rigid-body mode is one pole of exactly 0. */
  poles: Complex[];
  /** A column a pole; absent for a transfer function. */
  shapes?: complexMatrix.Dense;
  /** The shapes are real, with Φ'MΦ = I. */
  normal?: boolean;
  census?: Census;
}

/** A negative stiffness is listed as two real poles, and counts once. */
export function countBelow(poles: readonly Complex[], squaredFrequency: number): number {
  return poles.filter(({ re, im }) => re >= 0 && im * im - re * re < squaredFrequency).length;
}

function censusOf({ census, poles }: ModeSet, listed: readonly Complex[]): Census | undefined {
  if (!census) return undefined;
  const unlisted = countBelow(poles, census.squaredFrequency) - countBelow(listed, census.squaredFrequency);
  return { ...census, count: census.count - unlisted };
}

/** Such a structure has real normal modes, if M and K are also a definite pair. */
export function isUndampedSymmetric({ M, K, C }: SecondOrderModel): boolean {
  return isZero(C) && isSymmetric(M) && isSymmetric(K);
}

/** A copy of the listed real shapes, each with its largest entry positive. */
function withPositivePeaks(given: Matrix, order: number[]): Matrix {
  const X = select(given, null, order);
  for (const x of indices(X.cols).map((j) => column(X, j))) {
    const largest = maxAbs(x);
    const firstPeak = x.find((value) => Math.abs(value) === largest);
    if (firstPeak !== largest) scaleInPlace(x, -1);
  }
  return X;
}

/** The listed shapes, each of length 1 and turned so that its largest entry is real and positive. */
function standardize(given: complexMatrix.Dense, order: number[]): complexMatrix.Dense {
  const X = complexMatrix.normalizeColumns(complexMatrix.select(given, null, order));
  const turns = indices(X.cols).map((j) => {
    const { re, im } = complexMatrix.column(X, j);
    const largest = complexMatrix.entry(X, indexOfMaximum(vectorOf(X.rows, (i) => re[i] ** 2 + im[i] ** 2)), j);
    return complex.scale(complex.conjugate(largest), 1 / complex.abs(largest));
  });
  const turned = complexMatrix.scaleColumns(X, turns);
  return turned.im.every((value) => value === 0) ? complexMatrix.realPart(turned) : turned;
}

/** The `count` modes of lowest natural frequency, in rising order, each pair by its upper pole. */
export function selectLowest(set: ModeSet, dt?: number, count: number = Infinity): ModeSet {
  const order = sortedIndices(set.poles.map((pole) => naturalFrequency(pole, dt)))
    .filter((k) => set.poles[k].im >= 0)
    .slice(0, count);
  const poles = order.map((k) => set.poles[k]);
  const selected = { ...set, poles, census: censusOf(set, poles) };
  if (!set.shapes) return selected;
  const shapes = set.normal
    ? withPositivePeaks(complexMatrix.realPart(set.shapes), order)
    : standardize(set.shapes, order);
  return { ...selected, shapes };
}

/** Rounding splits a double pole on the boundary by about √eps of the largest pole. */
const SPLIT_INTEGRATOR = 1e-7;
/** A negative damping ratio smaller than this is rounding. */
const MIN_GROWTH = 1e-8;

/** The poles that lie beyond the stability boundary by more than rounding. */
export function growingPoles(poles: readonly Complex[], dt?: number): Complex[] {
  const noise = SPLIT_INTEGRATOR * (dt ? 1 : maximum(poles.map(complex.abs)));
  return poles.filter((pole) => {
    const margin = distanceFromDc(pole, dt) > noise ? MIN_GROWTH * complex.abs(pole) : noise;
    return instability(pole, dt) > margin;
  });
}
