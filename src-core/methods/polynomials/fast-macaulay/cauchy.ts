/** Cauchy-like matrices, whose entries are (G_i · H_j) / (μ_i - ν_j). */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';

export interface CauchyLike {
  mu: Complex[];
  nu: Complex[];
  /** A row for each μ. */
  G: ComplexMatrix;
  /** A row for each ν. It is not conjugated in the product. */
  H: ComplexMatrix;
}

/** A Macaulay matrix M, made Cauchy-like as Φ M Ψ. */
export interface CauchyForm extends CauchyLike {
  /** The diagonal blocks of Ψ, one for each power of y. */
  psi: complexMatrix.Dense[];
}

/** The matrix, written out. */
export function cauchyEntries({ mu, nu, G, H }: CauchyLike): ComplexMatrix {
  const C = complexMatrix.multiply(G, complexMatrix.transpose(H));
  for (let j = 0, at = 0; j < nu.length; j++) {
    for (let i = 0; i < mu.length; i++, at++) {
      const a = mu[i].re - nu[j].re;
      const b = mu[i].im - nu[j].im;
      const re = C.re[at];
      C.re[at] = (re * a + C.im[at] * b) / (a * a + b * b);
      C.im[at] = (C.im[at] * a - re * b) / (a * a + b * b);
    }
  }
  return C;
}

/** Half the least distance from a ν to a μ or another ν. Rounding errors grow as its inverse. */
export function nodeGap({ mu, nu }: CauchyLike): number {
  const nodes = [...nu, ...mu];
  let least = Infinity;
  for (let j = 0; j < nu.length; j++) {
    for (let k = j + 1; k < nodes.length; k++) {
      least = Math.min(least, (nu[j].re - nodes[k].re) ** 2 + (nu[j].im - nodes[k].im) ** 2);
    }
  }
  return Math.sqrt(least) / 2;
}
