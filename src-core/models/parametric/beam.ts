/**
 * A beam in bending, of equal Euler-Bernoulli elements with consistent mass. Each node has a deflection and a slope.
 * Cook, Malkus, Plesha and Witt, "Concepts and Applications of Finite Element Analysis", 2002.
 */
import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { counted, formatNumber } from '../../base/format';
import { combination } from '../../linalg/operations';
import { assemble } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { defineKind, type Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';
import { signalsAt, type Station } from './assembly';
import {
  compileField,
  evaluateField,
  formula,
  parameters,
  requireParameterNames,
  summarizeParameters,
  type Formula,
} from './parameters';
import { MAX_DRAWN, Sketch } from './sketch';

/** Which of the end's deflection (0) and slope (1) each support holds. */
const HELD = { clamped: [0, 1], pinned: [0], sliding: [1], free: [] as number[] };
/** The stiffness matrix's condition grows as the fourth power of this; beyond it the lowest mode loses its digits. */
const MAX_ELEMENTS = 1000;

const support = (label: string): z.ZodType<keyof typeof HELD> =>
  z.enum(['clamped', 'pinned', 'sliding', 'free']).meta({
    label,
    choices: {
      clamped: 'No deflection and no slope.',
      pinned: 'No deflection.',
      sliding: 'No slope.',
      free: 'Not held.',
    },
  });
const positions = (label: string, help: string): z.ZodType<Formula[]> =>
  z.array(formula()).default([]).meta({ label, unit: 'm', help });

const fields = {
  parameters,
  length: formula().meta({ label: 'Length', unit: 'm' }),
  bendingStiffness: formula().meta({
    label: 'Bending stiffness EI',
    unit: 'N m²',
    help: 'It may vary with the position x.',
  }),
  massPerLength: formula().meta({ label: 'Mass per length', unit: 'kg/m', help: 'It may vary with the position x.' }),
  elements: z
    .number()
    .int()
    .min(2)
    .max(MAX_ELEMENTS)
    .default(20)
    .meta({ label: 'Elements', help: 'About four for each mode that you need.' }),
  left: support('Left end'),
  right: support('Right end'),
  attachments: z
    .array(
      z.strictObject({
        at: formula().meta({ label: 'At', unit: 'm' }),
        mass: formula().optional().meta({ label: 'Mass', unit: 'kg' }),
        stiffness: formula().optional().meta({ label: 'Spring', unit: 'N/m' }),
        damping: formula().optional().meta({ label: 'Damper', unit: 'N s/m' }),
      }),
    )
    .default([])
    .meta({ label: 'Attachments', help: 'A point mass, and a spring or damper to the ground.' }),
  massDamping: formula()
    .default(0)
    .meta({ label: 'Damping by mass', unit: '1/s', help: 'α in C = αM + βK, of the bare beam.' }),
  stiffnessDamping: formula()
    .default(0)
    .meta({ label: 'Damping by stiffness', unit: 's', help: 'β in C = αM + βK, of the bare beam.' }),
  forces: positions('Forces at', 'The inputs.'),
  sensors: positions('Sensors at', 'The outputs, which are deflections.'),
};
type Beam = Fields<typeof fields>;

const STIFFNESS = [
  [12, 6, -12, 6],
  [6, 4, -6, 2],
  [-12, -6, 12, -6],
  [6, 2, -6, 4],
];
const MASS = [
  [156, 22, 54, -13],
  [22, 4, 13, -3],
  [54, 13, 156, -22],
  [-13, -3, -22, 4],
];

const lengthOf = (model: Beam): number => evaluateField(model.length, model.parameters, 'length', 'positive');

function positionOf(model: Beam, given: Formula, field: string): number {
  const x = evaluateField(given, model.parameters, field);
  const length = lengthOf(model);
  if (x < 0 || x > length * (1 + 1e-12))
    refuseModel(
      field,
      `The position ${formatNumber(x)} m in ${field} lies off the beam, which runs from 0 to ${formatNumber(length)} m.`,
    );
  return Math.min(x, length);
}

function fromBeam(model: Beam): SecondOrderModel {
  const { elements, parameters: values } = model;
  const h = lengthOf(model) / elements;
  const held = [...HELD[model.left], ...HELD[model.right].map((k) => 2 * elements + k)];
  const free = indices(2 * elements + 2).filter((k) => !held.includes(k));
  const place = new Map(free.map((k, i) => [k, i]));
  const n = free.length;
  const sumElements = (
    field: 'bendingStiffness' | 'massPerLength',
    element: number[][],
    factor: number,
  ): SparseMatrix => {
    const property = compileField(model[field], values, field, 'positive', ['x']);
    return assemble(n, n, (put) => {
      for (let e = 0; e < elements; e++) {
        const size = factor * property((e + 0.5) * h);
        for (let k = 0; k < 16; k++) {
          const a = k % 4;
          const b = k >> 2;
          const i = place.get(2 * e + a);
          const j = place.get(2 * e + b);
          // A slope's row and column each carry one element length.
          if (i !== undefined && j !== undefined) put(i, j, size * element[a][b] * h ** ((a % 2) + (b % 2)));
        }
      }
    });
  };
  /** The deflection anywhere, by the element's own cubics, so that a position may vary smoothly. */
  const stationAt = (given: Formula, field: string): Station => {
    const x = positionOf(model, given, field);
    const e = Math.min(elements - 1, Math.floor(x / h));
    const s = x / h - e;
    const cubics = [1 - s * s * (3 - 2 * s), h * s * (1 - s) ** 2, s * s * (3 - 2 * s), h * s * s * (s - 1)];
    return {
      name: `${formatNumber(x)} m`,
      weights: cubics.flatMap((weight, a): Station['weights'] =>
        place.has(2 * e + a) ? [[place.get(2 * e + a)!, weight]] : [],
      ),
    };
  };
  const attached = (member: 'mass' | 'stiffness' | 'damping'): SparseMatrix =>
    assemble(n, n, (put) =>
      model.attachments.forEach((attachment, k) => {
        const value = evaluateField(
          attachment[member] ?? 0,
          values,
          `attachments.${k}.${member}`,
          member === 'mass' ? 'not negative' : 'any',
        );
        const { weights } = stationAt(attachment.at, `attachments.${k}.at`);
        for (const [i, a] of weights) for (const [j, b] of weights) put(i, j, value * (a * b));
      }),
    );
  const M = sumElements('massPerLength', MASS, h / 420);
  const K = sumElements('bendingStiffness', STIFFNESS, h ** -3);
  const [alpha, beta] = (['massDamping', 'stiffnessDamping'] as const).map((field) =>
    evaluateField(model[field], values, field),
  );
  const [forces, sensors] = (['forces', 'sensors'] as const).map((list) =>
    model[list].map((given, k) => stationAt(given, `${list}.${k}`)),
  );
  const nodes = indices(elements + 1);
  return {
    kind: 'second-order',
    M: combination([1, M], [1, attached('mass')]),
    K: combination([1, K], [1, attached('stiffness')]),
    C: combination([alpha, M], [beta, K], [1, attached('damping')]),
    ...signalsAt(n, forces, sensors),
    coordinateNames: free.map((k) => `${k % 2 ? 'Slope' : 'Deflection'} ${k >> 1}`),
    geometry: {
      nodes: nodes.map((node) => ({ name: String(node), position: [node * h, 0, 0] })),
      lines: [nodes],
      coordinates: free.map((k) => ({ node: k >> 1, direction: k % 2 ? 5 : 1 })),
    },
  };
}

/** On a beam of length 1. */
const DEPTH = 0.024;
const SYMBOL = 0.011;
const DROP = 0.13;

function draw(model: Beam): Sketch {
  const sketch = new Sketch(`${formatNumber(lengthOf(model))} m long, in ${counted(model.elements, 'element')}.`);
  const share = (given: Formula, field: string): number => positionOf(model, given, field) / lengthOf(model);
  sketch.box('Beam', [0.5, 0], 1, DEPTH);
  if (model.elements <= MAX_DRAWN / 2)
    for (const k of indices(model.elements))
      sketch.line('Beam', [k / model.elements, -DEPTH / 2], [k / model.elements, DEPTH / 2]);
  [model.left, model.right].forEach((kind, x) => {
    const outward = 2 * x - 1;
    const foot = -DEPTH / 2 - 0.04;
    const wall = x + (kind === 'sliding' ? outward * SYMBOL : 0);
    if (kind === 'clamped' || kind === 'sliding')
      sketch.ground([wall, 0.06 * outward], [wall, -0.06 * outward], SYMBOL);
    if (kind === 'sliding') sketch.line('Beam', [x, -0.04], [x, 0.04]);
    if (kind !== 'pinned') return;
    sketch.line('Ground', [x - 0.02, foot], [x, -DEPTH / 2], [x + 0.02, foot]);
    sketch.ground([x + 0.035, foot], [x - 0.035, foot], SYMBOL);
  });
  model.attachments.slice(0, MAX_DRAWN).forEach(({ at, mass, stiffness, damping }, k) => {
    const x = share(at, `attachments.${k}.at`);
    const apart = stiffness && damping ? 1.4 * SYMBOL : 0;
    if (mass) sketch.box('Masses', [x, 0], 2 * DEPTH, 2.4 * DEPTH);
    if (stiffness) sketch.spring([x - apart, -DEPTH / 2], [x - apart, -DROP], SYMBOL);
    if (damping) sketch.damper([x + apart, -DEPTH / 2], [x + apart, -DROP], SYMBOL);
    if (stiffness || damping) sketch.ground([x + 0.035, -DROP], [x - 0.035, -DROP], SYMBOL);
  });
  for (const x of model.forces.map((given, k) => share(given, `forces.${k}`)))
    sketch.arrow([x, DROP], [x, 2.2 * DEPTH], SYMBOL);
  for (const x of model.sensors.map((given, k) => share(given, `sensors.${k}`))) sketch.sensor([x, DEPTH / 2], SYMBOL);
  return sketch;
}

export const beam = defineKind({
  kind: 'beam',
  title: 'Beam',
  description: 'Finite elements in bending, built from named parameters',
  group: 'built',
  fields,
  template: {
    parameters: { L: 1, E: 2.1e11, density: 7850, width: 0.04, depth: 0.01 },
    length: 'L',
    bendingStiffness: 'E * width * depth^3 / 12',
    massPerLength: 'density * width * depth',
    elements: 20,
    left: 'clamped',
    right: 'free',
    attachments: [{ at: 'L / 2', mass: 0.5 }],
    massDamping: 0.5,
    stiffnessDamping: 1e-5,
    forces: ['L'],
    sensors: ['L'],
  },
  validate(model) {
    requireParameterNames(model.parameters, ['x']);
    fromBeam(model);
  },
  summarize: (model) =>
    `${model.left} and ${model.right}, ${counted(model.elements, 'element')}, ${summarizeParameters(model.parameters)}`,
  draw,
  conversions: [
    {
      to: 'second-order',
      carries: [
        'parameters',
        'length',
        'bendingStiffness',
        'massPerLength',
        'elements',
        'left',
        'right',
        'attachments',
        'massDamping',
        'stiffnessDamping',
        'forces',
        'sensors',
      ],
      convert: fromBeam,
    },
  ],
});
