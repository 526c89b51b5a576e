/** A test's modes, as the sensors on a model see them. */
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { distinctModes } from '../measured-modes';
import { flexibleModes } from '../structure';
import { mapSensors, type ListedSensor, type SensorMap } from './sensors';

/** The modes of a simulated test: about as many as a modest real one finds. */
const SIMULATED_MODES = 6;

/** By rising frequency. */
export interface TestModes extends SensorMap {
  poles: Complex[];
  testFrequencies: Float64Array;
  /** At the sensors. */
  testShapes: ComplexMatrix;
  /** Each mode's partner in the model, if the test was saved from a correlation. */
  savedPartners?: number[];
}

export function readTest(model: SecondOrderModel, test: ModalDataModel, listed?: readonly ListedSensor[]): TestModes {
  const { eigenvalues, modelModes } = test;
  const sensorMap = mapSensors(model, test, listed);
  const rows = sensorMap.sensors.map(({ row }) => row);
  const places = distinctModes(eigenvalues).sort((a, b) => complex.abs(eigenvalues[a]) - complex.abs(eigenvalues[b]));
  const poles = places.map((j) => eigenvalues[j]);
  return {
    ...sensorMap,
    poles,
    testFrequencies: Float64Array.from(poles, complex.abs),
    testShapes: complexMatrix.select(test.shapes, rows, places),
    savedPartners: modelModes && places.map((j) => modelModes[j]),
  };
}

/**
 * The model's own lowest flexible modes in place of a test, which show whether the sensors would
 * tell them apart.
 */
export const simulatedTest = keptWith((model: SecondOrderModel): ModalDataModel => {
  const { frequencies, shapes } = flexibleModes(model, SIMULATED_MODES);
  const { coordinateNames, geometry } = model;
  const eigenvalues = Array.from(frequencies, (omega) => complex.of(0, omega));
  return { kind: 'modal-data', eigenvalues, shapes, coordinateNames, geometry };
});
