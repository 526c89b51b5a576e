import { RELATION_METHODS } from '../../../methods/relations/search/search';
import * as field from '../../../values/result-field';
import { droppedRowsField, searchResults } from '../shared/relations/results';

export const results = {
  method: field.choice('The method that ran.', RELATION_METHODS),
  droppedRows: droppedRowsField,
  ...searchResults,
};

export type FindRelationsFields = field.FieldsOf<typeof results>;
