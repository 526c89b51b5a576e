import * as z from 'zod';
import { Refusal, refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { LARGE_ORDER } from '../../../base/limits';
import { applyToVector } from '../../../linalg/operations';
import { diagonalMatrix, toDense } from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import { norm } from '../../../linalg/vector';
import {
  chainEquations,
  DAMPING,
  elementsOf,
  matrixOfChain,
  modesOf,
  NEGATIVE,
  negativity,
  residualOf,
  STIFFNESS,
  type Equations,
  type Modes,
} from '../../../methods/identification/chain/equations';
import { exactChain } from '../../../methods/identification/chain/exact';
import { leastResidual } from '../../../methods/identification/chain/least-residual';
import { priorSlots } from '../../../methods/identification/chain/prior';
import { smoothingNewton } from '../../../methods/identification/chain/smoothing-newton';
import { parseModel } from '../../../models/model';
import { methodChoice, realMatrix } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf } from '../../analysis';
import { conditionWarnings } from '../../shared/identification/warnings';
import { checkChain } from './checks';
import { presentChain, type ChainFields, type ChainResult } from './present';

const WITH_PRIOR = { when: { method: ['auto', 'smoothing-newton'] } };

const options = {
  method: methodChoice('Smoothing Newton if there is a prior, otherwise exact.', {
    exact: 'For modes without noise; needs four eigenpairs.',
    'smoothing-newton': 'For noisy modes: the physical chain nearest the prior that fits them.',
  }),
  prior: z
    .strictObject({
      C: realMatrix().meta({ label: 'Prior C', help: 'Symmetric and tridiagonal.' }),
      K: realMatrix().meta({ label: 'Prior K', help: 'Symmetric and tridiagonal.' }),
    })
    .optional()
    .meta({ label: 'Prior', help: 'The chain as designed. Noisy modes need one.', ...WITH_PRIOR }),
  noise: z
    .number()
    .positive()
    .default(0.08)
    .meta({
      label: 'Noise',
      help: 'The residual allowed, as a share of the inertia, damping and spring forces.',
      ...WITH_PRIOR,
    }),
  residualBound: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Residual bound', help: 'Replaces the bound from the noise.', advanced: true, ...WITH_PRIOR }),
  dampingWeight: z
    .number()
    .positive()
    .default(1)
    .meta({
      label: 'Damping weight',
      help: 'The cost of a change in C, against 1 for K.',
      advanced: true,
      ...WITH_PRIOR,
    }),
  tolerance: z
    .number()
    .positive()
    .default(1e-8)
    .meta({
      label: 'Tolerance',
      help: 'Without a prior: the largest relative misfit.',
      when: { method: ['auto', 'exact'] },
    }),
};

type Options = OptionsOf<typeof options>;
type Fit = { y: Float64Array; prior?: Float64Array; own: Partial<ChainFields>; warnings: string[] };

function fitExactly(modes: Modes, { tolerance }: Options): Fit {
  const { y, unique, condition } = exactChain(modes, tolerance);
  return {
    y,
    own: { unique, condition },
    warnings: unique
      ? conditionWarnings(condition)
      : ['The chain is not unique: these modes leave some elements undetermined, as at a node that they share.'],
  };
}

function fitNearPrior(modes: Modes, equations: Equations, settings: Options): Fit {
  const prior = priorSlots(settings.prior, modes.masses.length);
  const force = (part: number): number =>
    norm(
      applyToVector(
        equations.A,
        prior.map((value, slot) => (slot % 2 === part ? value : 0)),
      ),
    );
  const forces = norm(equations.g) + force(DAMPING) + force(STIFFNESS);
  const bound = settings.residualBound ?? settings.noise * forces;
  const fits = negativity(prior) <= NEGATIVE && norm(residualOf(equations, prior)) <= bound;
  const found = fits ? { y: prior, history: [0] } : smoothingNewton(equations, prior, bound, settings.dampingWeight);
  if (!found) {
    const least = leastResidual(modes);
    const facts = `${formatNumber(bound)}. The least residual is ${formatNumber(least)}: allow more noise than ${formatNumber(least / forces, 3)}.`;
    const field = settings.residualBound ? 'options.residualBound' : 'options.noise';
    if (least > bound) refuse('no-solution', `No physical chain meets the residual bound ${facts}`, field);
    refuse('not-converged', `The iteration did not converge at the residual bound ${facts}`, field);
  }
  const { y, history } = found;
  const distance = norm(
    y.map((value, slot) => (value - prior[slot]) * (slot % 2 === DAMPING ? settings.dampingWeight : 1)),
  );
  return {
    y,
    prior,
    own: { residualBound: bound, distance, iterations: history.length - 1, history },
    warnings: [],
  };
}

export const analysis = defineAnalysis({
  id: 'identify-chain',
  title: 'Identify a chain',
  purpose: 'Find the springs and dampers of a chain of masses from a few measured modes.',
  question: 'tests',
  kinds: ['modal-data'],
  options,
  help: String.raw`Each mass is joined to its neighbours and to the ground, so $C$ and $K$ are tridiagonal and $MX\Lambda^2 + CX\Lambda + KX = 0$ is linear in them. Give the masses with the modes, and the rows of the shapes in the chain's order.

- **exact** solves these equations. It needs four eigenpairs (two complex modes) with almost no noise, and reports a negative element as it is.
- **smoothing-newton** is for measurements. It finds the chain nearest your prior that has no negative element and a residual within the noise. A prior that fits already is the answer, so state the noise honestly.`,
  references: [
    'Z.-J. Bai, "Symmetric tridiagonal inverse quadratic eigenvalue problems with partial eigendata", 2007.',
  ],
  suggest(model) {
    try {
      const { misfit } = exactChain(modesOf(model), Infinity);
      return misfit > 1e-8 ? { tolerance: Number((2 * misfit).toPrecision(1)) } : {};
    } catch (error) {
      if (error instanceof Refusal) return {};
      throw error;
    }
  },
  run(model, settings): ChainResult {
    const modes = modesOf(model);
    const equations = chainEquations(modes);
    const method = settings.method === 'auto' ? (settings.prior ? 'smoothing-newton' : 'exact') : settings.method;
    const { y, prior, own, warnings } =
      method === 'exact' ? fitExactly(modes, settings) : fitNearPrior(modes, equations, settings);
    const [C, K] = [DAMPING, STIFFNESS].map((part): RealMatrix => {
      const A = matrixOfChain(y, part);
      return A.rows > LARGE_ORDER ? A : toDense(A);
    });
    const damping = elementsOf(y, DAMPING);
    const stiffness = elementsOf(y, STIFFNESS);
    const physical = negativity(y) <= NEGATIVE;
    if (!physical)
      warnings.push('The chain is not physical: a spring or damper is negative. Check the masses, or give a prior.');
    const { coordinateNames, coordinateUnits, geometry } = model;
    return {
      fields: {
        method,
        C,
        K,
        dampers: damping.links,
        springs: stiffness.links,
        groundDampers: damping.grounds,
        groundSprings: stiffness.grounds,
        residual: norm(residualOf(equations, y)),
        physical,
        ...own,
      },
      warnings,
      derivedModels: [
        {
          name: 'Identified chain',
          model: parseModel({
            kind: 'second-order',
            M: diagonalMatrix(modes.masses),
            C,
            K,
            coordinateNames,
            coordinateUnits,
            geometry,
          }),
        },
      ],
      details: { modes, y, prior },
    };
  },
  check: (fields, { model, options: settings }) => checkChain(fields, modesOf(model), settings),
  present: (result, { model }) => presentChain(result, model),
});
