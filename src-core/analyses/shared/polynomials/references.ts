/** The papers behind the four solvers. */
import type { Reference } from '../../analysis';

const PENCIL_PAPER =
  'L. Sorber, M. Van Barel and L. De Lathauwer, "Numerical solution of bivariate and polyanalytic polynomial systems", 2014.';
export const MACAULAY_PAPER =
  'N. Govindarajan, R. Widdershoven, S. Chandrasekaran and L. De Lathauwer, "A fast algorithm for computing Macaulay null spaces of bivariate polynomial systems", 2024.';
export const BENDER_TELEN_PAPER =
  'M. Bender and S. Telen, "Yet another eigenvalue algorithm for solving polynomial systems", 2022.';
const MULTIRESULTANT_PAPER =
  'E. Allgower, K. Georg and R. Miranda, "The method of resultants for computing real solutions of polynomial systems", 1992.';

export const SOLVER_REFERENCES: readonly Reference[] = [
  { citation: PENCIL_PAPER, methods: ['bivariate-pencil'] },
  { citation: MACAULAY_PAPER, methods: ['fast-macaulay'] },
  { citation: BENDER_TELEN_PAPER, methods: ['bender-telen', 'fast-macaulay'] },
  { citation: MULTIRESULTANT_PAPER, methods: ['multiresultant'] },
];
