/** Groups of variables, in each of which an equation has its own degree. */
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { suggestion } from '../../../base/suggestion';
import { toRows } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import { EXPANSION_LIMITS } from '../../../numerics/multivariate/expand';
import {
  constantExponents,
  linearExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { convexHull } from './convex-hull';
import { dilationFor, latticePoints, requireFewMonomials, type Polytope } from './polytope';

/**
 * Some of the variables, by index, and the points whose hull their exponents fill in whole
 * multiples.
 */
export interface VariableBlock {
  variables: number[];
  /** The simplex if left out. */
  polytope?: number[][];
}

/** A block with its variables by name, and a row for each point. */
export interface NamedBlock {
  variables: string[];
  polytope?: Matrix;
}

function readPolytope(polytope: Matrix, dimension: number): number[][] {
  const maxExponent = EXPANSION_LIMITS.degree;
  const isExponent = (k: number): boolean => Number.isInteger(k) && k >= 0 && k <= maxExponent;
  if (polytope.cols !== dimension || !polytope.data.every(isExponent))
    refuseOption(
      'blocks',
      `Each point of a block's polytope needs ${counted(dimension, 'whole number')} from 0 to ${maxExponent}.`,
    );
  const points = toRows(polytope);
  const hasOrigin = points.some((point) => point.every((k) => k === 0));
  if (!hasOrigin) refuseOption('blocks', "A block's polytope must include the point 0.");
  return points;
}

/** Undefined for no blocks. Refuses unless each of the `names` occurs exactly once. */
export function readBlocks(
  blocks: readonly NamedBlock[] | undefined,
  names: readonly string[],
): VariableBlock[] | undefined {
  if (!blocks?.length) return undefined;
  const listed = blocks.flatMap(({ variables }) => variables);
  const unknown = listed.find((name) => !names.includes(name));
  if (unknown !== undefined)
    refuseOption('blocks', `A block names the unknown variable "${unknown}".${suggestion(unknown, names)}`);
  const uncovered = names.find((name) => listed.filter((other) => other === name).length !== 1);
  if (uncovered)
    refuseOption('blocks', `The blocks must cover each variable exactly once, and do not cover ${uncovered} so.`);
  return blocks.map(({ variables, polytope }) => ({
    variables: variables.map((name) => names.indexOf(name)),
    polytope: polytope && readPolytope(polytope, variables.length),
  }));
}

/** A block's polytope, and each equation's degree in it. */
export function measureBlock(
  polynomials: readonly Multivariate[],
  { variables, polytope }: VariableBlock,
): { P: Polytope; degrees: number[] } {
  const P = convexHull(polytope ?? linearExponents(variables.length));
  if (!P) refuseOption('blocks', "A block's polytope is flat: it must have a volume.");
  const degrees = polynomials.map(({ terms }) => {
    const support = terms.map(({ exponents }) => variables.map((j) => exponents[j]));
    return dilationFor(P, support);
  });
  const outside = degrees.indexOf(Infinity);
  if (outside >= 0)
    refuseOption('blocks', `No dilation of a block's polytope holds the terms of equation ${outside + 1}.`);
  return { P, degrees };
}

/** The exponents whose part in each block lies in that block's polytope. Refuses too many. */
export function productPoints(blocks: readonly VariableBlock[], polytopes: readonly Polytope[]): Exponents[] {
  const variableCount = sum(blocks.map(({ variables }) => variables.length));
  let points = [constantExponents(variableCount)];
  for (const [k, { variables }] of blocks.entries()) {
    const parts = latticePoints(polytopes[k]);
    requireFewMonomials(points.length * parts.length);
    const withPart = (x: number[], part: number[]): number[] =>
      x.map((value, j) => part[variables.indexOf(j)] ?? value);
    points = points.flatMap((x) => parts.map((part) => withPart(x, part)));
  }
  return points;
}
