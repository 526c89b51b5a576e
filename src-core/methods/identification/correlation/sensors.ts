/** Which coordinate of a model each sensor of a test reads. */
import type { TestOptions } from '../../../analyses/tests/shared/identification/options';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry, matrixOf } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { findCoordinate } from '../structure';

export interface Sensor {
  name: string;
  /** In the test's shapes. */
  row: number;
  coordinate: number;
  factor: number;
}

export interface SensorMap {
  sensors: Sensor[];
  matched: 'as given' | 'by name' | 'in order';
  warnings: string[];
}

export function mapSensors(model: SecondOrderModel, test: ModalDataModel, given: TestOptions['sensors']): SensorMap {
  const names = indices(test.shapes.rows).map((row) => stateName(test, row));
  const at = (row: number, coordinate: number, factor: number = 1): Sensor => ({
    name: names[row],
    row,
    coordinate,
    factor,
  });
  if (given?.length) {
    const sensors = given.map(({ sensor, coordinate, factor }, k) => {
      const row = names.includes(sensor.trim()) ? names.indexOf(sensor.trim()) : Number(sensor) - 1;
      if (names[row] === undefined)
        refuseOption(
          `sensors.${k}.sensor`,
          `The test has no sensor "${sensor}". Its first are ${names.slice(0, 6).join(', ')}.`,
        );
      if (factor === 0) refuseOption(`sensors.${k}.factor`, 'A factor of 0 reads nothing. Remove the sensor instead.');
      return at(row, findCoordinate(model, coordinate, `sensors.${k}.coordinate`), factor);
    });
    const twice = sensors.find(({ row }, k) => sensors.findIndex((other) => other.row === row) < k);
    if (twice) refuseOption('sensors', `The sensor ${twice.name} is listed twice.`);
    return { sensors, matched: 'as given', warnings: [] };
  }
  // Test files fill the directions that were not measured with zeros.
  const amplitudes = complexMatrix.columnNorms(complexMatrix.transpose(test.shapes));
  const live = indices(names.length).filter((row) => amplitudes[row] > 0);
  const places = new Map(test.coordinateNames && indices(model.M.rows).map((i) => [stateName(model, i), i]));
  const named = live.filter((row) => places.has(names[row]));
  if (named.length > 0) {
    const lost = live.filter((row) => !places.has(names[row])).map((row) => names[row]);
    const warning = `Left out ${counted(lost.length, 'sensor')} with no coordinate of that name, such as ${lost[0]}.`;
    return {
      sensors: named.map((row) => at(row, places.get(names[row])!)),
      matched: 'by name',
      warnings: lost.length ? [warning] : [],
    };
  }
  const rows = names.length === model.M.rows ? indices(names.length) : live;
  if (rows.length !== model.M.rows)
    refuseOption(
      'sensors',
      `No sensor (${names.slice(0, 6).join(', ')}) is named as a coordinate of the model, and there are ${rows.length} ` +
        `for ${model.M.rows} coordinates. List where each sensor sits.`,
    );
  return { sensors: rows.map((row, i) => at(row, i)), matched: 'in order', warnings: [] };
}

/** What the sensors read of each column of a model's shapes. */
export function atSensors(sensors: readonly Sensor[], shapes: Matrix): Matrix {
  return matrixOf(sensors.length, shapes.cols, (i, j) => sensors[i].factor * entry(shapes, sensors[i].coordinate, j));
}
