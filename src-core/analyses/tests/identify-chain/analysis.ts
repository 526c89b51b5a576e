import { Refusal } from '../../../base/errors';
import { LARGE_ORDER } from '../../../base/limits';
import { diagonalMatrix, toDense } from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import { norm } from '../../../linalg/vector';
import {
  chainModesOf,
  equationsOf,
  residualOf,
  type ChainModes,
} from '../../../methods/identification/chain/equations';
import { exactChain, leastMisfitChain } from '../../../methods/identification/chain/exact';
import { nearestChain } from '../../../methods/identification/chain/nearest';
import {
  chainOf,
  DAMPING,
  isPhysical,
  matrixOfChain,
  STIFFNESS,
  type ChainPart,
} from '../../../methods/identification/chain/slots';
import { parseModel } from '../../../models/model';
import { defineAnalysis } from '../../analysis';
import { conditionWarnings } from '../../shared/conditioning';
import { checkChain } from './checks';
import { chainOptions, DEFAULT_TOLERANCE, type ChainOptions } from './options';
import { presentChain, type ChainResult } from './present';
import { results, type ChainFields } from './results';

/** A chain in slots, and the fields that only its method gives. */
interface Identified {
  y: Float64Array;
  prior?: Float64Array;
  methodFields: Partial<ChainFields>;
  warnings: string[];
}

function identifyExactly(modes: ChainModes, { tolerance }: ChainOptions): Identified {
  const { y, unique, condition } = exactChain(modes, tolerance);
  const notUnique =
    'The chain is not unique: these modes leave some elements undetermined, as at a node that they share.';
  return {
    y,
    methodFields: { unique, condition },
    warnings: unique ? conditionWarnings(condition) : [notUnique],
  };
}

function identifyNearPrior(modes: ChainModes, options: ChainOptions): Identified {
  const { y, prior, residualBound, distance, history } = nearestChain(modes, options);
  return {
    y,
    prior,
    methodFields: { residualBound, distance, iterations: history.length - 1, history },
    warnings: [],
  };
}

function publishedMatrix(y: Float64Array, part: ChainPart): RealMatrix {
  const A = matrixOfChain(y, part);
  return A.rows > LARGE_ORDER ? A : toDense(A);
}

export const analysis = defineAnalysis({
  id: 'identify-chain',
  title: 'Identify a chain',
  purpose: 'Find the springs and dampers of a chain of masses from a few measured modes.',
  question: 'tests',
  kinds: ['modal-data'],
  keywords: [
    'inverse quadratic eigenvalue problem',
    'mass-spring-damper',
    'shear building',
    'tridiagonal',
    'parameter identification',
  ],
  options: chainOptions,
  results,
  help: String.raw`Each mass is joined to its neighbours and to the ground, so $C$ and $K$ are tridiagonal and $MX\Lambda^2 + CX\Lambda + KX = 0$ is linear in them. Give the masses with the modes, and the rows of the shapes in the chain's order.

- **exact** solves these equations. It needs four eigenpairs (two complex modes) with almost no noise, and reports a negative element as it is.
- **smoothing-newton** is for measurements. It finds the chain nearest your prior that has no negative element and a residual within the noise. A prior that fits already is the answer, so state the noise honestly.`,
  references: [
    'Z.-J. Bai, "Symmetric tridiagonal inverse quadratic eigenvalue problems with partial eigendata", 2007.',
  ],
  suggest(model) {
    try {
      const { misfit } = leastMisfitChain(chainModesOf(model));
      return misfit > DEFAULT_TOLERANCE ? { tolerance: Number((2 * misfit).toPrecision(1)) } : {};
    } catch (error) {
      if (error instanceof Refusal) return {};
      throw error;
    }
  },
  run(model, options): ChainResult {
    const modes = chainModesOf(model);
    const automatic = options.prior ? 'smoothing-newton' : 'exact';
    const method = options.method === 'auto' ? automatic : options.method;
    const identify = method === 'exact' ? identifyExactly : identifyNearPrior;
    const { y, prior, methodFields, warnings } = identify(modes, options);

    const physical = isPhysical(y);
    if (!physical) {
      warnings.push('The chain is not physical: a spring or damper is negative. Check the masses, or give a prior.');
    }
    const { dampers, springs } = chainOf(y);
    const M = diagonalMatrix(modes.masses);
    const C = publishedMatrix(y, DAMPING);
    const K = publishedMatrix(y, STIFFNESS);
    const { coordinateNames, coordinateUnits, geometry } = model;
    const chain = parseModel({
      kind: 'second-order',
      M,
      C,
      K,
      coordinateNames,
      coordinateUnits,
      geometry,
    });
    return {
      fields: {
        method,
        C,
        K,
        dampers: dampers.links,
        springs: springs.links,
        groundDampers: dampers.grounds,
        groundSprings: springs.grounds,
        residual: norm(residualOf(equationsOf(modes), y)),
        physical,
        ...methodFields,
      },
      warnings,
      derivedModels: [{ name: 'Identified chain', model: chain }],
      details: { y, prior },
    };
  },
  check: (fields, { model, options }) => checkChain(fields, chainModesOf(model), options),
  present: (result, { model }) => presentChain(result, model),
});
