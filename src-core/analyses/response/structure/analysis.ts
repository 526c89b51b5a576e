import * as z from 'zod';
import { formatNumber } from '../../../figures/format';
import { eigenvalues } from '../../../linalg/eigen';
import { oneNorm, transpose } from '../../../linalg/matrix';
import { EPSILON, type Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { balanceSystem, standardForm, toModel } from '../../../models/system';
import { minimalRealization, RANK_TOLERANCE, reachability, unreachedPoles } from '../../../numerics/minimal';
import { instability, isStable, snapIntegrators } from '../../../numerics/poles';
import type { Staircase } from '../../../numerics/staircase';
import { invariantZeros, leadingGain } from '../../../numerics/zeros';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { disagreement, testPoints, transferOf } from '../../shared/agreement';
import { presentStructure } from './present';

export interface StructureFields {
  tolerance: number;
  minimal: StateSpaceModel;
  poles: Complex[];
  zeros: Complex[];
  normalRank: number;
  gain?: number;
  controllableOrder?: number;
  observableOrder?: number;
  controllabilityIndices?: number[];
  observabilityIndices?: number[];
  uncontrollablePoles?: Complex[];
  unobservablePoles?: Complex[];
  stabilizable?: boolean;
  detectable?: boolean;
  invariantZeros?: Complex[];
}

/** The k-th index is the number of blocks with at least k rows. */
const indicesOf = ({ blockSizes }: Staircase): number[] =>
  indices(blockSizes[0] ?? 0).map((k) => blockSizes.filter((size) => size > k).length);

/** A singular value within this factor of the threshold could have gone either way. */
const CLOSE_CALL = 100;

export const analysis = defineAnalysis({
  id: 'structure',
  title: 'Structure',
  purpose: 'Poles and zeros, controllability, observability and a minimal model.',
  question: 'behaviour',
  kinds: ['state-space', 'transfer-function'],
  options: {
    tolerance: z.number().positive().max(0.1).default(RANK_TOLERANCE).meta({
      label: 'Rank tolerance',
      help: 'A coupling below this share of |A| counts as none. Raise it to drop modes that are only nearly hidden.',
    }),
  },
  help: `Orthogonal staircase reductions find which states the inputs reach and the outputs see. What is both reached and seen is the **minimal model**, which has the same response. A model is **stabilizable** if every mode that the inputs miss is stable, and **detectable** if every mode that the outputs miss is.

These are decisions on rank, so they depend on the tolerance; a warning says when one was close. To drop states that are merely weak, use **Reduce**.

**Transmission zeros** belong to the minimal model. **Invariant zeros** belong to the model as given, and include some hidden modes. Both come from the system matrix, never from polynomial coefficients.`,
  references: [
    'P. Van Dooren, "The generalized eigenstructure problem in linear system theory", 1981.',
    'A. Emami-Naeini and P. Van Dooren, "Computation of zeros of linear multivariable systems", 1982.',
  ],
  run(model, { tolerance }): Result<StructureFields, number> {
    const system = balanceSystem(standardForm(model));
    const { A, B, C, D, dt } = system;
    const minimal = minimalRealization(system, tolerance);
    const poles = snapIntegrators(eigenvalues(minimal.A), dt);
    const zerosOf = (part: typeof minimal): ReturnType<typeof invariantZeros> =>
      invariantZeros(part, Math.min(tolerance, RANK_TOLERANCE));
    const { zeros, normalRank } = zerosOf(minimal);
    const gain = D.data.length === 1 ? (normalRank === 0 ? 0 : leadingGain(minimal, zeros, poles)) : undefined;
    const fields: StructureFields = { tolerance, minimal: toModel(minimal, model), poles, zeros, normalRank, gain };
    const [reach, sight] = [reachability(A, B, tolerance), reachability(transpose(A), transpose(C), tolerance)];
    const size = oneNorm(A) || 1;
    if (model.kind !== 'transfer-function') {
      const [uncontrollablePoles, unobservablePoles] = [unreachedPoles(reach), unreachedPoles(sight)];
      const decays = (hidden: Complex[]): boolean =>
        hidden.every((pole) => instability(pole, dt) < -20 * EPSILON * size) && isStable(A, hidden, dt);
      Object.assign(fields, {
        controllableOrder: reach.order,
        observableOrder: sight.order,
        controllabilityIndices: indicesOf(reach),
        observabilityIndices: indicesOf(sight),
        uncontrollablePoles,
        unobservablePoles,
        stabilizable: decays(uncontrollablePoles),
        detectable: decays(unobservablePoles),
        invariantZeros: zerosOf(system).zeros,
      });
    }
    const couplings = [reach, sight].flatMap(({ leastKept, largestDropped }) => [
      leastKept / size,
      largestDropped / size,
    ]);
    const close = couplings.find((coupling) => coupling > tolerance / CLOSE_CALL && coupling < tolerance * CLOSE_CALL);
    const gap = disagreement(testPoints(eigenvalues(A), dt), transferOf(fields.minimal), transferOf(toModel(system)));
    const meaning = "The minimal model's response differs from the model's by this share, at four test points.";
    return {
      fields,
      checks: [
        checkAtMost(
          'Same response',
          gap,
          Math.max(1e-7, 1e3 * tolerance),
          meaning,
          'Lower the tolerance, or rescale the model.',
        ),
      ],
      warnings:
        close === undefined
          ? []
          : [
              `A rank decision was close: a coupling of ${formatNumber(close, 2)} against the tolerance ${formatNumber(tolerance)}. Another tolerance may give another order.`,
            ],
      derivedModels: [{ name: 'Minimal model', model: fields.minimal }],
      details: A.rows,
    };
  },
  present: ({ fields, details }) => presentStructure(fields, details!),
});
