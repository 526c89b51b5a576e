import { formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { distanceCurves, perturbedPolePaths, type DistanceCurve } from '../../../methods/robustness/curves';
import type { DenseLoop } from '../../../methods/robustness/dense-loop';
import { isRealScalar } from '../../../methods/robustness/perturbation';
import type { PerturbedMatrix } from '../../../methods/robustness/plant';
import type { RadiusProblem } from '../../../methods/robustness/problem';
import type { StabilityRadius } from '../../../methods/robustness/radius';
import { poleMap, rootSeries } from '../../shared/pole-map';
import type { RadiusFields } from './results';

/** The distance is drawn up to this multiple of the radius. */
const HEADROOM = 1e3;

function distanceSeries(problem: RadiusProblem, loop: DenseLoop, found: StabilityRadius): Series[] {
  const { ofLoop, ofFullModel, atVisited } = distanceCurves(problem, loop, found);
  const series: Series[] = [];
  const draw = (name: string, curve: DistanceCurve | undefined, style: Series['style']): void => {
    if (curve) series.push({ name, x: curve.frequencies, y: curve.distances, style });
  };
  draw(ofFullModel ? 'Reduced model' : 'Model', ofLoop, 'line');
  draw('Full model', ofFullModel, 'circles');
  draw('Points visited', atVisited, 'points');
  return series;
}

function distanceFigure(problem: RadiusProblem, loop: DenseLoop, found: StabilityRadius): Plot {
  const { radius, frequency } = found;
  const { isReal } = problem.plant;
  const series = distanceSeries(problem, loop, found);
  const highest = maximum(series.flatMap(({ y }) => Array.from(y).filter(Number.isFinite)));
  const max = highest > HEADROOM * radius ? HEADROOM * radius : undefined;
  // A logarithmic axis has no place for 0.
  const x = frequency === 0 && isReal ? undefined : frequency;
  const marks = [{ label: `Radius ${formatNumber(radius)}`, x, y: radius }];
  return {
    type: 'plot',
    id: 'distance',
    title: 'The least perturbation that puts a pole at each frequency',
    caption: isRealScalar(problem.structure, loop)
      ? 'The curve allows a complex perturbation; a real one exists only at isolated frequencies, such as the marked one.'
      : 'Its lowest point is the stability radius.',
    x: { label: 'Frequency', unit: 'rad/s', scale: isReal ? 'log' : 'linear' },
    panels: [{ y: { label: 'Norm of Δ', scale: 'log', max }, series, marks }],
  };
}

function driftFigure(perturbed: PerturbedMatrix, loop: DenseLoop, delta: ComplexMatrix, found: StabilityRadius): Plot {
  const { onTheWay, final } = perturbedPolePaths(loop, perturbed, delta);
  const series = [
    rootSeries('As Δ grows', onTheWay, 'dots'),
    rootSeries('Unperturbed', loop.poles, 'circles', true),
    rootSeries('At the radius', final),
  ];
  const poles = found.dimension === undefined ? 'Poles' : 'Poles of the reduced model';
  const map = poleMap(series, undefined, `${poles} as the worst perturbation grows`);
  map.panels[0].marks = [{ label: 'On the axis', x: 0, y: found.frequency }];
  return { ...map, id: 'pole-drift' };
}

function valuesOf({ radius, frequency, certified, iterations, subspaceDimension }: RadiusFields): View['values'] {
  return [
    { label: 'Stability radius', value: radius },
    ...(frequency === undefined ? [] : [{ label: 'Frequency', value: frequency, unit: 'rad/s' }]),
    { label: 'Certified', value: certified },
    { label: 'Iterations', value: iterations },
    ...(subspaceDimension === undefined ? [] : [{ label: 'Subspace dimension', value: subspaceDimension }]),
  ];
}

export function presentRadius(fields: RadiusFields, found: StabilityRadius, problem: RadiusProblem): View {
  const { radius, frequency, loop, searchedDelta } = found;
  const { perturbed, structure } = problem;
  const change = `${structure.isHermitian ? 'Hermitian ' : ''}change of ${perturbed}`;
  const values = valuesOf(fields);
  if (!searchedDelta || !loop) {
    const verb = fields.certified ? 'can move' : 'was found that moves';
    return { summary: `No such ${change} ${verb} a pole to the axis.`, values, figures: [], tables: [] };
  }
  const verdict = fields.certified ? 'no smaller one does' : 'a smaller one may exist';
  return {
    summary:
      `A ${change} of norm ${formatNumber(radius)} puts a pole on the axis at ` +
      `${formatFrequency(frequency)}; ${verdict}.`,
    values,
    figures: [distanceFigure(problem, loop, found), driftFigure(perturbed, loop, searchedDelta, found)],
    tables: [],
  };
}
