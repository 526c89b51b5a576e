/** A second opinion on a radius: its Δ does destabilise, and at no sampled frequency does a smaller one. */
import type { Random } from '../../base/random';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { identity } from '../../linalg/matrix';
import { complexSvd, twoNorm } from '../../linalg/svd';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { indices, maximum, minimum } from '../../linalg/vector';
import { findRoot } from '../../numerics/scalar-search';
import { gainNoise, portCount, type DenseLoop } from './dense-loop';
import { isRealScalar } from './perturbation';
import { applyA, perturbationSign, portsOf, type DissipativePlant, type PerturbedMatrix } from './plant';
import type { RadiusProblem } from './problem';
import { isWithin, type FrequencyInterval } from './worst-frequency';

const { adjoint, multiply, frobeniusNorm } = complexMatrix;

/** Operations to spend on sampling frequencies. */
const SAMPLING_BUDGET = 2e7;
/** The samples of a small model, for which the budget is no limit. */
const MAX_SAMPLES = 60;
/**
 * The two samples beside the stated frequency stand at this share of its distance from the nearest
 * pole.
 */
const BESIDE = 0.05;

/** √(x^H Q x), which no change of the states' units alters. */
function energyNorm(plant: DissipativePlant, x: ComplexMatrix): number {
  return Math.sqrt(multiply(adjoint(x), plant.applyQ(x)).re[0]);
}

/**
 * The residual of the perturbed model's motion at the frequency, over the force that Δ exerts on
 * it. A solve proposes the motion, but the residual only multiplies, so a wrong solve cannot pass.
 */
export function motionResidual(
  plant: DissipativePlant,
  perturbed: PerturbedMatrix,
  frequency: number,
  delta: ComplexMatrix,
): number {
  const { input, output } = portsOf(plant, perturbed);
  const signed = complexMatrix.scale(delta, complex.of(perturbationSign(perturbed)));
  const motions = plant.resolventAt(frequency)(input);
  const loopGain = multiply(signed, multiply(output, motions));
  const { V } = complexSvd(complexMatrix.subtract(identity(delta.rows), loopGain));
  const x = multiply(motions, complexMatrix.column(V, V.cols - 1));
  const force = multiply(input, multiply(signed, multiply(output, x)));
  const unforced = complexMatrix.add(applyA(plant, x), complexMatrix.scale(x, complex.of(0, -frequency)));
  return energyNorm(plant, complexMatrix.add(unforced, force)) / energyNorm(plant, force);
}

function besideFrequency(frequency: number, poles: readonly Complex[]): number[] {
  const nearest = minimum(poles.map((pole) => complex.distance(pole, complex.of(0, frequency))));
  return [frequency - BESIDE * nearest, frequency + BESIDE * nearest];
}

/** A random point on each flank of each resonance in turn, the sharpest first. Most fall near the peak. */
function onFlanks(resonances: Complex[], count: number, random: Random): number[] {
  if (resonances.length === 0) return [];
  const sharpestFirst = [...resonances].sort((a, b) => b.re - a.re);
  return indices(count).map((k) => {
    const { re, im } = sharpestFirst[Math.floor(k / 2) % sharpestFirst.length];
    const halfWidths = Math.tan((Math.PI / 2) * random.uniform() ** 2);
    return im + (k % 2 === 0 ? re : -re) * halfWidths;
  });
}

/**
 * Both sides of the `stated` frequency, 0, and then the flanks of the resonances, as far as the
 * budget goes.
 */
export function sampleFrequencies(
  loop: DenseLoop,
  range: FrequencyInterval,
  stated: number | undefined,
  random: Random,
): number[] {
  const n = loop.A.rows;
  const m = portCount(loop);
  const affordable = Math.floor(SAMPLING_BUDGET / (m * (n * n + 20 * m * m)));
  const count = Math.max(2, Math.min(MAX_SAMPLES, affordable));
  const beside = stated === undefined ? [] : besideFrequency(stated, loop.poles);
  const resonances = loop.poles.filter(({ im }) => isWithin(im, range));
  const candidates = [...beside, 0, ...onFlanks(resonances, count, random)];
  return candidates.filter((w) => isWithin(w, range)).slice(0, count);
}

/** |G| where it is real: at a sample, or between two where Im G changes sign. */
function gainsWhereReal(loop: DenseLoop, frequencies: number[]): number[] {
  const rising = Float64Array.from(frequencies).sort();
  const imaginaryPart = (w: number): number => loop.at(w).im[0];
  const parts = rising.map(imaginaryPart);
  const realPoints = Array.from(rising).flatMap((w, k) => {
    if (parts[k] === 0) return [w];
    const changesSign = parts[k] * parts[k + 1] < 0;
    return changesSign ? [findRoot(imaginaryPart, w, rising[k + 1], 0, parts[k], parts[k + 1])] : [];
  });
  return realPoints.map((w) => frobeniusNorm(loop.at(w)));
}

/**
 * The share by which the least destabilising Δ at the frequencies is smaller than `radius`; 0 if
 * none is.
 */
export function shareBelowRadius(problem: RadiusProblem, frequencies: number[], radius: number): number {
  const { structure } = problem;
  const loop = problem.loop();
  const claimed = Math.max(1 / radius, 10 * gainNoise(loop));
  const gainAt = (w: number): number => {
    const G = loop.at(w);
    // The unstructured gain bounds the Hermitian one, and is far cheaper.
    return twoNorm(G) > claimed ? structure.gainOf(G).gain : 0;
  };
  const gains = isRealScalar(structure, loop) ? gainsWhereReal(loop, frequencies) : frequencies.map(gainAt);
  const largest = maximum([0, ...gains]);
  return largest > claimed ? 1 - claimed / largest : 0;
}
