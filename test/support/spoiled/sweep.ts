import { dropping, type Trial } from '../spoil';

const pair = {
  kind: 'parametric-second-order',
  parameters: { k: 1, m: 1 },
  M: 'm, 0; 0, 1',
  K: 'k, 0; 0, 4',
  C: '0.1, 0; 0, 0.1',
};
const study = { analysis: 'modes' };
const along = (values) => ({ study, grid: [{ parameter: 'k', values }] });

/** Changes each of the three tables of the followed modes alike. */
const withModes = (change) => (fields) => ({
  ...fields,
  modes: Object.fromEntries(Object.entries(fields.modes).map(([name, rows]) => [name, change(rows)])),
});

export const TRIALS: Record<string, Trial> = {
  sweep: {
    studies: [
      { model: pair, options: along([1, 3, 5, 7]) },
      {
        model: pair,
        options: { study, sample: [{ parameter: 'm', spread: 0.1 }], count: 4, figure: 'naturalFrequencies.0' },
      },
    ],
    spoils: {
      'a point dropped': dropping(-1, 'points', 'status'),
      'a quantity dropped': dropping(-1, 'quantities'),
      'a curve dropped': withModes((rows) => rows.map((row) => row.slice(0, 1))),
      'two curves swapped at a point': withModes((rows) => rows.with(2, rows[2].toReversed())),
      'values in the order in which threads ended': (fields) => ({
        ...fields,
        quantities: fields.quantities.map((quantity) => ({ ...quantity, values: quantity.values.toReversed() })),
      }),
    },
    warnsOn: {
      'Points without an answer': { model: { ...pair, K: '1 / k, 0; 0, 4' }, options: along([0, 1]) },
      'Points in doubt': {
        model: { ...pair, M: '1, 0; 0, 1' },
        options: { ...along([1, 2]), study: { analysis: 'update-model' } },
      },
    },
  },
};
