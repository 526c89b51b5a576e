import { keptWith } from '../../../base/lazy';
import { structureAsTested } from '../../../methods/identification/updating/as-tested';
import { usableNames, withChanges } from '../../../methods/identification/updating/named-parameters';
import { proposeSprings } from '../../../methods/identification/updating/parameters';
import { updateProblem } from '../../../methods/identification/updating/problem';
import { updateModel } from '../../../methods/identification/updating/update';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { BLOOR_RILEY_WEBB_BAKER } from '../shared/references';
import { checkUpdate } from './checks';
import { updateOptions, type UpdateOptions } from './options';
import { presentSensitivities, presentUpdate, type UpdateResult } from './present';
import { results } from './results';
import { updateWarnings } from './wording';

/** Set up once for each request, and shared by the run and its checks. */
const problemOf = keptWith((options: UpdateOptions, model: Model) => updateProblem(model, options));

export const analysis = defineAnalysis({
  id: 'update-model',
  title: 'Update from a test',
  purpose: 'Change chosen stiffnesses until the natural frequencies match measured ones.',
  question: 'tests',
  kinds: ['second-order', 'network', 'beam', 'ring', 'parametric-second-order'],
  keywords: ['finite element model updating', 'calibration', 'sensitivity', 'damage detection', 'parameter estimation'],
  options: updateOptions,
  results,
  help: String.raw`Minimises $\tfrac12 \sum_i (\omega_i / \omega_i^* - 1)^2$ over $K(p) = K + \sum_j p_j K_j$ by damped Gauss-Newton, within bounds, from several starts. Large models stay sparse.

- **What was measured.** Choose measured modes, which are paired as in a correlation, or type frequencies.
- **What may change.** Springs between coordinates, for which $p = -0.15$ means 15 % softer; they are proposed if $K$ consists of a few. A built model offers its named parameters, where they enter $K$ linearly. For parts of a finite element model give their stiffness matrices.
- **What you get.** The updated model, with the test's damping and sensors. Choose measured responses to see it laid over them.

Frequencies alone can be matched by more than one structure, and a rank below the number of parameters means by many. The fit from your start is kept unless another has under half its objective, and a warning names a different fit that is about as good. The shapes are not fitted, but they help to tell such fits apart.`,
  references: [
    'M. I. Friswell and J. E. Mottershead, "Finite element model updating in structural dynamics", 1995.',
    BLOOR_RILEY_WEBB_BAKER,
  ],
  suggest(model) {
    const named = usableNames(model);
    return named.length > 0 ? { named } : { springs: proposeSprings(convertModel(model, ['second-order'])) };
  },
  run(model, options, context): UpdateResult {
    const problem = problemOf(options, model);
    const update = updateModel(problem, options, context);
    const { fit } = update;
    const updated = structureAsTested(problem, fit.parameters, options);

    const derivedModels: DerivedModel[] = [{ name: 'Updated', model: updated }];
    const { named = [] } = options;
    if (named.length === fit.parameters.length && update.negative.length === 0) {
      derivedModels.push({
        name: 'Updated parameters',
        model: withChanges(model, named, fit.parameters),
      });
    }
    return {
      fields: {
        parameters: fit.parameters,
        parameterNames: problem.definitions.map(({ name }) => name),
        K: updated.K,
        modes: problem.modes,
        measuredFrequencies: problem.measured,
        frequencies: fit.frequencies,
        shapes: fit.shapes,
        initialFrequencies: update.initialFrequencies,
        objective: fit.objective,
        sensitivity: fit.sensitivity,
        rank: update.rank,
        atBound: update.atBound,
        starts: update.starts,
        iterations: fit.history.length - 1,
        history: fit.history,
        converged: fit.converged,
      },
      warnings: updateWarnings(problem, update),
      derivedModels,
      details: { problem, updated },
    };
  },
  check: (fields, { model, options }) => checkUpdate(fields, problemOf(options, model)),
  present: (result, { options }) =>
    result.details.problem.isMeasured ? presentUpdate(result, options) : presentSensitivities(result.fields),
});
