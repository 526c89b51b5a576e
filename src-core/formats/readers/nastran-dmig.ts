/** Nastran's DMIG entries in a punch or bulk data file, in small, large or free fields. Other entries are passed over. */
import { indices } from '../../linalg/vector';
import { Entries } from '../entries';
import { Freedoms, mirrored, placesIn, sortFreedoms } from '../freedoms';
import { requireSparseSize } from '../limits';
import { Lines, warnOfOpenEnd } from '../lines';
import { damaged, type Findings, type Reader } from '../reader';

const FORM = { square: 1, rectangular: 2, symmetric: 6, numberedColumns: 9 };

interface Matrix {
  name: string;
  line: number;
  form: number;
  polar: boolean;
  declaredColumns: number;
  rows: Freedoms;
  columns: Freedoms;
  entries: Entries;
}

/** The data fields of a line: eight small ones or four large ones. */
function fieldsOf(line: string): string[] {
  const free = line.includes(',');
  const count = (free ? line.split(',')[0] : line.slice(0, 8)).includes('*') ? 4 : 8;
  const cut = (k: number): string => line.slice(8 + (64 / count) * k, 8 + (64 / count) * (k + 1));
  const words = free ? line.split(',').slice(1) : indices(count).map(cut);
  return indices(count).map((k) => words[k]?.trim() ?? '');
}

function withoutTabs(line: string): string {
  return line.split('\t').reduce((start, next) => start.padEnd(8 * (Math.floor(start.length / 8) + 1)) + next);
}

function readHeader(lines: Lines, [name, , form, type, , polar, , columns]: string[]): Matrix {
  if (!Object.values(FORM).includes(lines.count(form))) lines.fail(`${name} has the form ${form}, not 1, 2, 6 or 9`);
  const rows = new Freedoms();
  const entries = new Entries(lines.count(type) > 2);
  const declaredColumns = columns ? lines.count(columns) : 0;
  return {
    name,
    line: lines.line,
    form: Number(form),
    polar: Number(polar) > 0,
    declaredColumns,
    rows,
    columns: new Freedoms(),
    entries,
  };
}

function readMatrices(lines: Lines, found: Findings): Matrix[] {
  const matrices = new Map<string, Matrix>();
  let fields: string[] | undefined;
  let column: { matrix: Matrix; j: number } | undefined;
  const freedom = (list: Freedoms, node: string, direction: string): number =>
    list.numberOf(lines.count(node), lines.count(direction || '0'));
  for (let raw = lines.nextFilled('$'); raw !== undefined; raw = lines.nextFilled('$')) {
    const line = withoutTabs(raw.split('$')[0]);
    if (!/^([*+,]| {8})/.test(line)) {
      if (fields?.length) lines.fail('the header above is incomplete');
      [fields, column] = [/^DMIG\b/i.test(line) ? [] : undefined, undefined];
    }
    if (!fields) continue;
    fields.push(...fieldsOf(line));
    if (!column && fields[1] === '0') {
      if (fields.length < 8) continue;
      if (matrices.has(fields[0])) lines.fail(`${fields[0]} has a second header`);
      matrices.set(fields[0], readHeader(lines, fields));
      fields = undefined;
      continue;
    }
    if (!column) {
      const [name, node, direction] = fields.splice(0, 4);
      const matrix = matrices.get(name) ?? lines.fail(`a column of ${name} comes without its header`);
      column = { matrix, j: freedom(matrix.columns, node, direction) };
    }
    while (fields.length > 0) {
      const [node, direction, first, second] = fields.splice(0, 4);
      if (!(node || direction || first || second)) continue;
      const { rows, entries, polar } = column.matrix;
      const i = freedom(rows, node, direction);
      const a = lines.number(first);
      const b = second ? lines.number(second) : 0;
      const angle = (b * Math.PI) / 180;
      entries.put(i, column.j, polar ? a * Math.cos(angle) : a, polar ? a * Math.sin(angle) : b);
    }
  }
  if (fields?.length) lines.cutOff('the end of the header');
  for (const { name, rows } of matrices.values()) if (rows.labels.length === 0) found.skip(name, 'no entries');
  return [...matrices.values()].filter(({ rows }) => rows.labels.length > 0);
}

function addRectangular(
  { name, form, declaredColumns, rows, columns, entries }: Matrix,
  shared: string[],
  found: Findings,
): void {
  const known = new Set(shared);
  const rowLabels = rows.labels.every((label) => known.has(label)) ? shared : sortFreedoms(rows.labels);
  const isNumbered =
    form === FORM.numberedColumns &&
    columns.labels.every((label) => label.endsWith(':0') && parseInt(label) > 0 && parseInt(label) <= declaredColumns);
  const columnLabels = isNumbered ? undefined : sortFreedoms(columns.labels);
  const places = columnLabels
    ? placesIn(columnLabels, columns.labels)
    : columns.labels.map((label) => parseInt(label) - 1);
  const cols = columnLabels?.length ?? declaredColumns;
  requireSparseSize(name, rowLabels.length, cols);
  found.add(name, entries.renumber(placesIn(rowLabels, rows.labels), places).toMatrix(rowLabels.length, cols), {
    rowLabels,
    columnLabels,
  });
}

export const read: Reader = ({ text, progress }, found) => {
  const matrices = readMatrices(new Lines(text, progress), found);
  const isSquare = ({ form }: Matrix): boolean => form === FORM.square || form === FORM.symmetric;
  // The square matrices of one file share their coordinates, so that they line up.
  const labels = sortFreedoms(
    matrices.filter(isSquare).flatMap(({ rows, columns }) => [...rows.labels, ...columns.labels]),
  );
  for (const matrix of matrices) {
    if (!isSquare(matrix)) {
      addRectangular(matrix, labels, found);
      continue;
    }
    const { name, line, form, declaredColumns, rows, columns, entries } = matrix;
    const stored = entries
      .renumber(placesIn(labels, rows.labels), placesIn(labels, columns.labels))
      .toMatrix(labels.length, labels.length);
    if (declaredColumns > labels.length)
      found.warn(
        `${name} declares ${declaredColumns} columns, but ${labels.length} coordinates occur. Check that the file is not cut off.`,
      );
    const whole = form === FORM.symmetric ? mirrored(stored) : stored;
    if (!whole)
      damaged(`line ${line}`, `${name} is declared symmetric, but has an entry on both sides of the diagonal`);
    found.add(name, whole, { rowLabels: labels, columnLabels: labels });
  }
  warnOfOpenEnd(text, found);
};
