/** What is integrated over a solid, and what comes of it. */
import { compileFormula, type CompiledFormula } from '../../numerics/formula/compile';

/** Several functions that are integrated together, on the same nodes. */
export interface Integrand {
  count: number;
  /** Writes their values at the point p. */
  evaluate(p: Float64Array, out: Float64Array): void;
  /** What each one's error is relative to. With 0 or none, the integral of its absolute value. */
  scales?: number[];
}

export interface Integral {
  values: number[];
  /** Estimates, not bounds. */
  errors: number[];
  evaluations: number;
  /**
   * The largest relative error estimate after each round of refinement, and the evaluations up to
   * then.
   */
  history: { evaluations: number; error: number }[];
}

/** A formula in x, y and z. A refusal blames `field`. */
export function spaceFormula(text: string | number, field: string): CompiledFormula {
  return compileFormula(text, { variables: ['x', 'y', 'z'], field });
}

export function scalarIntegrand(f: CompiledFormula): Integrand {
  return {
    count: 1,
    evaluate(p, out) {
      out[0] = f(p);
    },
  };
}

/** f / (4π|p - q|) for each of the points q. */
export function potentialIntegrand(f: CompiledFormula, points: number[][]): Integrand {
  return {
    count: points.length,
    evaluate(p, out) {
      const source = f(p);
      for (let k = 0; k < points.length; k++) {
        const q = points[k];
        const distance = Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
        out[k] = source / (4 * Math.PI * distance);
      }
    },
  };
}
