/** One matrix: a sparse one in coordinate form, a dense one as an array. */
import { forEachEntry } from '../../linalg/sparse/matrix';
import { exactText, matrixOf, type Writer } from './items';

export const write: Writer = ([item], title) => {
  const lines: string[] = [];
  const begin = (layout: string, complex: unknown, ...size: number[]): void => {
    lines.push(
      `%%MatrixMarket matrix ${layout} ${complex ? 'complex' : 'real'} general`,
      `% ${title}: ${item.name}`,
      size.join(' '),
    );
  };
  if ('sparse' in item) {
    const { rows, cols, values, imaginary } = item.sparse;
    begin('coordinate', imaginary, rows, cols, values.length);
    forEachEntry(item.sparse, (i, j, re, im) =>
      lines.push(`${i + 1} ${j + 1} ${exactText(re)}${imaginary ? ` ${exactText(im)}` : ''}`),
    );
  } else if ('array' in item) {
    const { rows, cols } = matrixOf(item.array);
    const { re, im } = item.array;
    begin('array', im, rows, cols);
    re.forEach((value, k) => lines.push(im ? `${exactText(value)} ${exactText(im[k])}` : exactText(value)));
  }
  return `${lines.join('\n')}\n`;
};
