/** What a user types or pastes into a field: MATLAB's syntax, or cells from a spreadsheet. */
import { Refusal, refuse } from '../base/errors';
import type { Dense } from '../linalg/complex-matrix';
import type { ReadOptions, Variable } from './contents';
import { withoutBlockComments } from './matlab/block-comments';
import { evaluate, toMatrix } from './matlab/expression';
import { fromPythonRows } from './matlab/python-rows';
import { statementsOf } from './matlab/statements';
import { Findings } from './reader';
import { readGrid } from './tables/grid';
import { splitTable } from './tables/split';
import { withPlainLineEnds } from './text';

export interface TypedMatrix extends Omit<Variable, 'name' | 'matrix'> {
  matrix: Dense;
  warnings: string[];
}

function readPaste(text: string, options: ReadOptions): TypedMatrix {
  const found = new Findings();
  const { rows, separator } = splitTable(text, { separator: 'tab', ...options }, found);
  readGrid(rows, 'The text', options, found, separator);
  if (found.ambiguities.length > 0)
    refuse('ambiguous-file', `${found.ambiguities[0].question} Write it so that it reads one way only`);
  if (found.variables.length !== 1) refuse('invalid-file', 'one block of numbers is expected');
  const [{ matrix, rowLabels, columnLabels }] = found.variables;
  return { matrix: matrix as Dense, rowLabels, columnLabels, warnings: found.warnings };
}

function readSyntax(text: string): TypedMatrix {
  const body = withoutBlockComments(text)
    .code.replace(/^\s*[A-Za-z][\w.]*\s*=/, '')
    .replace(/^\s*(?:np|numpy)?\.?array\((.*)\)\s*$/s, '$1');
  const [statement, extra] = statementsOf(`[${body}\n]`);
  if (extra) refuse('invalid-file', 'a bracket is closed that was never opened');
  const rows = fromPythonRows(statement.text.slice(1, -1).trim().replace(/;$/, ''));
  return { matrix: toMatrix(evaluate(rows ?? statement.text)), warnings: [] };
}

/**
 * Takes `[1 2; 3 4]` with or without its brackets, `-2+3i, -2-3i`, `0:0.1:1`, `2*pi*[1 5]`, `diag([1 2])`,
 * `logspace(0, 3, 200)`, `[[1, 2], [3, 4]]`, and cells parted by tabs. Empty text gives a 0 × 0 matrix.
 */
export function parseTypedMatrix(input: string, options: ReadOptions = {}): TypedMatrix {
  const text = withPlainLineEnds(input);
  const isPaste = /\S *\t/.test(text) && !/[[\]]/.test(text.replace(/\[[^\d\]]*\]/g, '')) && !/;|, *\t/.test(text);
  try {
    if (isPaste || options.decimal === 'comma') return readPaste(text, options);
    const typed = readSyntax(text);
    // One column copied from a spreadsheet has no tab to show what it is.
    if (/^(\s*-?\d+,\d+\n){2,}\s*$/.test(`${text.trimEnd()}\n`))
      typed.warnings.push('Commas were read as parting columns. If they are decimal commas, write points.');
    return typed;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const sentence = error.message.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, '.');
    refuse(error.code === 'invalid-file' ? 'invalid-request' : error.code, sentence);
  }
}
