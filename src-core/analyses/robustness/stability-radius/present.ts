import { formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import type { ComplexMatrix } from '../../../linalg/types';
import { geomspace, indices, linspace, maximum, minimum } from '../../../linalg/vector';
import type { DenseLoop } from '../../../methods/robustness/dense-loop';
import { fullResponse } from '../../../methods/robustness/subspace';
import { poleMap, rootSeries } from '../../shared/pole-map';
import type { RadiusDetails, RadiusFields } from './analysis';

/** Operations to spend on a curve. */
const CURVE_BUDGET = 1e9;
/** Each point of a large model's own curve costs a sparse LU. */
const FULL_POINTS = 40;
/** The distance is drawn up to this multiple of the radius. */
const HEADROOM = 1e3;

function distanceFigure(
  { radius, frequency = 0 }: RadiusFields,
  { plant, perturbed, structure, loop, isReduced, visited }: RadiusDetails & { loop: DenseLoop },
): Plot {
  const sizes = loop.poles.map(complex.abs).filter((size) => size > 0);
  const bottom = Math.min(minimum(sizes), frequency || Infinity) / 3;
  const top = 2 * maximum(sizes);
  const m = Math.max(loop.B.cols, loop.C.rows);
  const count = Math.max(
    20,
    Math.min(400, Math.floor(CURVE_BUDGET / (m * (loop.A.rows ** 2 + (structure.isHermitian ? 4000 : 40) * m * m)))),
  );
  const grid = (points: number): Float64Array =>
    plant.isReal ? geomspace(bottom, top, points) : linspace(-top, top, points);
  const resonances = loop.poles.slice(0, count).map(({ im }) => im);
  const shown = (frequencies: Iterable<number>): Float64Array =>
    Float64Array.from(new Set(frequencies))
      .filter((w) => !plant.isReal || w >= bottom)
      .sort();
  // A real number meets a lone channel only where that is real, so the unstructured distance is the curve to see there.
  const isPointwise = structure.isHermitian && m === 1;
  const distance = (G: ComplexMatrix): number =>
    1 / (isPointwise ? complexMatrix.frobeniusNorm(G) : structure.gainOf(G).gain);
  const curve = (name: string, x: Float64Array, at: (w: number) => ComplexMatrix, style: Series['style']): Series => ({
    name,
    x,
    y: x.map((w) => distance(at(w))),
    style,
  });
  const respond = fullResponse(plant, perturbed);
  const series = [
    curve(isReduced ? 'Reduced model' : 'Model', shown([...grid(count), ...resonances, frequency]), loop.at, 'line'),
    ...(isReduced ? [curve('Full model', grid(FULL_POINTS), (w) => respond(plant.resolventAt(w)), 'circles')] : []),
    ...(visited.length > 0
      ? [
          curve(
            'Points visited',
            shown(visited.filter((_, k) => k % Math.ceil(visited.length / count) === 0)),
            loop.at,
            'points',
          ),
        ]
      : []),
  ];
  const highest = maximum(series.map(({ y }) => maximum(Array.from(y).filter(Number.isFinite))));
  return {
    type: 'plot',
    id: 'distance',
    title: 'The least perturbation that puts a pole at each frequency',
    caption: isPointwise
      ? 'The curve allows a complex perturbation; a real one exists only at isolated frequencies, such as the marked one.'
      : 'Its lowest point is the stability radius.',
    x: { label: 'Frequency', unit: 'rad/s', scale: plant.isReal ? 'log' : 'linear' },
    panels: [
      {
        y: { label: 'Norm of Δ', scale: 'log', max: highest > HEADROOM * radius ? HEADROOM * radius : undefined },
        series,
        marks: [
          {
            label: `Radius ${formatNumber(radius)}`,
            x: frequency === 0 && plant.isReal ? undefined : frequency,
            y: radius,
          },
        ],
      },
    ],
  };
}

function driftFigure(
  { frequency = 0 }: RadiusFields,
  { delta, perturbed, loop, isReduced }: RadiusDetails & { loop: DenseLoop },
): Plot {
  const change = complexMatrix.multiply(loop.B, delta!, loop.C);
  const polesAt = (share: number): ReturnType<typeof eigenvalues> =>
    eigenvalues(complexMatrix.add(loop.A, change, perturbed === 'R' ? -share : share));
  const steps = loop.A.rows > 300 ? 1 : loop.A.rows > 60 ? 4 : 16;
  const between = indices(steps - 1).flatMap((k) => polesAt((k + 1) / steps));
  const series = [
    rootSeries('As Δ grows', between, 'dots'),
    rootSeries('Unperturbed', loop.poles, 'circles', true),
    rootSeries('At the radius', polesAt(1)),
  ];
  const map = poleMap(
    series,
    undefined,
    `Poles${isReduced ? ' of the reduced model' : ''} as the worst perturbation grows`,
  );
  map.panels[0].marks = [{ label: 'On the axis', x: 0, y: frequency }];
  return { ...map, id: 'pole-drift' };
}

export function presentRadius(fields: RadiusFields, details: RadiusDetails): View {
  const { radius, frequency, certified, iterations, subspaceDimension } = fields;
  const { loop, perturbed, structure } = details;
  const kind = `${structure.isHermitian ? 'Hermitian ' : ''}change of ${perturbed}`;
  const values = [
    { label: 'Stability radius', value: radius },
    ...(frequency === undefined ? [] : [{ label: 'Frequency', value: frequency, unit: 'rad/s' }]),
    { label: 'Certified', value: certified },
    { label: 'Iterations', value: iterations },
    ...(subspaceDimension === undefined ? [] : [{ label: 'Subspace dimension', value: subspaceDimension }]),
  ];
  if (frequency === undefined || !loop)
    return {
      summary: `No such ${kind} ${certified ? 'can move' : 'was found that moves'} a pole to the axis.`,
      values,
      figures: [],
      tables: [],
    };
  return {
    summary: `A ${kind} of norm ${formatNumber(radius)} puts a pole on the axis at ${formatFrequency(frequency)}; ${certified ? 'no smaller one does' : 'a smaller one may exist'}.`,
    values,
    figures: [distanceFigure(fields, { ...details, loop }), driftFigure(fields, { ...details, loop })],
    tables: [],
  };
}
