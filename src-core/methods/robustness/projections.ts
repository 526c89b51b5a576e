/**
 * Small models that match a large one, with its slope, at chosen frequencies. Aliyev, Mehrmann and
 * Mengi (2020), §4 and §5.2.
 */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { factorComplexLU } from '../../linalg/lu';
import { scaleSides } from '../../linalg/matrix';
import { EPSILON, type ComplexMatrix } from '../../linalg/types';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import { denseLoop, energyForm, triangularLoop, type DenseLoop } from './dense-loop';
import {
  applyA,
  applyJMinusR,
  dissipativePlant,
  portsOf,
  type DissipativePlant,
  type PerturbedMatrix,
  type ResolventSolver,
} from './plant';
import { applySplit, type SplitMatrix } from './split-matrix';
import { WeightedBasis } from './weighted-basis';

const { adjoint, multiply } = complexMatrix;

export interface ProjectedModel {
  loop: DenseLoop;
  /** From a projection that keeps the structure. */
  model?: DissipativeHamiltonianModel;
}

export interface Projection {
  dimension(): number;
  /** Makes the small model match at the solver's frequency, where the large one's value is G. */
  extend(solve: ResolventSolver, G: ComplexMatrix): void;
  project(): ProjectedModel;
}

/** For states, or with `power` -1 for costates, in an inner product that their units do not change. */
function unitFreeBasis({ order, energyWeights }: DissipativePlant, power: 1 | -1): WeightedBasis {
  const weights = energyWeights.map((weight) => weight ** power);
  return new WeightedBasis(order, (x) => complexMatrix.mapParts(x, (part) => scaleSides(weights, part, null)));
}

/** A⁻¹X, refusing only an A that is singular far beyond rounding. */
function solveProjected(A: ComplexMatrix, X: Dense): ComplexMatrix {
  const factors = factorComplexLU(A);
  if (factors.reciprocalCondition() > EPSILON ** 2) return factors.solve(X);
  refuse(
    'singular',
    'The projection broke down on a singular matrix. Give other starting frequencies, or use another method.',
    'options.frequencies',
  );
}

/** (X + X^H)/2, or with `sign` -1, (X - X^H)/2. */
function hermitianPart(X: ComplexMatrix, sign: 1 | -1): ComplexMatrix {
  return complexMatrix.scale(complexMatrix.add(X, adjoint(X), sign), complex.of(0.5));
}

/** (4.13) and (4.20): with W^H V = I, the small model is dissipative Hamiltonian again. */
function structuredModel(
  plant: DissipativePlant,
  perturbed: PerturbedMatrix,
  W: ComplexMatrix,
  { Q, B, C }: Record<'Q' | 'B' | 'C', ComplexMatrix>,
): ProjectedModel {
  const projected = (matrix: SplitMatrix): ComplexMatrix => multiply(adjoint(W), applySplit(matrix, W));
  const model: DissipativeHamiltonianModel = {
    kind: 'dissipative-hamiltonian',
    J: hermitianPart(projected(plant.J), -1),
    R: hermitianPart(projected(plant.R), 1),
    Q: hermitianPart(Q, 1),
    B,
    C,
  };
  return { model, loop: denseLoop(triangularLoop(energyForm(dissipativePlant(model), perturbed))) };
}

/** Algorithms 1 and 4, for J and R. V is made orthonormal in the energy, so W = QV and the small Q is I. */
function rightProjection(plant: DissipativePlant, perturbed: PerturbedMatrix): Projection {
  const basis = new WeightedBasis(plant.order, plant.applyQ);
  return {
    dimension: () => basis.vectors.cols,
    extend(solve) {
      const once = solve(plant.B);
      basis.extend(once);
      basis.extend(solve(once));
    },
    project() {
      const W = basis.images;
      return structuredModel(plant, perturbed, W, {
        Q: complexMatrix.identity(W.cols),
        B: multiply(adjoint(W), plant.B),
        C: multiply(plant.C, W),
      });
    },
  };
}

/** Algorithm 2, for Q. */
function leftProjection(plant: DissipativePlant): Projection {
  const basis = unitFreeBasis(plant, -1);
  return {
    dimension: () => basis.vectors.cols,
    extend(solve) {
      const once = solve(adjoint(plant.C), true);
      basis.extend(once);
      basis.extend(solve(once, true));
    },
    project() {
      // V^H = (W^H (J - R) W)⁻¹ W^H (J - R).
      const W = basis.vectors;
      const rows = adjoint(applyJMinusR(plant, W, true));
      const V = adjoint(solveProjected(multiply(rows, W), rows));
      return structuredModel(plant, 'Q', W, {
        Q: multiply(adjoint(V), plant.applyQ(V)),
        B: multiply(adjoint(V), plant.B),
        C: multiply(plant.C, V),
      });
    },
  };
}

/** The one-sided projection that keeps the structure, for this perturbed matrix. */
export function structuredProjection(plant: DissipativePlant, perturbed: PerturbedMatrix): Projection {
  return perturbed === 'Q' ? leftProjection(plant) : rightProjection(plant, perturbed);
}

/**
 * §4.1: one solve on each side, and no structure. The wider side is trimmed along G, and columns
 * come in pairs.
 */
export function twoSidedProjection(plant: DissipativePlant, perturbed: PerturbedMatrix): Projection {
  const { input, output } = portsOf(plant, perturbed);
  const right = unitFreeBasis(plant, 1);
  const left = unitFreeBasis(plant, -1);
  return {
    dimension: () => right.vectors.cols,
    extend(solve, G) {
      const X = solve(G.cols > G.rows ? multiply(input, adjoint(G)) : input);
      const Y = solve(G.rows > G.cols ? multiply(adjoint(output), G) : adjoint(output), true);
      for (let j = 0; j < X.cols; j++) {
        const x = right.orthonormalize(complexMatrix.column(X, j));
        const y = left.orthonormalize(complexMatrix.column(Y, j));
        if (!x || !y) continue;
        right.append(x);
        left.append(y);
      }
    },
    project() {
      const V = right.vectors;
      const adjointOfW = adjoint(left.vectors);
      const E = multiply(adjointOfW, V);
      const A = solveProjected(E, multiply(adjointOfW, applyA(plant, V)));
      const B = solveProjected(E, multiply(adjointOfW, input));
      return { loop: denseLoop(triangularLoop({ A, B, C: multiply(output, V) })) };
    },
  };
}
