import { refuse, refuseOption } from '../../../base/errors';
import { counted, formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU, solve } from '../../../linalg/lu';
import { frobeniusNorm, identity, scale, shift } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { feedback, isSingularLoop, staticGain } from '../../../methods/dynamics/interconnection/interconnect';
import { workingForm } from '../../../methods/dynamics/realization/sections';
import { groupPoles, partnersOf, POLE_TOLERANCE, poleError } from '../../../methods/placement/poles';
import { requireSize } from '../../../methods/polynomials/roots/problem';
import { findGains } from '../../../methods/synthesis/output-feedback/gains';
import { minorCount } from '../../../methods/synthesis/output-feedback/minors';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { regularForm, requireSignals, standardForm, toModel, type System } from '../../../models/system';
import { poleList } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { REFERENCES } from '../../shared/polynomials/references';
import { checkGains, relativePoleError } from './checks';
import { presentGains, type Design } from './present';

/** 2 × 5 and 3 × 3 gains fit the solver. With one input or output the equations are linear, and only rounding limits them. */
const MAX_MINORS = { quadratic: 21, linear: 41 };
/** I - K₀D is singular below this, and the gain infinite. */
const SINGULAR_LOOP = 1e-10;

const statesOf = (model: Model): StateSpaceModel => convertModel(model, ['state-space']);

/** Kept with the study's options. */
const plantOf = keptWith((_: object, model: Model): System => workingForm(model).system);

function requireSquareProblem({ A, B, C }: System, poles: readonly Complex[]): void {
  const n = A.rows;
  const m = B.cols;
  const p = C.rows;
  requireSignals(p, m);
  const sizes = `${counted(m, 'input')} and ${counted(p, 'output')} give ${counted(m * p, 'gain')} for ${counted(n, 'pole')}`;
  if (m * p < n)
    refuse('no-solution', `There are too few gains: ${sizes}. Add sensors or actuators, or reduce the model.`);
  if (m * p > n)
    refuse(
      'no-solution',
      `There are infinitely many gains: ${sizes}. Leave out sensors or actuators until the two numbers agree.`,
    );
  if (poles.length !== n)
    refuseOption('poles', `The number of poles is ${poles.length}, but the model has ${counted(n, 'state')}.`);
  groupPoles(poles);
  requireSize(
    'minors of the gain',
    minorCount(m, p),
    MAX_MINORS[Math.min(m, p) > 1 ? 'quadratic' : 'linear'],
    'Reduce the model.',
  );
}

/** A Butterworth pattern at about the plant's own pace. */
function suggestPoles(model: StateSpaceModel): Complex[] {
  const n = Math.min(model.A.rows, MAX_MINORS.linear);
  const system = n === model.A.rows ? regularForm(model) : null;
  const moduli = system ? eigenvalues(system.A).map(complex.abs) : [];
  const radius = model.dt ? 1 : maximum([0, ...moduli]) || 1;
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return indices(Math.ceil(n / 2)).flatMap((k) => {
    const s =
      2 * k + 1 === n ? complex.of(-radius) : complex.polar(radius, Math.PI / 2 + (Math.PI * (2 * k + 1)) / (2 * n));
    const { re, im } = model.dt ? complex.exp(s) : s;
    return (im === 0 ? [0] : [im, -im]).map((part) => complex.of(rounded(re), rounded(part)));
  });
}

export const analysis = defineAnalysis({
  id: 'output-feedback',
  title: 'Place poles by output feedback',
  purpose: 'Every constant gain from the outputs to the inputs that gives the wanted poles, with no observer.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options: {
    poles: poleList().meta({
      label: 'Wanted poles',
      help: 'One for each state, with complex ones in conjugate pairs.',
    }),
  },
  help: `The feedback $u = -Ky$ has inputs × outputs gains, and each pole sets one condition on them. When the two numbers agree there are finitely many solutions: in general 2 for a 2 × 2 gain, 5 for 2 × 3 and 14 for 2 × 4. Some or all may be complex, so a real gain need not exist. If none does, move the poles.

The conditions are linear in the minors of $K$. With one input or one output that settles them. Otherwise the quadratic relations among the minors are solved by the eigenvalue method of Bender and Telen, which needs no starting guess. The real gains are listed from the smallest, each with its closed loop and the **pole error** recomputed from it.`,
  references: [
    REFERENCES.benderTelen,
    'R. Brockett and C. Byrnes, "Multivariable Nyquist criteria, root loci, and pole placement: a geometric viewpoint", 1981.',
  ],
  suggest: (model) => ({ poles: suggestPoles(statesOf(model)) }),
  run(model, options, context) {
    const { poles } = options;
    const system = plantOf(options, model);
    requireSquareProblem(system, poles);
    const found = findGains(system, poles, context);
    const gains = found.real.flatMap((K0) => {
      const through = multiply(K0, system.D);
      return isSingularLoop(through, SINGULAR_LOOP) ? [] : [solve(shift(scale(through, -1), 1), K0)];
    });
    gains.sort((a, b) => frobeniusNorm(a) - frobeniusNorm(b));
    const complexGains = found.nonReal.flatMap((K0) => {
      const loop = factorComplexLU(complexMatrix.subtract(identity(K0.rows), complexMatrix.multiply(K0, system.D)));
      return loop.singular ? [] : [loop.solve(K0)];
    });
    const complexCount = gains.length + complexGains.length;

    const closedBy = (plant: System, K: Matrix): System => feedback(plant, staticGain(scale(K, -1)));
    const designs = gains.map((K): Design => {
      const got = eigenvalues(closedBy(system, K).A);
      return { K, poles: got, poleError: poleError(partnersOf(poles, got), poles) };
    });
    const misses = designs.map((design) => relativePoleError(design.poles, poles, system));
    const worst = Math.max(0, ...misses);
    const warnings = [...found.warnings];
    if (gains.length === 0) warnings.push('No real gain places these poles. Try other poles, or other sensors.');
    if (worst > POLE_TOLERANCE)
      warnings.push(
        `Gain ${misses.indexOf(worst) + 1} misses a pole by ${formatNumber(worst, 2)} of its size: the poles are repeated, or very sensitive to that gain.`,
      );
    const states = statesOf(model);
    const standard = standardForm(states);
    return {
      fields: {
        method: 'bender-telen',
        stages:
          Math.min(system.B.cols, system.C.rows) > 1
            ? ['linear-conditions', 'bender-telen', 'newton']
            : ['linear-conditions', 'newton'],
        gains,
        poleErrors: designs.map((design) => design.poleError),
        complexGains,
        complexCount,
        unlistedCount: found.solutionCount - complexCount,
      },
      warnings,
      derivedModels: gains.map((K, k) => ({
        name: `Closed loop with gain ${k + 1}`,
        model: { ...toModel(closedBy(standard, K), states), coordinateNames: states.coordinateNames },
      })),
      details: { designs, system },
    };
  },
  check: (fields, { model, options }) => checkGains(fields, plantOf(options, model), options.poles),
  present: ({ fields, details }, { model, options }) =>
    presentGains(details.designs, fields.complexCount, eigenvalues(details.system.A), options.poles, statesOf(model)),
});
