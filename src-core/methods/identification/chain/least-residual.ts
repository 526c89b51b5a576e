/**
 * The least residual of any chain without negative elements: non-negative least squares by the block principal pivoting
 * of Portugal, Júdice and Vicente, 1994. One band solve an exchange.
 */
import { applyToVector, transposed } from '../../../linalg/operations';
import { indices, norm } from '../../../linalg/vector';
import { bandPlace, normalBand, solveBand } from './band';
import { chainEquations, residualOf, type Modes } from './equations';

/** Keeps the normal equations definite when the modes do not determine every element. */
const RIDGE = 1e-11;
const PATIENCE = 3;
const MAX_EXCHANGES = 3000;

export function leastResidual(modes: Modes): number {
  const equations = chainEquations(modes, true);
  const band = normalBand(equations.A);
  const adjoint = transposed(equations.A);
  const size = norm(equations.g);
  const right = applyToVector(adjoint, equations.g);
  const slots = indices(right.length);
  const free = slots.map(() => false);
  let best = size;
  let fewest = Infinity;
  let patience = PATIENCE;
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    const solved = solveBand(
      band,
      (value, i, j) => (free[i] && free[j] ? value * (i === j ? 1 + RIDGE : 1) : Number(i === j)),
      right.map((value, i) => (free[i] ? value : 0)),
    );
    if (!solved) break;
    const [x] = solved;
    best = Math.min(
      best,
      norm(
        residualOf(
          equations,
          x.map((value) => Math.max(value, 0)),
        ),
      ),
    );
    const gradient = applyToVector(adjoint, residualOf(equations, x));
    const wrong = slots.filter((i) =>
      free[i] ? x[i] < 0 : gradient[i] < -RIDGE * size * Math.sqrt(band[bandPlace(i, i)]),
    );
    if (wrong.length === 0) break;
    if (wrong.length < fewest) [fewest, patience] = [wrong.length, PATIENCE + 1];
    for (const i of patience-- > 0 ? wrong : wrong.slice(-1)) free[i] = !free[i];
  }
  return best;
}
