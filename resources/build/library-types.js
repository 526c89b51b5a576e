// Writes the analyses' declarations as the TypeScript types of their options and results, in their JSON forms.

const VALUE_TYPES = `
/** A number that is not finite is written as its name. */
export type Real = number | 'Infinity' | '-Infinity' | 'NaN';
export type Complex<Part = number> = { re: Part; im: Part };
/** Entry k stands in row i[k] and column j[k], from 0. */
export type SparseMatrix = { rows: number; cols: number; i: number[]; j: number[]; v: number[] };
export type RealMatrix = number[][] | SparseMatrix;
export type Model = { kind: string; [field: string]: Json };
/** Numbers as a list or as rows; or an object: a complex or sparse form, or a reference to a file. */
export type Numbers = number | readonly number[] | readonly (readonly number[])[] | object;
`;

const RESULT_TYPES = {
  number: 'Real',
  integer: 'number',
  boolean: 'boolean',
  text: 'string',
  vector: 'Real[]',
  // An empty list has no parts.
  'complex-list': 'Complex<number[]> | []',
  matrix: 'number[][]',
  'complex-matrix': 'Complex<number[][]>',
  'real-matrix': 'RealMatrix',
  'any-matrix': 'RealMatrix | Complex<RealMatrix>',
  model: 'Model',
};

const OPTION_TYPES = {
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  text: 'string',
  parameter: 'string',
  matrix: 'Numbers',
  vector: 'Numbers',
  interval: 'Numbers',
  'complex-list': 'Numbers',
  poles: 'Numbers',
  polynomials: 'Numbers',
  formula: 'string | number',
  'vector-or-formula': 'Numbers | string',
  'formula-matrix': 'object',
  study: '{ analysis: string; options?: object }',
  model: 'object',
};

const unionOf = (texts) => texts.map((text) => JSON.stringify(text)).join(' | ');

/** Each member has a `name`, a `type`, and perhaps `isOptional`, `help` and `unit`. */
function objectType(members) {
  if (members.length === 0) return 'Record<string, never>';
  const lines = members.flatMap(({ name, type, isOptional, help, unit }) => {
    const comment = [help, unit && `In ${unit}.`].filter(Boolean).join(' ').replaceAll('*/', '* /');
    const member = `${JSON.stringify(name)}${isOptional ? '?' : ''}: ${type};`;
    return comment ? [`/** ${comment} */`, member] : [member];
  });
  return `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}

function optionType({ name, control, choices, fields, item }) {
  if (control === 'choice') return unionOf(Object.keys(choices));
  if (control === 'group') return optionsType(fields);
  if (control === 'list') return `ReadonlyArray<${optionType(item)}>`;
  if (control === 'dictionary') return `Record<string, ${optionType(item)}>`;
  if (!OPTION_TYPES[control]) throw new Error(`The control "${control}" of the option ${name} has no type.`);
  return OPTION_TYPES[control];
}

function optionsType(options) {
  return objectType(options.map((option) => ({ ...option, type: optionType(option), isOptional: !option.required })));
}

function formType({ form, choices, axes, item, fields, alternatives }) {
  if (form === 'choice') return unionOf(choices);
  if (form === 'tensor') return `Real${'[]'.repeat(axes.length)}`;
  if (form === 'complex-tensor') return `Complex<number${'[]'.repeat(axes.length)}>`;
  if (form === 'list') return `Array<${resultType(item)}>`;
  if (form === 'record') return fieldsType(fields);
  if (form === 'either') return alternatives.map(resultType).join(' | ');
  if (!RESULT_TYPES[form]) throw new Error(`The form "${form}" of a result field has no type.`);
  return RESULT_TYPES[form];
}

function resultType(field) {
  return field.nullable ? `${formType(field)} | null` : formType(field);
}

function fieldsType(fields) {
  return objectType(
    Object.entries(fields).map(([name, field]) => {
      return { name, type: resultType(field), isOptional: field.optional, help: field.meaning, unit: field.unit };
    }),
  );
}

/** @param analyses As `listAnalyses` gives them. */
export function analysisTypes(analyses) {
  const members = analyses.map(({ id, purpose, options, results }) => ({
    name: id,
    help: purpose,
    type: objectType([
      { name: 'options', type: optionsType(options) },
      { name: 'fields', type: fieldsType(results) },
    ]),
  }));
  return `${VALUE_TYPES}\nexport interface AnalysisTypes ${objectType(members)}\n`;
}
