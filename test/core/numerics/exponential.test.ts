import { test } from 'vitest';
import * as m from '../../../src-core/linalg/matrix';
import { exponential } from '../../../src-core/numerics/exponential';
import { expectClose, expectRelative } from '../../support/numeric';

test('the exponential is a rotation, keeps a slow mode beside a fast one, and keeps tiny results', () => {
  expectClose(
    exponential(
      m.fromRows([
        [0, 100],
        [-100, 0],
      ]),
    ),
    m.fromRows([
      [Math.cos(100), Math.sin(100)],
      [-Math.sin(100), Math.cos(100)],
    ]),
  );
  expectRelative(exponential(m.diagonalMatrix([-1e12, -1])).data[3], Math.exp(-1), 1e-14);
  expectRelative(exponential(m.fromRows([[-200]])).data[0], Math.exp(-200), 1e-12);
});
