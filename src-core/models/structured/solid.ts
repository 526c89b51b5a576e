import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { compileFormula } from '../../numerics/formula/compile';
import { interval } from '../../values/schemas';
import { defineKind, type ModelOf } from '../kind';
import { formula } from './fields';

export const point = (): z.ZodType<number[]> => z.array(z.number()).length(3);

export const solid = defineKind({
  kind: 'solid',
  title: 'Solid',
  description: 'The part of a box, or of a mesh of tetrahedra, where H(x, y, z) ≤ 0',
  group: 'special',
  fields: {
    box: z.array(interval()).length(3).optional().meta({ label: 'Box', help: 'The ranges of x, y and z.' }),
    tetrahedra: z
      .array(z.array(point()).length(4))
      .min(1)
      .optional()
      .meta({ label: 'Tetrahedra', help: 'Four points each, in place of a box.', advanced: true }),
    shape: formula()
      .optional()
      .meta({ label: 'Shape', help: 'H(x, y, z), negative inside. min joins bodies and max intersects them.' }),
  },
  template: {
    box: [
      [-1.1, 1.1],
      [-1.1, 1.1],
      [-1.1, 1.1],
    ],
    shape: 'x^2 + y^2 + z^2 - 1',
  },
  validate({ box, tetrahedra, shape }) {
    if (!box === !tetrahedra) refuseModel('box', 'A solid needs either a box or tetrahedra.');
    compileFormula(shape ?? 0, { variables: ['x', 'y', 'z'], field: 'model.shape' });
  },
  summarize: ({ box, shape }) => `${shape === undefined ? 'A' : 'A shape in a'} ${box ? 'box' : 'mesh of tetrahedra'}`,
});

export type SolidModel = ModelOf<typeof solid>;
