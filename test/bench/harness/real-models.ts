import { runStudy } from '../../../src-core/analyses/study';
import { readFile } from '../../../src-core/formats/read';
import { toDense } from '../../../src-core/linalg/sparse/matrix';
import { dataFile, type Row } from './row';

/** The named variables of one of the real models. */
export async function realModel(file: string, ...names: string[]) {
  const { variables } = await readFile(dataFile(file));
  return Object.fromEntries(names.map((name) => [name, variables.find((variable) => variable.name === name).matrix]));
}

/** A study on a real state-space model. Its first check stands for the error unless there is a better one. */
export function onRealModel(
  name: string,
  file: string,
  analysis: string,
  options,
  rest: Partial<Row> = {},
  error = ({ checks }) => checks[0].value,
): Row {
  return {
    name: `${name}, ${file}`,
    needs: [dataFile(`${file}.mat`)],
    async prepare() {
      const matrices = await realModel(`${file}.mat`, 'A', 'B', 'C');
      const inputs = Object.fromEntries(Object.entries(matrices).map(([key, matrix]) => [key, toDense(matrix)]));
      return { run: () => runStudy({ analysis, model: { kind: 'state-space', ...matrices }, options }), error, inputs };
    },
    ...rest,
  };
}
