import { describe, expect, test } from 'vitest';
import { describeKinds, parseModel, summarizeModel } from '../../../src-core/models/model';
import { toJson } from '../../../src-core/values/json';

describe.each(describeKinds())('$kind', ({ template }) => {
  test('its template is valid, and survives JSON and a second reading', () => {
    const model = parseModel(template);
    expect(summarizeModel(model)).not.toBe('');
    expect(toJson(parseModel(JSON.parse(JSON.stringify(toJson(model)))))).toEqual(toJson(model));
    expect(parseModel(model)).toEqual(model);
  });
});

test.each([
  [{ kind: 'state-spce', A: [[1]] }, 'model.kind', /Did you mean "state-space"/],
  [{ kind: 'state-space' }, 'model.A', /"A" is required/],
  [{ kind: 'state-space', A: [[1, 2]] }, 'model.A', /square.*1 × 2/],
  [{ kind: 'state-space', A: [[1, 2], [3]] }, 'model.A', /1 entries in row 2/],
  [
    {
      kind: 'state-space',
      A: [
        [1, 2],
        [3, 'NaN'],
      ],
    },
    'model.A',
    /NaN in row 2, column 2/,
  ],
  [{ kind: 'state-space', A: [[1]], B: [[1], [2]] }, 'model.B', /2 × 1.*1 × 1/],
  [{ kind: 'state-space', A: [[1]], Dt: 1 }, 'model.Dt', /Did you mean "dt"/],
  [{ kind: 'state-space', A: [[1]], dt: 0 }, 'model.dt', /must be above 0/],
  [{ kind: 'state-space', A: { re: [[1]], im: [[2]] } }, 'model.A', /must be real/],
  [{ kind: 'matrix', A: { rows: 2, cols: 2, i: [2], j: [0], v: [1] } }, 'model.A', /index from 0 to 1/],
  [{ kind: 'transfer-function', num: [1], den: [0, 0] }, 'model.den', /zero/],
  [{ kind: 'second-order', M: [[1]], K: [[1]], inputNames: ['force'] }, 'model.inputNames', /0 inputs/],
])('refuses %j', (model, field, message) => {
  expect(() => parseModel(model)).toThrow(expect.objectContaining({ field, message: expect.stringMatching(message) }));
});

test('duplicate sparse entries add up', () => {
  const model = parseModel({ kind: 'matrix', A: { rows: 2, cols: 2, i: [1, 0, 1], j: [1, 0, 1], v: [1, 5, 2] } });
  expect(toJson(model)).toEqual({ kind: 'matrix', A: { rows: 2, cols: 2, i: [0, 1], j: [0, 1], v: [5, 3] } });
});
