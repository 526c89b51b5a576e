import * as z from 'zod';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { convertModel, kindsConvertingTo } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import { valueSchema } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const options = {
  operation: z.enum(['series', 'parallel', 'feedback']).meta({
    label: 'Connection',
    help: 'G is this model and H the other.',
    choices: {
      series: 'HG: the output of G drives H.',
      parallel: 'G + H.',
      feedback: 'H feeds the output of G back to its input.',
    },
  }),
  with: valueSchema('model', (value): FirstOrderModel => convertModel(parseModel(value), FIRST_ORDER_KINDS)).meta({
    label: 'With',
    help: 'The other model, H.',
    kinds: kindsConvertingTo(FIRST_ORDER_KINDS),
  }),
  sign: z
    .number()
    .optional()
    .meta({ label: 'Sign', help: 'A factor on H. Leave empty for -1 in feedback and 1 otherwise.' }),
};
export type ConnectOptions = OptionsOf<typeof options>;
