import { correlate, pairedTest, type Correlation } from '../../../methods/identification/correlation/correlation';
import { simulatedTest } from '../../../methods/identification/correlation/test-modes';
import { requireSymmetricStructure } from '../../../methods/identification/structure';
import { stateName } from '../../../models/labels';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { pairingOptions } from '../shared/pairing-options';
import { ALLEMANG_BROWN } from '../shared/references';
import { checkCorrelation } from './checks';
import { presentCorrelation, presentSensorTrial } from './present';
import { results, type CorrelationFields } from './results';

function fieldsOf(correlation: Correlation, model: SecondOrderModel): CorrelationFields {
  const { mac, testFrequencies, modelFrequencies, modelShapes, pairs, sensors } = correlation;
  return {
    mac,
    testFrequencies,
    modelFrequencies,
    modelShapes,
    testModes: pairs.map((pair) => pair.testMode),
    modes: pairs.map((pair) => pair.modelMode),
    frequencies: pairs.map((pair) => testFrequencies[pair.testMode]),
    frequencyErrors: pairs.map((pair) => pair.frequencyError),
    pairedMac: pairs.map((pair) => pair.mac),
    sensors: sensors.map(({ name, coordinate, factor }) => ({
      sensor: name,
      coordinate: stateName(model, coordinate),
      factor,
    })),
  };
}

export const analysis = defineAnalysis({
  id: 'correlate',
  title: 'Correlate with a test',
  purpose: "Pair measured modes with the model's, and compare frequencies and shapes.",
  question: 'tests',
  kinds: ['second-order'],
  keywords: ['MAC', 'modal assurance criterion', 'mode pairing', 'test-analysis correlation', 'model validation'],
  options: pairingOptions,
  results,
  help: String.raw`Compares the model's undamped modes with measured ones at the sensors, by the modal assurance criterion $|\psi^H \phi|^2 / (\|\psi\|^2 \|\phi\|^2)$: 1 for the same shape, 0 for unrelated ones. The pairing has the greatest total MAC; frequency settles near ties. Overrule it under **Own pairs**.

Sensors are matched with coordinates by name, or in order if there are as many. Otherwise list them.

**Update from a test** pairs the modes in the same way. To take your own sensors and pairs there, save the paired modes as a model and choose that as its measured modes.

The window needs a test. A study file without one compares the model with itself, which shows whether the sensors that you list can tell its modes apart.`,
  references: [ALLEMANG_BROWN],
  run(model, options): DetailedResult<CorrelationFields, Correlation> {
    requireSymmetricStructure(model);
    const correlation = correlate(model, options.test ?? simulatedTest(model), options);
    const warnings = [...correlation.warnings];
    if (!options.test) warnings.push('No measured modes were chosen, so the model is compared with itself.');
    const hasMeasuredPairs = options.test && correlation.pairs.length > 0;
    return {
      fields: fieldsOf(correlation, model),
      warnings,
      derivedModels: hasMeasuredPairs ? [{ name: 'Paired modes', model: pairedTest(model, correlation) }] : [],
      details: correlation,
    };
  },
  check: (fields, { model, options }) => checkCorrelation(fields, model, options),
  present: ({ fields, details }, { options: { test } }) =>
    test ? presentCorrelation(fields, details, test) : presentSensorTrial(fields),
});
