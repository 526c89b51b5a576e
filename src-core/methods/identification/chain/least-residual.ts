import { applyToVector, transposed } from '../../../linalg/operations';
import { indices, norm } from '../../../linalg/vector';
import { chainEquations, residualOf, type ChainModes } from './equations';
import { normalBand, placeInBand, solveChangedBand } from './normal-band';

/** Keeps the normal equations definite when the modes do not determine every element. */
const RIDGE = 1e-11;
/**
 * After so many exchanges of whole blocks without progress, single elements are exchanged, which
 * cannot cycle.
 */
const MAX_IDLE_EXCHANGES = 3;
const MAX_EXCHANGES = 3000;

/**
 * The least |Ay - g| of any chain without negative elements.
 *
 * Returns: the least residual that such a chain was seen to have, so an upper bound if the
 * exchanges end early.
 * Method: non-negative least squares by block principal pivoting (Portugal, Júdice and Vicente,
 * 1994).
 * Cost: one band solve an exchange, O(n).
 */
export function leastResidual(modes: ChainModes): number {
  const equations = chainEquations(modes, 'elements');
  const normal = normalBand(equations.A);
  const adjoint = transposed(equations.A);
  const size = norm(equations.g);
  const right = applyToVector(adjoint, equations.g);
  const slots = indices(right.length);
  // The elements that are not free are held at 0.
  const isFree = slots.map(() => false);

  function entryAmongFree(value: number, i: number, j: number): number {
    if (!isFree[i] || !isFree[j]) return Number(i === j);
    return i === j ? value * (1 + RIDGE) : value;
  }

  /**
   * The free elements that are negative, and the held ones that would lower the residual if they
   * grew.
   */
  function infeasibleSlots(x: Float64Array): number[] {
    const gradient = applyToVector(adjoint, residualOf(equations, x));
    const wouldGrow = (i: number): boolean => gradient[i] < -RIDGE * size * Math.sqrt(normal.data[placeInBand(i, i)]);
    return slots.filter((i) => (isFree[i] ? x[i] < 0 : wouldGrow(i)));
  }

  let least = size;
  let fewestInfeasible = Infinity;
  let idleExchanges = 0;
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    const freeRight = right.map((value, i) => (isFree[i] ? value : 0));
    const x = solveChangedBand(normal, entryAmongFree, [freeRight])?.[0];
    if (!x) break;
    const physical = x.map((value) => Math.max(value, 0));
    least = Math.min(least, norm(residualOf(equations, physical)));

    const infeasible = infeasibleSlots(x);
    if (infeasible.length === 0) break;
    idleExchanges = infeasible.length < fewestInfeasible ? 0 : idleExchanges + 1;
    fewestInfeasible = Math.min(fewestInfeasible, infeasible.length);
    const exchanged = idleExchanges <= MAX_IDLE_EXCHANGES ? infeasible : infeasible.slice(-1);
    for (const i of exchanged) isFree[i] = !isFree[i];
  }
  return least;
}
