import { refuseModel, refuseOption } from '../../../errors';
import { diagonalOf } from '../../../linalg/operations';
import { sparseCholesky } from '../../../linalg/sparse/factor';
import { forEachEntry, toDense } from '../../../linalg/sparse/matrix';
import { isSparse } from '../../../linalg/types';
import { indices, maxAbs, minimum } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis } from '../../analysis';
import { requireSymmetricStructure } from '../structure';
import { fitWarnings } from '../warnings';
import { measuredDamping, testSignals } from './as-tested';
import { fitWithinBounds } from './bounded-fit';
import { evidence, rankOf } from './evidence';
import { createSolver, stiffnessAt } from './frequencies';
import { measurementsOf } from './measurements';
import { namedParameters, usableNames, withChanges } from './named';
import { boundsOf, updateOptions } from './options';
import { parametersOf, proposeSprings, type Parameter } from './parameters';
import { presentUpdate, type UpdateResult } from './present';

/** The size of a parameter at which it changes some entry of K by as much as K's diagonal holds there. */
function scaleOf({ matrix, isRelative }: Parameter, diagonal: Float64Array): number {
  if (isRelative) return 1;
  let most = 0;
  forEachEntry(matrix, (i, j, value) => {
    const size = Math.sqrt(Math.abs(diagonal[i] * diagonal[j])) || maxAbs(diagonal) || 1;
    most = Math.max(most, Math.abs(value) / size);
  });
  return 1 / (most || 1);
}

export const analysis = defineAnalysis({
  id: 'update-model',
  title: 'Update from a test',
  purpose: 'Change chosen stiffnesses until the natural frequencies match measured ones.',
  question: 'tests',
  kinds: ['second-order', 'network', 'beam', 'ring', 'parametric-second-order'],
  options: updateOptions,
  help: String.raw`Minimises $\tfrac12 \sum_i (\omega_i / \omega_i^* - 1)^2$ over $K(p) = K + \sum_j p_j K_j$ by damped Gauss-Newton, within bounds. Large models stay sparse.

- **What was measured.** Choose measured modes, which are paired as in a correlation, or type frequencies.
- **What may change.** Springs between coordinates, for which $p = -0.15$ means 15 % softer; they are proposed if $K$ consists of a few. A built model offers its named parameters, where they enter $K$ linearly. For parts of a finite element model give their stiffness matrices.
- **What you get.** The updated model, with the test's damping and sensors. Choose measured responses to see it laid over them.

Frequencies alone can be matched by more than one structure, and a rank below the number of parameters means by many. The shapes are not fitted, so their MAC is an independent check.`,
  references: [
    'M. I. Friswell and J. E. Mottershead, "Finite element model updating in structural dynamics", 1995.',
    'A. Bloor Riley, M. Webb and M. L. Baker, "A Riemannian gradient descent method for the least squares inverse eigenvalue problem", 2025.',
  ],
  suggest(model) {
    const named = usableNames(model);
    return named.length > 0 ? { named } : { springs: proposeSprings(convertModel(model, ['second-order'])) };
  },
  run(given, options, context): UpdateResult {
    const model = convertModel(given, ['second-order']);
    const names = options.named ?? [];
    requireSymmetricStructure(model);
    (sparseCholesky(model.M) ?? refuseModel('M', 'M is not positive definite: every coordinate needs mass.')).release();
    const named = parametersOf(model, options, namedParameters(given, names));
    const parts = named.map(({ matrix }) => matrix);
    const { lower, upper, start } = boundsOf(options, parts.length);
    const { measured, modes, correlation, warnings } = measurementsOf(model, options, parts.length);
    const solve = createSolver(model, parts, modes, minimum(measured) ** 2);
    const initial =
      solve(start) ??
      refuseOption(
        'modes',
        'At the start a chosen mode is a rigid-body mode, or K is not positive semidefinite. In modes, count past the rigid-body modes.',
      );
    const diagonal = diagonalOf(model.K);
    const scales = Float64Array.from(named, (parameter) => scaleOf(parameter, diagonal));
    const fit = fitWithinBounds(
      { solve, measured, lower, upper, scales },
      { ...initial, parameters: start },
      options.maxIterations,
      (step) => context.progress(step / (step + 5), `Step ${step}`),
    );
    const { parameters, frequencies, sensitivity, history, converged } = fit;
    const rank = rankOf(sensitivity, measured, scales);
    const atBound = indices(parts.length).filter((j) => parameters[j] === lower[j] || parameters[j] === upper[j]);
    const listed = (places: number[]): string => places.map((j) => named[j].name).join(', ');
    const negative = indices(parts.length).filter((j) => named[j].isRelative && parameters[j] <= -1);
    warnings.push(...fitWarnings(converged, rank, parts.length));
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
        initialFrequencies: initial.frequencies,
        objective: history.at(-1)!,
        sensitivity,
        rank,
        atBound,
        iterations: history.length - 1,
        history,
        converged,
      },
      checks: evidence(updated, fit, measured, correlation),
      warnings,
      derivedModels: [{ name: 'Updated', model: updated }, ...rebuilt],
      details: { named, lower, upper, updated, before: () => asTested(start) },
    };
  },
  present: (result, { options, context }) => presentUpdate(result, options.responses, context),
});
