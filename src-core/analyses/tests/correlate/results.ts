import * as field from '../../../values/result-field';

export const results = {
  mac: field.matrix(
    'The modal assurance criterion at the sensors: a row for each test mode, a column for each model mode.',
  ),
  testFrequencies: field.vector("The measured natural frequencies, rising. Without a test, the model's own.", 'rad/s'),
  modelFrequencies: field.vector("The model's lowest undamped frequencies. A rigid-body mode has 0.", 'rad/s'),
  modelShapes: field.matrix("The model's shapes at all coordinates, a column for each, at unit modal mass."),
  testModes: field.list(field.integer('The test mode of each pair, counted from 0.')),
  modes: field.list(field.integer('The model mode of each pair, counted from 0, as `update-model` takes them.')),
  frequencies: field.list(field.number('The measured frequency of each pair, as `update-model` takes them.', 'rad/s')),
  frequencyErrors: field.list(field.number("For each pair, the model's frequency over the measured one, less 1.")),
  pairedMac: field.list(field.number('The modal assurance criterion of each pair.')),
  sensors: field.list(
    field.record('The sensors that were used, and where they sit.', {
      sensor: field.text('Its name in the test.'),
      coordinate: field.text("The name of the model's coordinate that it reads."),
      factor: field.number('Its reading for a unit motion of that coordinate.'),
    }),
  ),
};

export type CorrelationFields = field.FieldsOf<typeof results>;
