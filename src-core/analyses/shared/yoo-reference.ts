/** The source of the matrix sign methods in `uncouple`, `finite-horizon-lqr` and `covariance-history`. */

export const YOO =
  'K. Yoo, "Development of a numerical algorithm for uncoupling constant coefficient state equations of control theory", 1974.';
