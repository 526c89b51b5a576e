/** The options that say how a test belongs to a model, for correlation and for updating. */
import * as z from 'zod';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import { valueSchema } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

const modeNumber = z.number().int().positive();

const listedSensor = z.strictObject({
  sensor: z.string().meta({ label: 'Sensor', help: "A row of the test's shapes, by name or by number from 1." }),
  coordinate: z.string().meta({ label: 'Coordinate', help: "The model's coordinate, by name or by number from 1." }),
  factor: z.number().default(1).meta({ label: 'Factor', help: 'The reading for a unit motion: -1 if it is reversed.' }),
});

const listedPair = z.strictObject({
  testMode: modeNumber.meta({ label: 'Test mode', help: 'From 1, by rising frequency.' }),
  modelMode: modeNumber.optional().meta({ label: 'Model mode', help: 'From 1. Empty leaves the test mode out.' }),
});

export const pairingOptions = {
  test: valueSchema('model', (value) => convertModel(parseModel(value), ['modal-data']))
    .optional()
    .meta({
      label: 'Measured modes',
      help: 'The modes of a test, from the project.',
      kinds: ['modal-data'],
    }),
  sensors: z.array(listedSensor).optional().meta({
    label: 'Sensors',
    help: 'Where each sensor sits. If empty they are matched by name, or else in order.',
  }),
  pairs: z
    .array(listedPair)
    .optional()
    .meta({ label: 'Own pairs', help: 'Overrule the pairing by shape for these modes.' }),
  leastMac: z.number().min(0).max(1).default(0.5).meta({
    label: 'Least MAC',
    help: 'Shapes less alike than this are not paired unasked.',
    advanced: true,
  }),
  count: modeNumber.optional().meta({
    label: 'Model modes',
    help: 'How many to search; twice the measured ones and six more if empty.',
    advanced: true,
  }),
};

export type PairingOptions = OptionsOf<typeof pairingOptions>;
