/** The points of a sweep: a grid of some parameters, times a seeded random sample of others. */
import { refuseOption } from '../../base/errors';
import type { Random } from '../../base/random';
import { suggestion } from '../../base/suggestion';

export const MAX_POINTS = 20_000;

interface GridAxis {
  parameter: string;
  values: Float64Array;
}

interface Scatter {
  parameter: string;
  distribution: 'normal' | 'uniform';
  /** The standard deviation, or a uniform law's half-width. */
  spread: number;
}

export interface SweepPlan {
  grid: GridAxis[];
  sample: Scatter[];
  /** The size of the sample. */
  count: number;
}

export interface SweepPoints {
  /** The grid's, and then the sample's. */
  parameters: string[];
  /** A row of values a point. The first parameter runs fastest. */
  points: number[][];
}

/** Whether the points follow each other along one parameter. */
export const isPath = ({ sample, grid }: SweepPlan): boolean => sample.length === 0 && grid.length === 1;

/** The plan's parameters, each of which the model must have, once. */
function variedParameters(nominal: Record<string, number>, { grid, sample }: SweepPlan): string[] {
  const named = [
    ...grid.map(({ parameter }, k) => ({ name: parameter, option: `grid.${k}.parameter` })),
    ...sample.map(({ parameter }, k) => ({ name: parameter, option: `sample.${k}.parameter` })),
  ];
  if (named.length === 0) refuseOption('grid', 'A sweep needs a parameter in "grid" or in "sample".');
  const parameters = named.map(({ name }) => name);
  named.forEach(({ name, option }, k) => {
    if (!Object.hasOwn(nominal, name))
      refuseOption(option, `The model has no parameter "${name}".${suggestion(name, Object.keys(nominal))}`);
    if (parameters.indexOf(name) < k) refuseOption(option, `The parameter "${name}" is named twice.`);
  });
  return parameters;
}

/** Every combination of the axes' values. */
function gridNodes(grid: GridAxis[]): number[][] {
  let nodes: number[][] = [[]];
  for (const { values } of grid) {
    const earlier = nodes;
    nodes = Array.from(values).flatMap((value) => earlier.map((node) => [...node, value]));
  }
  return nodes;
}

function deviation({ distribution, spread }: Scatter, random: Random): number {
  return spread * (distribution === 'normal' ? random.normal() : 2 * random.uniform() - 1);
}

/** Each random draw about the `nominal` values is combined with the whole grid. Refuses more than `MAX_POINTS`. */
export function samplePoints(nominal: Record<string, number>, plan: SweepPlan, random: Random): SweepPoints {
  const { grid, sample, count } = plan;
  const parameters = variedParameters(nominal, plan);
  const empty = grid.findIndex(({ values }) => values.length === 0);
  if (empty >= 0) refuseOption(`grid.${empty}.values`, `The parameter "${grid[empty].parameter}" has no values.`);
  const draws = sample.length > 0 ? count : 1;
  const total = grid.reduce((product, { values }) => product * values.length, draws);
  if (total > MAX_POINTS)
    refuseOption('grid', `The sweep is too large: ${total} points, where the limit is ${MAX_POINTS}.`);
  const nodes = gridNodes(grid);
  const draw = (): number[] => sample.map((scatter) => nominal[scatter.parameter] + deviation(scatter, random));
  const scattered = Array.from({ length: draws }, draw);
  return { parameters, points: scattered.flatMap((drawn) => nodes.map((node) => [...node, ...drawn])) };
}
