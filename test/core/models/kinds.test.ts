import { expect, test } from 'vitest';
import { convertModel } from '../../../src-core/models/convert';
import { LABEL_FIELDS } from '../../../src-core/models/labels';
import { KINDS, parseModel } from '../../../src-core/models/model';

const conversions = KINDS.flatMap((kind) => (kind.conversions ?? []).map((conversion) => ({ ...kind, ...conversion })));

test.each(conversions)('$kind converts to $to with all its fields', ({ kind, to, fields, template, carries }) => {
  const behavioural = Object.keys(fields).filter((name) => !LABEL_FIELDS.includes(name));
  expect(carries.toSorted()).toEqual(behavioural.toSorted());
  expect(parseModel({ ...convertModel(parseModel({ kind, ...template }), [to]) }).kind).toBe(to);
});
