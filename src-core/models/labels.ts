/** Names and units of a model's inputs, outputs and coordinates. */
import * as z from 'zod';
import { refuse, refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { LIMITS } from '../base/limits';
import { validateGeometry, type Geometry } from './geometry';

const texts = (label: string, help: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string().max(200)).optional().meta({ label, help, advanced: true });

export const signalLabels = {
  inputNames: texts('Input names', 'One for each input.'),
  inputUnits: texts('Input units', 'One for each input, such as N.'),
  outputNames: texts('Output names', 'One for each output.'),
  outputUnits: texts('Output units', 'One for each output, such as m.'),
};

export const coordinateLabels = {
  coordinateNames: texts(
    'Coordinate names',
    'One for each state or coordinate. Imported ones read node:direction, such as 12:3.',
  ),
  coordinateUnits: texts('Coordinate units', 'One for each state or coordinate.'),
};

export const sampleTime = z
  .number()
  .positive()
  .optional()
  .meta({ label: 'Sample time', unit: 's', help: 'Leave empty for continuous time.' });

/** The fields that name or place a model's parts, and have no bearing on its behaviour. */
export const LABEL_FIELDS = [...Object.keys(signalLabels), ...Object.keys(coordinateLabels), 'geometry'];

export type SignalLabels = z.output<z.ZodObject<typeof signalLabels>>;
export type Labels = SignalLabels & z.output<z.ZodObject<typeof coordinateLabels>> & { geometry?: Geometry };

export function validateLabels(labels: Labels, counts: { input?: number; output?: number; coordinate?: number }): void {
  const signals = Math.max(counts.input ?? 0, counts.output ?? 0);
  if (signals > LIMITS.signals)
    refuse('too-large', `The model has ${signals} inputs or outputs, where the limit is ${LIMITS.signals}.`, 'model');
  for (const role of ['input', 'output', 'coordinate'] as const) {
    for (const field of [`${role}Names`, `${role}Units`] as const) {
      const given = labels[field]?.length;
      const count = counts[role] ?? 0;
      if (given === undefined || given === count) continue;
      refuseModel(
        field,
        `${field} has ${counted(given, 'entry', 'entries')}, but the model has ${counted(count, role)}.`,
      );
    }
  }
  if (labels.geometry) validateGeometry(labels.geometry, counts.coordinate);
}

/** The labels that a model with the same inputs and outputs inherits. */
export function signalLabelsOf({ inputNames, inputUnits, outputNames, outputUnits }: SignalLabels): SignalLabels {
  return { inputNames, inputUnits, outputNames, outputUnits };
}

export const inputName = (labels: SignalLabels, j: number): string => labels.inputNames?.[j] || `u${j + 1}`;
export const outputName = (labels: SignalLabels, i: number): string => labels.outputNames?.[i] || `y${i + 1}`;

/** "u1 → y1", "u2 → y1", ...: the inputs run fastest, as in a response. */
export function channelNames(labels: SignalLabels, outputs: number, inputs: number): string[] {
  return Array.from(
    { length: outputs * inputs },
    (_, k) => `${inputName(labels, k % inputs)} → ${outputName(labels, Math.floor(k / inputs))}`,
  );
}

export function summarizeSignals(inputs: number, outputs: number, dt?: number): string {
  return `${counted(inputs, 'input')}, ${counted(outputs, 'output')}${dt ? `, sampled at ${dt} s` : ''}`;
}

export const stateName = (labels: Labels, i: number): string => labels.coordinateNames?.[i] || `x${i + 1}`;
