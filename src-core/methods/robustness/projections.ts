/** Small models that match a large one, with its slope, at chosen frequencies. Aliyev, Mehrmann and Mengi, §4 and §5.2. */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { factorComplexLU } from '../../linalg/lu';
import { scaleSides } from '../../linalg/matrix';
import { EPSILON, type ComplexMatrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import { createDenseLoop, denseLoopOf, type DenseLoop } from './dense-loop';
import { applyParts } from './matrices';
import { applyFlow, hamiltonianPlant, ports, type Perturbed, type Plant } from './plant';

const { adjoint, multiply } = complexMatrix;
type Dense = complexMatrix.Dense;
type Solve = ReturnType<Plant['resolventAt']>;

/** What is left of a column after orthogonalising, below which it counts as dependent. */
const DEPENDENT = 1e-12;

/** Columns that are orthonormal in the inner product of `weigh`, and their images under it. */
class Basis {
  vectors: ComplexMatrix;
  images: ComplexMatrix;

  constructor(
    order: number,
    private readonly weigh: (x: ComplexMatrix) => ComplexMatrix,
  ) {
    this.vectors = this.images = complexMatrix.zeros(order, 0);
  }

  /** The unit vector that x adds, with its image; null if it adds nothing. */
  novelty(x: ComplexMatrix): [ComplexMatrix, ComplexMatrix] | null {
    const length = (v: ComplexMatrix, image: ComplexMatrix): number =>
      Math.sqrt(Math.abs(multiply(adjoint(v), image).re[0]));
    const before = length(x, this.weigh(x));
    let rest = x;
    for (let pass = 0; pass < 3; pass++)
      rest = complexMatrix.subtract(rest, multiply(this.vectors, adjoint(multiply(adjoint(rest), this.images))));
    const image = this.weigh(rest);
    const after = length(rest, image);
    if (!(after > DEPENDENT * before) || this.vectors.cols === x.rows) return null;
    return [complexMatrix.scale(rest, complex.of(1 / after)), complexMatrix.scale(image, complex.of(1 / after))];
  }

  append([vector, image]: [ComplexMatrix, ComplexMatrix]): void {
    this.vectors = complexMatrix.fromBlocks([[this.vectors, vector]]);
    this.images = complexMatrix.fromBlocks([[this.images, image]]);
  }

  extend(X: ComplexMatrix): void {
    for (const j of indices(X.cols)) {
      const added = this.novelty(complexMatrix.column(X, j));
      if (added) this.append(added);
    }
  }
}

/** For states, or with `power` -1 for costates, in an inner product that their units do not change. */
function weighedBasis({ order, energyWeights }: Plant, power: 1 | -1): Basis {
  const weights = energyWeights.map((weight) => weight ** power);
  return new Basis(order, (x) => complexMatrix.mapParts(x, (part) => scaleSides(weights, part, null)));
}

export interface Projection {
  dimension(): number;
  /** Makes the small model match at the solver's frequency, where the large one's value is G. */
  extend(solve: Solve, G: ComplexMatrix): void;
  reduce(): { loop: DenseLoop; model?: DissipativeHamiltonianModel };
}

function divide(A: ComplexMatrix, X: Dense): ComplexMatrix {
  const factors = factorComplexLU(A);
  if (factors.reciprocalCondition() > EPSILON ** 2) return factors.solve(X);
  refuse(
    'singular',
    'The projection broke down on a singular matrix. Give other starting frequencies, or use another method.',
    'options.frequencies',
  );
}

/** (4.13) and (4.20): with W^H V = I the small model is dissipative Hamiltonian again. */
function structured(
  plant: Plant,
  perturbed: Perturbed,
  W: ComplexMatrix,
  Q: ComplexMatrix,
  B: Dense,
  C: Dense,
): ReturnType<Projection['reduce']> {
  const part = (X: ComplexMatrix, sign: number): ComplexMatrix =>
    complexMatrix.scale(complexMatrix.add(X, adjoint(X), sign), complex.of(0.5));
  const [J, R] = [plant.J, plant.R].map((matrix) => multiply(adjoint(W), applyParts(matrix, W)));
  const model = { kind: 'dissipative-hamiltonian' as const, J: part(J, -1), R: part(R, 1), Q: part(Q, 1), B, C };
  return { model, loop: denseLoopOf(hamiltonianPlant(model), perturbed) };
}

/** Algorithms 1 and 4, for J and R. V is made orthonormal in the energy, so W = QV and the small Q is I. */
export function rightProjection(plant: Plant, perturbed: Perturbed): Projection {
  const basis = new Basis(plant.order, plant.applyQ);
  return {
    dimension: () => basis.vectors.cols,
    extend(solve) {
      const once = solve(plant.B);
      basis.extend(complexMatrix.fromBlocks([[once, solve(once)]]));
    },
    reduce() {
      const W = basis.images;
      return structured(
        plant,
        perturbed,
        W,
        complexMatrix.identity(W.cols),
        multiply(adjoint(W), plant.B),
        multiply(plant.C, W),
      );
    },
  };
}

/** Algorithm 2, for Q. */
export function leftProjection(plant: Plant): Projection {
  const basis = weighedBasis(plant, -1);
  return {
    dimension: () => basis.vectors.cols,
    extend(solve) {
      const once = solve(adjoint(plant.C), true);
      basis.extend(complexMatrix.fromBlocks([[once, solve(once, true)]]));
    },
    reduce() {
      const W = basis.vectors;
      const turned = adjoint(applyFlow(plant, W, true));
      const V = adjoint(divide(multiply(turned, W), turned));
      return structured(
        plant,
        'Q',
        W,
        multiply(adjoint(V), plant.applyQ(V)),
        multiply(adjoint(V), plant.B),
        multiply(plant.C, V),
      );
    },
  };
}

/** §4.1: one solve on each side, and no structure. The wider side is trimmed along G, and columns are added in pairs. */
export function twoSidedProjection(plant: Plant, perturbed: Perturbed): Projection {
  const { input, output } = ports(plant, perturbed);
  const right = weighedBasis(plant, 1);
  const left = weighedBasis(plant, -1);
  return {
    dimension: () => right.vectors.cols,
    extend(solve, G) {
      const X = solve(G.cols > G.rows ? multiply(input, adjoint(G)) : input);
      const Y = solve(G.rows > G.cols ? multiply(adjoint(output), G) : adjoint(output), true);
      for (const j of indices(X.cols)) {
        const x = right.novelty(complexMatrix.column(X, j));
        const y = left.novelty(complexMatrix.column(Y, j));
        if (!x || !y) continue;
        right.append(x);
        left.append(y);
      }
    },
    reduce() {
      const V = right.vectors;
      const W = adjoint(left.vectors);
      const E = multiply(W, V);
      return {
        loop: createDenseLoop(
          divide(E, multiply(W, applyFlow(plant, plant.applyQ(V)))),
          divide(E, multiply(W, input)),
          multiply(output, V),
        ),
      };
    },
  };
}
