export const REFERENCES = {
  pencil:
    'L. Sorber, M. Van Barel and L. De Lathauwer, "Numerical solution of bivariate and polyanalytic polynomial systems", 2014.',
  macaulay:
    'N. Govindarajan, R. Widdershoven, S. Chandrasekaran and L. De Lathauwer, "A fast algorithm for computing Macaulay null spaces of bivariate polynomial systems", 2024.',
  benderTelen: 'M. Bender and S. Telen, "Yet another eigenvalue algorithm for solving polynomial systems", 2022.',
  multiresultant:
    'E. Allgower, K. Georg and R. Miranda, "The method of resultants for computing real solutions of polynomial systems", 1992.',
};
