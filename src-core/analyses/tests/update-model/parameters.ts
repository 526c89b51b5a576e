/** The ways of naming what may change. Each gives matrices Kⱼ, for K(p) = K + Σ pⱼKⱼ. */
import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { applyToVector, diagonalOf, isSymmetric } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import { sizeText, type SparseMatrix } from '../../../linalg/types';
import { vectorOf } from '../../../linalg/vector';
import { findCoordinate } from '../../../methods/identification/structure';
import { stateName } from '../../../models/labels';
import { linkMatrix, type Link } from '../../../models/parametric/assembly';
import type { SecondOrderModel } from '../../../models/second-order';
import { realMatrix } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

/** More springs than this are not proposed: no test determines them. */
const MAX_PROPOSED = 20;
/** A row sum below this share of its diagonal entry is the rounding of a typed K, not a spring. */
const NO_SPRING = 1e-6;

export const parameterOptions = {
  named: z.array(z.string()).optional().meta({
    label: 'Named parameters',
    help: 'Of a built model, those that may change. They come before matrices and springs.',
  }),
  springs: z
    .array(
      z.strictObject({
        from: z.string().meta({ label: 'From', help: 'A coordinate, by name or by number from 1.' }),
        to: z.string().optional().meta({ label: 'To', help: 'Another coordinate; "ground" or empty for the ground.' }),
        stiffness: z
          .number()
          .positive()
          .optional()
          .meta({ label: 'Stiffness', help: 'What it has now; read from K if empty.' }),
        name: z.string().max(200).optional().meta({ label: 'Name', help: 'For the result.' }),
      }),
    )
    .optional()
    .meta({
      label: 'Springs',
      help: 'The springs that may change. With none, and no matrices, K is scaled as a whole.',
    }),
  stiffnesses: z.array(realMatrix()).optional().meta({
    label: 'Stiffness matrices',
    help: 'Parts of K that may change, such as substructures. They come before the springs.',
    advanced: true,
  }),
};

export interface Parameter {
  name: string;
  /** How a sentence calls it, if not by its name. */
  subject?: string;
  matrix: SparseMatrix;
  /** Whether the matrix is what K holds now, so that the parameter is a relative change. */
  isRelative: boolean;
  /** A spring's present stiffness. */
  nominal?: number;
}

/** K read as springs: its couplings negated, and its row sums to the ground. Some may be negative. */
function linksOf({ K }: SecondOrderModel): Link[] {
  const diagonal = diagonalOf(K);
  const links = Array.from(
    applyToVector(
      K,
      vectorOf(K.rows, () => 1),
    ),
    (value, i): Link => [i, -1, value],
  );
  sparse.forEachEntry(K, (i, j, value) => i > j && links.push([i, j, -value]));
  return links.filter(([i, , value]) => Math.abs(value) > NO_SPRING * Math.abs(diagonal[i]));
}

/** K's own springs, if it consists of a few. */
export function proposeSprings(model: SecondOrderModel): { from: string; to: string }[] | undefined {
  const links = linksOf(model);
  if (links.length > MAX_PROPOSED || links.some(([, , value]) => value < 0)) return undefined;
  return links.map(([i, j]) => ({ from: stateName(model, i), to: j < 0 ? 'ground' : stateName(model, j) }));
}

function springParameters(
  model: SecondOrderModel,
  springs: NonNullable<OptionsOf<typeof parameterOptions>['springs']>,
): Parameter[] {
  const links = linksOf(model);
  return springs.map(({ from, to = '', stiffness, name }, k) => {
    const [low, high] = [from, to]
      .map((end, side) =>
        /^\s*(ground)?\s*$/i.test(end) ? -1 : findCoordinate(model, end, `springs.${k}.${side ? 'to' : 'from'}`),
      )
      .sort((a, b) => a - b);
    if (low === high) refuseOption(`springs.${k}.to`, `Spring ${k + 1} has both ends in one place.`);
    const ends = `${low < 0 ? 'ground' : stateName(model, low)} to ${stateName(model, high)}`;
    const nominal = stiffness ?? links.find(([i, j]) => i === high && j === low)?.[2] ?? 0;
    if (nominal <= 0) refuseOption(`springs.${k}.stiffness`, `K shows no spring from ${ends}. Give its stiffness.`);
    return {
      name: name || ends,
      subject: name || `the spring from ${ends}`,
      matrix: linkMatrix(model.K.rows, [[high, low, nominal]]),
      isRelative: true,
      nominal,
    };
  });
}

export function parametersOf(
  model: SecondOrderModel,
  { springs = [], stiffnesses = [] }: OptionsOf<typeof parameterOptions>,
  named: readonly Parameter[],
): Parameter[] {
  const matrices = stiffnesses.map((A, j): Parameter => {
    const field = `stiffnesses.${j}`;
    if (sizeText(A) !== sizeText(model.K))
      refuseOption(field, `Stiffness matrix ${j + 1} has the size ${sizeText(A)}, but K is ${sizeText(model.K)}.`);
    if (!isSymmetric(A, 1e-10)) refuseOption(field, `Stiffness matrix ${j + 1} is not symmetric.`);
    return { name: `Matrix ${j + 1}`, matrix: sparse.from(A), isRelative: false };
  });
  const all = [...named, ...matrices, ...springParameters(model, springs)];
  return all.length > 0
    ? all
    : [{ name: 'All of K', subject: 'the whole structure', matrix: sparse.from(model.K), isRelative: true }];
}
