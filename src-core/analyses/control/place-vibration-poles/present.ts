import type { Plot, Series, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { sideBySide, transpose } from '../../../linalg/matrix';
import { isZero, transposed } from '../../../linalg/operations';
import type { Complex } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import { borderedStructure, closedStructure } from '../../../methods/placement/vibration/closed-structure';
import type { Design } from '../../../methods/placement/vibration/design';
import { isLarge } from '../../../methods/placement/vibration/large';
import type { VibrationPlacement } from '../../../methods/placement/vibration/place';
import { inputName } from '../../../models/labels';
import type { SecondOrderModel } from '../../../models/second-order';
import { pairByDistance } from '../../../numerics/assignment';
import type { StudyContext } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { instabilityText } from '../shared/placement/closed-loop';
import { poleCloud } from '../shared/placement/cloud';
import {
  cutNote,
  gainTable,
  historyFigure,
  MAX_ROWS,
  NOT_UNIQUE,
  outcomeText,
  placementMap,
} from '../shared/placement/views';
import type { Options } from './options';

interface ModeChange {
  before: Complex;
  after: Complex;
  isMoved: boolean;
}

/** The figures reach this factor above the highest moved mode; a stiff model's top modes would crowd out the rest. */
const REACH = 8;

/** By rising frequency, a pair once. A moved pole is taken to come from the nearest open-loop one. */
function modeChanges({ movedPoles, keptPoles, poles }: Design): ModeChange[] {
  const origins = pairByDistance(poles.slice(0, movedPoles.length), movedPoles);
  return poles
    .map((after, j) => ({
      before: j < movedPoles.length ? movedPoles[origins[j]] : keptPoles[j - movedPoles.length],
      after,
      isMoved: j < movedPoles.length,
    }))
    .filter(({ after }) => after.im >= 0)
    .sort((a, b) => complex.abs(a.before) - complex.abs(b.before));
}

const frequencyOf = (pole: Complex): number => naturalFrequency(pole);
const dampingOf = (pole: Complex): number => 100 * dampingRatio(pole);

function modesFigure(changes: ModeChange[]): Plot {
  const x = indices(changes.length).map((k) => k + 1);
  const series = (quantity: (pole: Complex) => number): Series[] => [
    { name: 'Open loop', x, y: changes.map(({ before }) => quantity(before)), style: 'circles', muted: true },
    { name: 'Closed loop', x, y: changes.map(({ after }) => quantity(after)), style: 'crosses' },
  ];
  return {
    type: 'plot',
    id: 'mode-changes',
    title: 'Frequency and damping by mode',
    caption: 'A cross inside its circle is a mode that has not moved.',
    x: { label: 'Mode', integer: true, min: 0.5, max: changes.length + 0.5 },
    panels: [
      { y: { label: 'Frequency', unit: 'rad/s' }, series: series(frequencyOf) },
      { y: { label: 'Damping', unit: '%' }, series: series(dampingOf) },
    ],
  };
}

function modesTable(changes: ModeChange[]): Table {
  return {
    id: 'modes',
    title: 'Modes before and after',
    columns: [
      { label: 'Mode' },
      { label: 'Request' },
      { label: 'Frequency before', unit: 'rad/s' },
      { label: 'Frequency after', unit: 'rad/s' },
      { label: 'Damping before', unit: '%' },
      { label: 'Damping after', unit: '%' },
      { label: 'Closed-loop pole', unit: '1/s' },
    ],
    rows: changes
      .slice(0, MAX_ROWS)
      .map(({ before, after, isMoved }, k) => [
        k + 1,
        isMoved ? 'moved' : 'kept',
        ...[frequencyOf, dampingOf].flatMap((quantity) => [quantity(before), quantity(after)]),
        after,
      ]),
    note: cutNote(changes.length),
  };
}

/** At the model's measured displacements, or else where the actuators act. */
function receptanceFigure(model: SecondOrderModel, { fields }: VibrationPlacement, range?: [number, number]): Plot {
  const names = indices(model.B!.cols).map((j) => `at ${inputName(model, j)}`);
  const seen: SecondOrderModel = isZero(model.Cp)
    ? { ...model, Cp: transposed(model.B!), Cv: undefined, outputNames: names, outputUnits: undefined }
    : { ...model, Cv: undefined };
  const loops = [
    { name: 'Open loop', model: seen, muted: true },
    {
      name: 'Closed loop',
      model: (isLarge(model) ? borderedStructure : closedStructure)(seen, fields.positionGain, fields.velocityGain),
    },
  ];
  const caption =
    'Where the phase falls at an antiresonance, that zero lies in the right half-plane; the poles alone decide stability.';
  return { ...compareBode(loops, 'Receptance before and after', range), caption };
}

export function present(
  result: VibrationPlacement,
  { model, options, context }: { model: SecondOrderModel; options: Options; context: StudyContext },
): View {
  const { method, positionGain, velocityGain, gainNorm, poles, keptPoles, poleError, spillOver, history } =
    result.fields;
  const design = result.details!;
  const changes = modeChanges(design);
  const moving = [...design.movedPoles, ...options.poles].map(complex.abs);
  const top = REACH * maximum(moving);
  const isNear = (pole: Complex): boolean => complex.abs(pole) <= top || top === 0;
  const lowest = minimum(moving.filter((size) => size > 1e-6 * top));
  const { A, B, K } = design.loop;
  const cloud = poleCloud(A, B, K, context, isNear);
  const map = placementMap(
    {
      open: [...design.movedPoles, ...keptPoles].filter(isNear),
      wanted: options.poles,
      achieved: poles.filter(isNear),
    },
    cloud,
  );
  const far = poles.filter((pole) => !isNear(pole)).length;
  const inputs = indices(positionGain.rows).map((j) => inputName(model, j));
  const outcome = outcomeText(options.poles.length, isLarge(model) ? 0 : keptPoles.length, poleError, gainNorm);
  const sample = isLarge(model) ? ` The spill-over was checked on ${keptPoles.length} of the other poles.` : '';
  return {
    summary: `${outcome}.${instabilityText(poles)}${sample}${inputs.length > 1 ? ` ${NOT_UNIQUE}` : ''}`,
    values: [
      { label: 'Method', value: method },
      { label: 'Norm of the gain', value: gainNorm },
      { label: 'Pole error', value: poleError },
      { label: 'Spill-over', value: spillOver },
    ],
    figures: [
      receptanceFigure(model, result, top > 0 ? [lowest / REACH, top] : undefined),
      far > 0 ? { ...map, caption: `${map.caption} The ${far} fastest poles lie outside.` } : map,
      modesFigure(changes.filter(({ before }) => isNear(before))),
      ...(history && history.length > 1 ? [historyFigure(history, 'Misfit of the poles')] : []),
    ],
    tables: [
      modesTable(changes),
      gainTable(
        'Gains, transposed',
        'Coordinate',
        (k) => model.coordinateNames?.[k] || `q${k + 1}`,
        ['position', 'velocity'].flatMap((quantity) => inputs.map((name) => `${name}, ${quantity}`)),
        sideBySide(transpose(positionGain), transpose(velocityGain)),
      ),
    ],
    ...(context.isDraft && { isDraft: true }),
  };
}
