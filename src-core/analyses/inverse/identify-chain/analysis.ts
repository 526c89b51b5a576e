import * as z from 'zod';
import { Refusal, refuse, refuseOption } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import { LARGE_ORDER } from '../../../limits';
import { applyToVector, isSymmetric } from '../../../linalg/operations';
import { diagonalMatrix, forEachEntry, toDense } from '../../../linalg/sparse/matrix';
import { sizeText, type RealMatrix } from '../../../linalg/types';
import { norm } from '../../../linalg/vector';
import { parseModel } from '../../../models/model';
import { methodChoice, realMatrix } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Check, type OptionsOf } from '../../analysis';
import { conditionWarnings } from '../warnings';
import {
  chainEquations,
  DAMPING,
  elementsOf,
  LINK,
  matrixOfChain,
  modesOf,
  negativity,
  residualOf,
  slotCount,
  SLOTS,
  STIFFNESS,
  type Equations,
  type Modes,
} from './equations';
import { exactChain } from './exact';
import { leastResidual } from './least-residual';
import { presentChain, type ChainFields, type ChainResult } from './present';
import { smoothingNewton } from './smoothing-newton';

/** An element counts as negative below this share of its matrix's largest entry. */
const NEGATIVE = 1e-8;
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
type Fit = { y: Float64Array; prior?: Float64Array; own: Partial<ChainFields>; check: Check; warnings: string[] };

function priorSlots(prior: Options['prior'], n: number): Float64Array {
  if (!prior) refuseOption('prior', 'smoothing-newton needs a prior: the C and K of the chain as designed.');
  const y = new Float64Array(slotCount(n));
  (['C', 'K'] as const).forEach((name, part) => {
    const [A, field] = [prior[name], `prior.${name}`];
    if (A.rows !== n || A.cols !== n)
      refuseOption(field, `${field} has the size ${sizeText(A)}, but there are ${n} masses.`);
    if (!isSymmetric(A)) refuseOption(field, `${field} is not symmetric.`);
    forEachEntry(A, (i, j, value) => {
      if (i === j) y[SLOTS * i + part] = value;
      else if (j === i + 1) y[SLOTS * i + LINK + part] = -value;
      else if (j > i && value !== 0)
        refuseOption(field, `${field} is not tridiagonal: see row ${i + 1}, column ${j + 1}.`);
    });
  });
  return y;
}

function fitExactly(modes: Modes, { tolerance }: Options): Fit {
  const { y, unique, condition, misfit } = exactChain(modes, tolerance);
  return {
    y,
    own: { unique, condition },
    check: checkAtMost('Misfit', misfit, tolerance, 'The residual of the modal equations, over the inertia forces.'),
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
  const residual = norm(residualOf(equations, y));
  return {
    y,
    prior,
    own: { residualBound: bound, distance, iterations: history.length - 1, history },
    check: checkAtMost(
      'Residual',
      residual,
      bound * (1 + 1e-6),
      'The residual of the modal equations, against its bound.',
    ),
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
    const { y, prior, own, check, warnings } =
      method === 'exact' ? fitExactly(modes, settings) : fitNearPrior(modes, equations, settings);
    const [C, K] = [DAMPING, STIFFNESS].map((part): RealMatrix => {
      const A = matrixOfChain(y, part);
      return A.rows > LARGE_ORDER ? A : toDense(A);
    });
    const [damping, stiffness] = [elementsOf(y, DAMPING), elementsOf(y, STIFFNESS)];
    const sign = checkAtMost(
      'Negative elements',
      negativity(y),
      NEGATIVE,
      "The most negative element, over its matrix's largest entry.",
    );
    const physical = sign.verdict === 'pass';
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
      checks: [check, sign],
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
  present: (result, { model }) => presentChain(result, model),
});
