/** The forces on a chain's masses in its measured modes, element by element. The solvers work on matrix entries instead. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { DAMPING, type Elements, type Modes } from './equations';

/** The real parts of all modes' vectors, mode by mode, and then the imaginary parts. */
export type Stacked = Float64Array;

function stacked({ re, im }: ComplexMatrix): Stacked {
  const both = new Float64Array(2 * re.length);
  both.set(re);
  both.set(im, re.length);
  return both;
}

export class ChainMotion {
  readonly inertiaForces: Stacked;
  private readonly n: number;
  private readonly displacements: Stacked;
  private readonly velocities: Stacked;

  constructor(modes: Modes) {
    const n = modes.masses.length;
    this.n = n;
    const velocities = complexMatrix.scaleColumns(modes.shapes, modes.values);
    this.displacements = stacked(modes.shapes);
    this.velocities = stacked(velocities);
    const accelerations = complexMatrix.scaleColumns(velocities, modes.values);
    this.inertiaForces = stacked(accelerations).map((value, at) => value * modes.masses[at % n]);
  }

  /** Dampers feel velocities, and springs displacements. */
  feltBy(part: number): Stacked {
    return part === DAMPING ? this.velocities : this.displacements;
  }

  forcesOf({ links, grounds }: Elements, part: number): Stacked {
    const motion = this.feltBy(part);
    const forces = motion.map((value, at) => grounds[at % this.n] * value);
    for (let first = 0; first < motion.length; first += this.n)
      for (let i = 0, at = first; i + 1 < this.n; i++, at++) {
        const tension = links[i] * (motion[at] - motion[at + 1]);
        forces[at] += tension;
        forces[at + 1] -= tension;
      }
    return forces;
  }

  /** What is left of Newton's law at each mass. */
  imbalance(dampers: Elements, springs: Elements): Stacked {
    const [damping, elastic] = [dampers, springs].map((elements, part) => this.forcesOf(elements, part));
    return this.inertiaForces.map((inertia, at) => inertia + damping[at] + elastic[at]);
  }

  /** The derivatives of half the squared imbalance by the dampers or by the springs. */
  gradient(imbalance: Stacked, part: number): Elements {
    const motion = this.feltBy(part);
    const links = new Float64Array(this.n - 1);
    const grounds = new Float64Array(this.n);
    for (let at = 0; at < motion.length; at++) {
      const i = at % this.n;
      grounds[i] += imbalance[at] * motion[at];
      if (i + 1 < this.n) links[i] += (imbalance[at] - imbalance[at + 1]) * (motion[at] - motion[at + 1]);
    }
    return { links, grounds };
  }
}
