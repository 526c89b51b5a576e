import { keptWith } from '../../../base/lazy';
import type { Plot, Series, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { sideBySide, transpose } from '../../../linalg/matrix';
import { isZero, transposed } from '../../../linalg/operations';
import type { Complex } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import type { FeedbackLoop } from '../../../methods/placement/closed-loop';
import { partnersOf } from '../../../methods/placement/poles';
import { borderedStructure, closedStructure } from '../../../methods/placement/vibration/closed-structure';
import { isLargeStructure } from '../../../methods/placement/vibration/large';
import { inputName } from '../../../models/labels';
import type { SecondOrderModel } from '../../../models/second-order';
import type { StudyContext } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { instabilityText, notUniqueText, outcomeText } from '../shared/placement/sentences';
import { cutNote, gainTable, MAX_ROWS, placementMap, poleCloud, progressFigures } from '../shared/placement/views';
import type { VibrationOptions } from './options';
import type { VibrationFields } from './results';

interface ModeChange {
  before: Complex;
  after: Complex;
  isMoved: boolean;
}

/**
 * The figures reach this factor beyond the moved modes; a stiff model's top modes would crowd out
 * the rest.
 */
const MARGIN = 8;
/** A pole below this share of the figures' top frequency is at rest, and does not set their bottom. */
const AT_REST = 1e-6;

/** By rising frequency, a pair once. A moved pole is taken to come from the nearest open-loop one. */
function modeChanges({ movedPoles, keptPoles, poles }: VibrationFields): ModeChange[] {
  const origins = [...partnersOf(poles.slice(0, movedPoles.length), movedPoles), ...keptPoles];
  return poles
    .map((after, j) => ({ before: origins[j], after, isMoved: j < movedPoles.length }))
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
        frequencyOf(before),
        frequencyOf(after),
        dampingOf(before),
        dampingOf(after),
        after,
      ]),
    note: cutNote(changes.length),
  };
}

function gainsTable({ positionGain, velocityGain }: VibrationFields, model: SecondOrderModel): Table {
  const inputs = indices(positionGain.rows).map((j) => inputName(model, j));
  const headings = [
    'Coordinate',
    ...inputs.map((name) => `${name}, position`),
    ...inputs.map((name) => `${name}, velocity`),
  ];
  const rowName = (k: number): string => model.coordinateNames?.[k] || `q${k + 1}`;
  const gains = sideBySide(transpose(positionGain), transpose(velocityGain));
  return gainTable('Gains, transposed', headings, rowName, gains);
}

/**
 * The model with displacements for outputs: its measured ones, or else those where the actuators
 * act. It is the same object through a drag, so that whatever the figure keeps with a model lasts.
 */
const withDisplacementOutputs = keptWith((model: SecondOrderModel): SecondOrderModel => {
  if (!isZero(model.Cp)) return { ...model, Cv: undefined };
  const outputNames = indices(model.B!.cols).map((j) => `at ${inputName(model, j)}`);
  return { ...model, Cp: transposed(model.B!), Cv: undefined, outputNames, outputUnits: undefined };
});

function receptanceFigure(model: SecondOrderModel, fields: VibrationFields, range?: [number, number]): Plot {
  const open = withDisplacementOutputs(model);
  const close = isLargeStructure(model) ? borderedStructure : closedStructure;
  const loops = [
    { name: 'Open loop', model: open, muted: true },
    { name: 'Closed loop', model: close(open, fields.positionGain, fields.velocityGain) },
  ];
  const caption =
    'Where the phase falls at an antiresonance, that zero lies in the right half-plane; ' +
    'the poles alone decide stability.';
  return { ...compareBode(loops, 'Receptance before and after', range), caption };
}

function poleFigure(
  { poles, movedPoles, keptPoles }: VibrationFields,
  wanted: Complex[],
  cloud: Complex[],
  isShown: (pole: Complex) => boolean,
): Plot {
  const open = [...movedPoles, ...keptPoles].filter(isShown);
  const achieved = poles.filter(isShown);
  const map = placementMap({ open, wanted, achieved, cloud: cloud.filter(isShown) });
  const outside = poles.length - achieved.length;
  return outside > 0 ? { ...map, caption: `${map.caption} The ${outside} fastest poles lie outside.` } : map;
}

function summaryOf(fields: VibrationFields, placed: number, isLarge: boolean): string {
  const { poles, keptPoles, poleError, gainNorm, positionGain } = fields;
  const parts = [
    `${outcomeText(placed, isLarge ? 0 : keptPoles.length, poleError, gainNorm)}.`,
    instabilityText(poles),
    isLarge ? ` The spill-over was checked on ${keptPoles.length} of the other poles.` : '',
    notUniqueText(positionGain.rows, 'inputs'),
  ];
  return parts.join('');
}

export function presentDesign(
  fields: VibrationFields,
  loop: FeedbackLoop,
  { model, options, context }: { model: SecondOrderModel; options: VibrationOptions; context: StudyContext },
): View {
  const speeds = [...fields.movedPoles, ...options.poles].map(complex.abs);
  const top = MARGIN * maximum(speeds);
  const bottom = minimum(speeds.filter((speed) => speed > AT_REST * top)) / MARGIN;
  const isShown = (pole: Complex): boolean => complex.abs(pole) <= top || top === 0;
  const changes = modeChanges(fields);
  const cloud = poleCloud(loop, context);
  const measure = 'Misfit of the poles';
  return {
    summary: summaryOf(fields, options.poles.length, isLargeStructure(model)),
    values: [
      { label: 'Method', value: fields.method },
      { label: 'Norm of the gain', value: fields.gainNorm },
      { label: 'Pole error', value: fields.poleError },
      { label: 'Spill-over', value: fields.spillOver },
    ],
    figures: [
      receptanceFigure(model, fields, top > 0 ? [bottom, top] : undefined),
      poleFigure(fields, options.poles, cloud, isShown),
      modesFigure(changes.filter(({ before }) => isShown(before))),
      ...progressFigures([{ name: measure, measure, values: fields.history ?? [] }]),
    ],
    tables: [modesTable(changes), gainsTable(fields, model)],
    ...(context.isDraft && { isDraft: true }),
  };
}
