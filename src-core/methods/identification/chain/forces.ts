/**
 * The forces on a chain's masses in its measured modes, element by element. The solvers work on
 * matrix entries instead, so this is a second route to their results. Each vector lists the real
 * parts, mode by mode, and then the imaginary ones.
 */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import type { ChainModes } from './equations';
import type { ChainElements, Elements } from './slots';

export interface ChainMotion {
  /** What the springs feel. */
  displacements: Float64Array;
  /** What the dampers feel. */
  velocities: Float64Array;
  inertiaForces: Float64Array;
}

function stackParts({ re, im }: ComplexMatrix): Float64Array {
  const both = new Float64Array(2 * re.length);
  both.set(re);
  both.set(im, re.length);
  return both;
}

export function motionOf({ eigenvalues, shapes, masses }: ChainModes): ChainMotion {
  const velocities = complexMatrix.scaleColumns(shapes, eigenvalues);
  const accelerations = complexMatrix.scaleColumns(velocities, eigenvalues);
  return {
    displacements: stackParts(shapes),
    velocities: stackParts(velocities),
    inertiaForces: stackParts(accelerations).map((value, at) => value * masses[at % masses.length]),
  };
}

/** Of dampers at the velocities, or of springs at the displacements. */
export function forcesOf({ links, grounds }: Elements, motion: Float64Array): Float64Array {
  const n = grounds.length;
  const forces = motion.map((value, at) => grounds[at % n] * value);
  for (let first = 0; first < motion.length; first += n) {
    for (let i = 0; i + 1 < n; i++) {
      const at = first + i;
      const tension = links[i] * (motion[at] - motion[at + 1]);
      forces[at] += tension;
      forces[at + 1] -= tension;
    }
  }
  return forces;
}

/** What is left of Newton's law at each mass. */
export function imbalanceOf({ dampers, springs }: ChainElements, motion: ChainMotion): Float64Array {
  const damping = forcesOf(dampers, motion.velocities);
  const elastic = forcesOf(springs, motion.displacements);
  return motion.inertiaForces.map((inertia, at) => inertia + damping[at] + elastic[at]);
}

/** The derivatives of half the squared imbalance by each element of a chain of n masses. */
export function imbalanceGradient(n: number, imbalance: Float64Array, motion: ChainMotion): ChainElements {
  function byElements(felt: Float64Array): Elements {
    const links = new Float64Array(n - 1);
    const grounds = new Float64Array(n);
    for (let at = 0; at < felt.length; at++) {
      const i = at % n;
      grounds[i] += imbalance[at] * felt[at];
      if (i + 1 < n) links[i] += (imbalance[at] - imbalance[at + 1]) * (felt[at] - felt[at + 1]);
    }
    return { links, grounds };
  }

  return { dampers: byElements(motion.velocities), springs: byElements(motion.displacements) };
}
