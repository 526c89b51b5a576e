/** Gains and other arrays as text to paste into a program. Every number keeps all its digits. */
import { refuse } from '../../base/errors';
import { denseArrayOf, exactText, reversedOrder, type Item, type NumberArray, type Writer } from './items';

const MAX_ENTRIES = 1_000_000;

function arraysOf(items: Item[]): (NumberArray & { name: string })[] {
  return items.flatMap((item) => {
    if ('text' in item) return [];
    const count = 'array' in item ? item.array.re.length : item.sparse.rows * item.sparse.cols;
    if (count > MAX_ENTRIES)
      refuse('too-large', `${item.name} has ${count} entries, too many for source code. Export it as MAT or NPZ.`);
    return count === 0 ? [] : { name: item.name, ...('array' in item ? item.array : denseArrayOf(item.sparse)) };
  });
}

/** The lines of the opening comment: what this is, the sign of a gain, and the result's warnings. */
function remarks(items: Item[], title: string): string[] {
  const isGain =
    items.some(({ name }) => name === 'K' || name === 'gain') && !items.some(({ name }) => name === 'kind');
  const warnings = items.flatMap((item) => ('text' in item && item.name === 'warnings' ? item.text : []));
  return [
    `${title}, written by Polewright.`,
    ...(isGain ? ['Feedback is negative: u = -K x.'] : []),
    ...warnings.map((text) => `Warning: ${text}`),
  ].map(
    // Nothing in a name may end the comment or carry it on to the next line.
    (line) =>
      line
        .replace(/[\p{C}\u2028\u2029\\]+/gu, ' ')
        .replaceAll('*/', '* /')
        .replaceAll('/*', '/ *'),
  );
}

/** Nested brackets with the last index fastest, a row on each line. */
function nested(cells: string[], shape: number[], [open, close]: string, indent: string = ''): string {
  if (shape.length === 0) return cells[0];
  if (shape.length === 1) return `${open}${cells.join(', ')}${close}`;
  const stride = cells.length / shape[0];
  const parts = Array.from({ length: shape[0] }, (_, k) =>
    nested(cells.slice(k * stride, (k + 1) * stride), shape.slice(1), open + close, `${indent}    `),
  );
  return `${open}\n${parts.map((part) => `${indent}    ${part},\n`).join('')}${indent}${close}`;
}

function numeral(value: number, infinity: string, undefinedValue: string): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? undefinedValue : `${value < 0 ? '-' : ''}${infinity}`;
  return exactText(value).replace(/^-?\d+$/, '$&.0');
}

export const writeHeader: Writer = (items, title) => {
  const guard = `POLEWRIGHT_${title.toUpperCase().replace(/[^A-Z\d]+/g, '_')}_H`;
  const parts = arraysOf(items).flatMap(({ name, shape, re, im }) =>
    im
      ? [
          { name: `${name}_re`, shape, values: re },
          { name: `${name}_im`, shape, values: im },
        ]
      : [{ name, shape, values: re }],
  );
  const declarations = parts.map(({ name, shape, values }) => {
    const cells = Array.from(reversedOrder(values, shape), (value) => numeral(value, 'INFINITY', 'NAN'));
    return `static const double ${name}${shape.map((size) => `[${size}]`).join('')} = ${nested(cells, shape, '{}')};`;
  });
  const includes = parts.some(({ values }) => !values.every(Number.isFinite)) ? ['#include <math.h>'] : [];
  const opening = [
    ...remarks(items, title).map((line) => `/* ${line} */`),
    `#ifndef ${guard}`,
    `#define ${guard}`,
    ...includes,
  ];
  return `${[opening.join('\n'), ...declarations, '#endif'].join('\n\n')}\n`;
};

export const writeMatlab: Writer = (items, title) => {
  const assignments = arraysOf(items).map(({ name, shape, re, im }) => {
    const text = (value: number): string => exactText(value).replace('Infinity', 'Inf');
    const cells = Array.from(re, (value, k) => {
      if (!im) return text(value);
      return Number.isFinite(im[k])
        ? `${text(value)}${im[k] < 0 ? '-' : '+'}${text(Math.abs(im[k]))}i`
        : `complex(${text(value)},${text(im[k])})`;
    });
    if (shape.length === 0) return `${name} = ${cells[0]};`;
    const rows = Array.from({ length: shape[0] }, (_, i) =>
      Array.from({ length: cells.length / shape[0] }, (_, j) => cells[i + j * shape[0]]).join(', '),
    );
    const literal = rows.length === 1 ? `[${rows[0]}]` : `[\n${rows.map((row) => `    ${row}\n`).join('')}]`;
    return `${name} = ${shape.length > 2 ? `reshape(${literal}, ${shape.join(', ')})` : literal};`;
  });
  return `${[
    remarks(items, title)
      .map((line) => `% ${line}`)
      .join('\n'),
    ...assignments,
  ].join('\n\n')}\n`;
};

export const writePython: Writer = (items, title) => {
  const assignments = arraysOf(items).map(({ name, shape, re, im }) => {
    const text = (value: number): string => numeral(value, 'np.inf', 'np.nan');
    const imaginary = im && reversedOrder(im, shape);
    const cells = Array.from(reversedOrder(re, shape), (value, k) =>
      imaginary ? `complex(${text(value)}, ${text(imaginary[k])})` : text(value),
    );
    return `${name} = ${shape.length === 0 ? cells[0] : `np.array(${nested(cells, shape, '[]')})`}`;
  });
  return `${[
    remarks(items, title)
      .map((line) => `# ${line}`)
      .join('\n'),
    'import numpy as np',
    ...assignments,
  ].join('\n\n')}\n`;
};
