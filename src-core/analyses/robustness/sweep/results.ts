import * as field from '../../../values/result-field';

const remark = {
  point: field.integer('The index of the point, from 0.'),
  message: field.text('The cause, as a sentence.'),
};

const byPointAndMode = (entry: field.ResultField<number>): field.ResultField<(number | null)[][]> =>
  field.list(field.list(field.nullable(entry)));

export const results = {
  parameters: field.list(field.text("The names of the varied parameters: the grid's, and then the sample's.")),
  points: field.list(field.list(field.number('A row of values for each point. The first parameter runs fastest.'))),
  status: field.list(field.choice('For each point; it is missing if it was not run.', ['done', 'failed', 'missing'])),
  quantities: field.list(
    field.record("The key values of the points' results, or the one that `figure` names.", {
      label: field.text("The key value's label, or the field's path."),
      unit: field.optional(field.text('Its unit, if the key value has one.')),
      values: field.list(field.nullable(field.number('One for each point; null where the point has none.'))),
    }),
  ),
  failures: field.list(field.record('The points that failed.', remark)),
  doubts: field.list(field.record('The points whose result has a warning or a failed check.', remark)),
  modes: field.optional(
    field.record(
      "If the results have mode shapes: the first point's modes, followed by their shapes. Each table has a row for each point, with null where the point failed or the mode was lost.",
      {
        frequencies: byPointAndMode(field.number('The natural frequencies.', 'rad/s')),
        dampingRatios: byPointAndMode(field.number('The damping ratios.')),
        places: byPointAndMode(field.integer("Each mode's index, from 0, in its point's own result.")),
      },
    ),
  ),
};

export type SweepFields = field.FieldsOf<typeof results>;
export type Quantity = SweepFields['quantities'][number];
