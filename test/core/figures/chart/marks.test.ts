import { expect, test } from 'vitest';
import { placeLabel } from '../../../../src-core/figures/chart/marks';

test('labels of marks at one point do not cover each other', () => {
  const taken = [];
  for (let k = 0; k < 8; k++)
    taken.push(
      placeLabel([[200, 100]], { width: 80, height: 14 }, { left: 0, top: 0, width: 400, height: 200 }, taken, []),
    );
  for (const a of taken)
    expect(taken.filter((b) => Math.abs(a.left - b.left) < 80 && Math.abs(a.top - b.top) < 14)).toEqual([a]);
});
