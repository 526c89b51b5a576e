import { refuseOption } from '../../../base/errors';
import { toDense } from '../../../linalg/sparse/matrix';
import { isSparse } from '../../../linalg/types';
import { indices, maxAbs, minimum } from '../../../linalg/vector';
import { measuredDamping, testSignals } from '../../../methods/identification/updating/as-tested';
import { fitWithinBounds, type BoundedFit } from '../../../methods/identification/updating/bounded-fit';
import { rankOf, unlikenessOf } from '../../../methods/identification/updating/evidence';
import { createSolver, SMALL, stiffnessAt } from '../../../methods/identification/updating/frequencies';
import { usableNames, withChanges } from '../../../methods/identification/updating/named';
import { problemOf, type UpdateProblem } from '../../../methods/identification/updating/problem';
import {
  bestOfStarts,
  misfitOf,
  ROUNDING,
  SCOUTING_STEPS,
  type Search,
} from '../../../methods/identification/updating/restarts';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis } from '../../analysis';
import { fitWarnings } from '../../shared/identification/warnings';
import { checkUpdate } from './checks';
import { updateOptions } from './options';
import { proposeSprings } from './parameters';
import { changesInWords, presentSensitivities, presentUpdate, type UpdateResult } from './present';

/** Empirical: enough for chains with up to five changed springs. A start on a large model takes about a second. */
const STARTS_IF_SMALL = 25;
const STARTS_IF_MEDIUM = 9;
const STARTS_IF_LARGE = 4;
const MEDIUM = 1000;
/** Shapes decide between two fits if one's unlikeness is this many times the other's, and more than noise would give. */
const DECISIVE_UNLIKENESS = 4;
const NOISY_UNLIKENESS = 1e-3;

function defaultStarts({ model, measured, parts }: UpdateProblem, first: BoundedFit): number {
  const n = model.M.rows;
  if (n <= SMALL) return STARTS_IF_SMALL;
  if (n <= MEDIUM) return STARTS_IF_MEDIUM;
  // An exact fit cannot be bettered. It is one of a family if frequencies are lacking, and alone if some are to spare.
  return misfitOf(first) < ROUNDING && measured.length !== parts.length ? 1 : STARTS_IF_LARGE;
}

function negativeSprings({ named }: UpdateProblem, parameters: Float64Array): number[] {
  return indices(named.length).filter((j) => named[j].isRelative && parameters[j] <= -1);
}

function searchOf(problem: UpdateProblem, maxIterations: number): Search {
  const { correlation } = problem;
  return {
    ...problem,
    maxIterations,
    solve: createSolver(problem, minimum(problem.measured) ** 2),
    isPhysical: (parameters) => negativeSprings(problem, parameters).length === 0,
    doShapesPrefer: (fit, other) =>
      !!correlation &&
      unlikenessOf(correlation, other.shapes) >
        DECISIVE_UNLIKENESS * unlikenessOf(correlation, fit.shapes) + NOISY_UNLIKENESS,
  };
}

function rivalWarning({ named, measured }: UpdateProblem, { parameters, frequencies }: BoundedFit): string {
  const error = maxAbs(frequencies.map((omega, i) => omega / measured[i] - 1));
  return (
    `Another fit is about as good, with frequency errors of up to ${(100 * error).toFixed(2)} %. ` +
    `${changesInWords(named, parameters)} To tell the two apart, give more modes, fewer parameters, or bounds.`
  );
}

export const analysis = defineAnalysis({
  id: 'update-model',
  title: 'Update from a test',
  purpose: 'Change chosen stiffnesses until the natural frequencies match measured ones.',
  question: 'tests',
  kinds: ['second-order', 'network', 'beam', 'ring', 'parametric-second-order'],
  options: updateOptions,
  help: String.raw`Minimises $\tfrac12 \sum_i (\omega_i / \omega_i^* - 1)^2$ over $K(p) = K + \sum_j p_j K_j$ by damped Gauss-Newton, within bounds, from several starts. Large models stay sparse.

- **What was measured.** Choose measured modes, which are paired as in a correlation, or type frequencies.
- **What may change.** Springs between coordinates, for which $p = -0.15$ means 15 % softer; they are proposed if $K$ consists of a few. A built model offers its named parameters, where they enter $K$ linearly. For parts of a finite element model give their stiffness matrices.
- **What you get.** The updated model, with the test's damping and sensors. Choose measured responses to see it laid over them.

Frequencies alone can be matched by more than one structure, and a rank below the number of parameters means by many. The fit from your start is kept unless another has under half its objective, and a warning names a different fit that is about as good. The shapes are not fitted, but they help to tell such fits apart.`,
  references: [
    'M. I. Friswell and J. E. Mottershead, "Finite element model updating in structural dynamics", 1995.',
    'A. Bloor Riley, M. Webb and M. L. Baker, "A Riemannian gradient descent method for the least squares inverse eigenvalue problem", 2025.',
  ],
  suggest(model) {
    const named = usableNames(model);
    return named.length > 0 ? { named } : { springs: proposeSprings(convertModel(model, ['second-order'])) };
  },
  run(given, options, context): UpdateResult {
    const problem = problemOf(options, given);
    const { model, named, parts, lower, upper, start, scales, measured, modes, correlation } = problem;
    const names = options.named ?? [];
    const search = searchOf(problem, options.maxIterations);
    const initial =
      search.solve(start) ??
      refuseOption(
        'modes',
        'At the start a chosen mode is a rigid-body mode, or K is not positive semidefinite. In modes, count past the rigid-body modes.',
      );
    const first = fitWithinBounds(search, { ...initial, parameters: start }, options.maxIterations, ({ history }) => {
      context.progress(history.length / (history.length + 5) / 2, `Step ${history.length}`);
      return false;
    });
    // Whoever allows only a few steps wants to see where they lead.
    const isWorthRepeating = problem.isMeasured && (first.converged || options.maxIterations >= SCOUTING_STEPS);
    const starts = isWorthRepeating ? (options.starts ?? defaultStarts(problem, first)) : 1;
    const { fit, rival } = bestOfStarts(search, first, starts - 1, context.random, (k) =>
      context.progress((1 + k / starts) / 2, `Start ${k + 2} of ${starts}`),
    );
    const { parameters, frequencies, shapes, sensitivity, history, converged } = fit;
    const rank = rankOf(sensitivity, measured, scales);
    const atBound = indices(parts.length).filter((j) => parameters[j] === lower[j] || parameters[j] === upper[j]);
    const listed = (places: number[]): string => places.map((j) => named[j].name).join(', ');
    const negative = negativeSprings(problem, parameters);
    const warnings = [...problem.warnings, ...fitWarnings(converged, rank, parts.length)];
    if (rival && rank === parts.length) warnings.push(rivalWarning(problem, rival));
    if (atBound.length > 0) warnings.push(`At a bound, which therefore decides the answer: ${listed(atBound)}.`);
    if (negative.length > 0) warnings.push(`No longer positive: ${listed(negative)}. Give lower bounds above -1.`);

    const asTested = (p: Float64Array): SecondOrderModel => {
      const K = stiffnessAt(model.K, parts, p);
      const changed = { ...model, K: isSparse(model.K) ? K : toDense(K) };
      if (!correlation) return changed;
      const C = options.damping === 'measured' ? measuredDamping(changed, correlation) : model.C;
      return parseModel({ ...changed, C, ...testSignals(model, correlation, options.responses) }) as SecondOrderModel;
    };
    const updated = asTested(parameters);
    const rebuilt =
      names.length === named.length && negative.length === 0
        ? [{ name: 'Updated parameters', model: withChanges(given, names, parameters) }]
        : [];
    return {
      fields: {
        parameters,
        parameterNames: named.map(({ name }) => name),
        K: updated.K,
        modes,
        measuredFrequencies: measured,
        frequencies,
        shapes,
        initialFrequencies: initial.frequencies,
        objective: history.at(-1)!,
        sensitivity,
        rank,
        atBound,
        starts,
        iterations: history.length - 1,
        history,
        converged,
      },
      warnings,
      derivedModels: [{ name: 'Updated', model: updated }, ...rebuilt],
      details: { named, lower, upper, updated, before: () => asTested(start) },
    };
  },
  check: (fields, { model, options }) => checkUpdate(fields, problemOf(options, model)),
  present: (result, { model, options, context }) =>
    problemOf(options, model).isMeasured
      ? presentUpdate(result, options.responses, context)
      : presentSensitivities(result),
});
