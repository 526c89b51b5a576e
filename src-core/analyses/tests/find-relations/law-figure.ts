/** A law in two variables as a curve through the points; one in three as curves at several values of the third. */
import { formatNumber } from '../../../base/format';
import type { Plot, Series } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { column } from '../../../linalg/matrix';
import { indices, linspace, maxAbs, maximum, minimum } from '../../../linalg/vector';
import type { Data, Judged } from '../../../methods/relations/evidence';
import { spreadOver } from '../../../methods/relations/samples';
import type { MeasurementsModel } from '../../../models/measurements';
import { constant, hasRealCoefficients, substitute, variable } from '../../../numerics/multivariate/polynomial';
import { zeroCurve } from '../../shared/polynomials/zero-curves';

/** A variable takes part in a law if its terms reach this share of the largest one. */
const MIN_SHARE = 0.02;
const SLICES = 5;
export const MAX_DOTS = 2000;

export function lawFigure({ polynomial }: Judged, number: number, data: Data, model: MeasurementsModel): Plot[] {
  const { U, center, width } = data;
  if (!('data' in U) || !hasRealCoefficients(polynomial)) return [];
  const ranges = indices(U.cols).map((k) => [minimum(column(U, k)), maximum(column(U, k))]);
  const sizes = polynomial.terms.map(({ exponents, coefficient }) =>
    exponents.reduce((size, power, k) => size * maxAbs(ranges[k]) ** power, Math.abs(coefficient.re)),
  );
  const main = polynomial.terms.filter((_, t) => sizes[t] > MIN_SHARE * maximum(sizes));
  const involved = indices(U.cols).filter(
    (k) => main.some(({ exponents }) => exponents[k] > 0) && ranges[k][0] < ranges[k][1],
  );
  if (involved.length < 2 || involved.length > 3) return [];
  // A table usually ends with what the other columns determine.
  const [y, x, third] = involved.reverse();
  const physical = (k: number, u: number): number => center[k].re + width[k] * u;
  const window = [x, y].map((k): [number, number] => {
    const room = (ranges[k][1] - ranges[k][0]) / 20;
    return [ranges[k][0] - room, ranges[k][1] + room];
  });
  const levels = third === undefined ? [0] : [...linspace(ranges[third][0], ranges[third][1], SLICES)];
  const curves = levels.map((level): Series => {
    const held = ranges.map(([low, high], k) =>
      k === x || k === y
        ? variable(2, Number(k === y))
        : constant(2, complex.of(k === third ? level : (low + high) / 2)),
    );
    const name =
      third === undefined
        ? 'Law'
        : `${model.variables[third]} ${formatNumber(physical(third, level), 3)} ${model.units?.[third] ?? ''}`.trim();
    const curve = zeroCurve(name, substitute(polynomial, held), window);
    return { name, x: Array.from(curve.x, (u) => physical(x, u)), y: Array.from(curve.y, (u) => physical(y, u)) };
  });
  const [dotsX, dotsY] = [x, y].map((k) =>
    spreadOver(U.rows, MAX_DOTS).map((i) => physical(k, U.data[i + k * U.rows])),
  );
  const dots: Series = { name: 'Measured', x: dotsX, y: dotsY, style: U.rows > 50 ? 'dots' : 'points', muted: true };
  const [across, up] = [x, y].map((k) => ({ label: model.variables[k], unit: model.units?.[k] || undefined }));
  return [
    {
      type: 'plot',
      id: `law-${number}`,
      title: `Law ${number}`,
      x: across,
      panels: [{ y: up, series: [dots, ...curves] }],
    },
  ];
}
