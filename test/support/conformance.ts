/** Compares a result's JSON with the declarations of its fields. */

const isNumber = (value) => typeof value === 'number' || ['Infinity', '-Infinity', 'NaN'].includes(value);
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const nested = (depth) => (value) =>
  depth === 0 ? isNumber(value) : Array.isArray(value) && value.every(nested(depth - 1));
const complexOf = (isPart) => (value) => isObject(value) && isPart(value.re) && isPart(value.im);
const isRealMatrix = (value) => nested(2)(value) || (isObject(value) && [value.i, value.j, value.v].every(nested(1)));

const SIMPLE_FORMS = {
  number: isNumber,
  integer: Number.isInteger,
  boolean: (value) => typeof value === 'boolean',
  text: (value) => typeof value === 'string',
  vector: nested(1),
  'complex-list': (value) => value.length === 0 || complexOf(nested(1))(value),
  matrix: nested(2),
  'complex-matrix': complexOf(nested(2)),
  'real-matrix': isRealMatrix,
  'any-matrix': (value) => isRealMatrix(value) || complexOf(isRealMatrix)(value),
  model: (value) => typeof value.kind === 'string',
  choice: (value, { choices }) => choices.includes(value),
  tensor: (value, { axes }) => nested(axes.length)(value),
  'complex-tensor': (value, { axes }) => complexOf(nested(axes.length))(value),
};

function departuresOfField(value, field, path): string[] {
  if (value === undefined) return field.optional ? [] : [`${path} is missing`];
  if (value === null) return field.nullable ? [] : [`${path} is null`];
  const wrongForm = [`${path} is no ${field.form}`];
  const ofItems = (items) => items.flatMap((item) => departuresOfField(item, field.item, `${path}[]`));
  switch (field.form) {
    case 'list':
      return Array.isArray(value) ? ofItems(value) : wrongForm;
    case 'record':
      return isObject(value) ? departures(value, field.fields, `${path}.`) : wrongForm;
    case 'either':
      return field.alternatives.some((other) => departuresOfField(value, other, path).length === 0) ? [] : wrongForm;
    default:
      return SIMPLE_FORMS[field.form](value, field) ? [] : wrongForm;
  }
}

/** A sentence for each field that is not declared, is missing or has another form than declared. */
export function departures(json, declared, prefix = ''): string[] {
  const undeclared = Object.keys(json).filter((name) => !Object.hasOwn(declared, name));
  const found = [
    ...undeclared.map((name) => `${prefix}${name} is not declared`),
    ...Object.entries(declared).flatMap(([name, field]) => departuresOfField(json[name], field, prefix + name)),
  ];
  return [...new Set(found)];
}
