import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import { correlate, type Correlation } from '../../../methods/identification/correlation/correlation';
import { flexibleModes, requireSymmetricStructure } from '../../../methods/identification/structure';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis } from '../../analysis';
import { testOptions } from '../shared/identification/options';
import { checkCorrelation } from './checks';
import { presentCorrelation, presentSensorTrial, type CorrelationResult } from './present';

const OWN_MODES = 6;

/** Stands in for a test, to show whether the sensors would tell the modes apart. */
const ownModes = keptWith((model: SecondOrderModel): ModalDataModel => {
  const { frequencies, vectors } = flexibleModes(model, OWN_MODES);
  const { coordinateNames, geometry } = model;
  const eigenvalues = Array.from(frequencies, (omega) => complex.of(0, omega));
  return { kind: 'modal-data', eigenvalues, shapes: vectors, coordinateNames, geometry };
});

/** The paired test modes, carrying their partners and the model's names for the sensors. */
function pairedModes(model: SecondOrderModel, { pairs, poles, sensors, testShapes }: Correlation): ModalDataModel {
  const shapes = complexMatrix.select(
    testShapes,
    null,
    pairs.map(({ test }) => test),
  );
  return {
    kind: 'modal-data',
    eigenvalues: pairs.map(({ test }) => poles[test]),
    shapes: complexMatrix.mapParts(shapes, (part) =>
      scaleSides(
        sensors.map(({ factor }) => 1 / factor),
        part,
        null,
      ),
    ),
    modelModes: pairs.map((pair) => pair.model),
    coordinateNames: sensors.map(({ coordinate }) => stateName(model, coordinate)),
  };
}

export const analysis = defineAnalysis({
  id: 'correlate',
  title: 'Correlate with a test',
  purpose: "Pair measured modes with the model's, and compare frequencies and shapes.",
  question: 'tests',
  kinds: ['second-order'],
  options: testOptions,
  help: String.raw`Compares the model's undamped modes with measured ones at the sensors, by the modal assurance criterion $|\psi^H \phi|^2 / (\|\psi\|^2 \|\phi\|^2)$: 1 for the same shape, 0 for unrelated ones. The pairing has the greatest total MAC; frequency settles near ties. Overrule it under **Own pairs**.

Sensors are matched with coordinates by name, or in order if there are as many. Otherwise list them.

**Update from a test** pairs the modes in the same way. To take your own sensors and pairs there, save the paired modes as a model and choose that as its measured modes.

The window needs a test. A study file without one compares the model with itself, which shows whether the sensors that you list can tell its modes apart.`,
  references: ['R. Allemang and D. Brown, "A correlation coefficient for modal vector analysis", 1982.'],
  run(model, options): CorrelationResult {
    requireSymmetricStructure(model);
    const test = options.test ?? ownModes(model);
    const correlation = correlate(model, test, options);
    const { pairs, mac, testFrequencies, modelFrequencies, modelShapes, sensors, warnings } = correlation;
    if (!options.test) warnings.push('No measured modes were chosen, so the model is compared with itself.');
    return {
      fields: {
        mac,
        testFrequencies,
        modelFrequencies,
        modelShapes,
        testModes: pairs.map((pair) => pair.test),
        modes: pairs.map((pair) => pair.model),
        frequencies: pairs.map((pair) => testFrequencies[pair.test]),
        frequencyErrors: pairs.map(({ error }) => error),
        pairedMac: pairs.map((pair) => pair.mac),
        sensors: sensors.map(({ name, coordinate, factor }) => ({
          sensor: name,
          coordinate: stateName(model, coordinate),
          factor,
        })),
      },
      warnings,
      derivedModels:
        options.test && pairs.length > 0 ? [{ name: 'Paired modes', model: pairedModes(model, correlation) }] : [],
      details: { correlation, test },
    };
  },
  check: (fields, { model, options }) => checkCorrelation(fields, model, options.test ?? ownModes(model), options),
  present: (result, { options }) => (options.test ? presentCorrelation(result) : presentSensorTrial(result)),
});
