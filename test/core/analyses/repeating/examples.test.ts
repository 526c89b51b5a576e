import { expect, test } from 'vitest';
import { bladedDisk } from '../../../../resources/examples/bladed-disk';
import { flywheel } from '../../../../resources/examples/flywheel';
import { study } from '../../../support/numeric';

test.each([bladedDisk, flywheel])(
  'the example $id passes its checks and has figures',
  async (example) => {
    for (const { analysis, model, options } of example.steps) {
      const { json, view } = await study(analysis, example.models()[model], options);
      expect(JSON.stringify(json)).not.toContain('"verdict":"warn"');
      expect(view.figures.length).toBeGreaterThan(0);
    }
  },
  60_000,
);
