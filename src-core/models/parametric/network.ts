/** Masses that move along one line, joined by springs and dampers. Discs on shafts are the same in other units. */
import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { suggestion } from '../../base/suggestion';
import { diagonalMatrix } from '../../linalg/sparse/matrix';
import { defineKind, type Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';
import { linkMatrix, signalsAt, type Link, type Station } from './assembly';
import {
  evaluateField,
  formula,
  parameters,
  requireParameterNames,
  summarizeParameters,
  type Formula,
} from './parameters';
import { MAX_DRAWN, Sketch } from './sketch';

const GROUND = 'ground';
const name = z.string().trim().min(1).max(100);
const ends = { from: name.meta({ label: 'From' }), to: name.meta({ label: 'To' }) };

const fields = {
  parameters,
  masses: z
    .array(z.strictObject({ name: name.meta({ label: 'Name' }), mass: formula().meta({ label: 'Mass', unit: 'kg' }) }))
    .min(1)
    .meta({ label: 'Masses', help: 'Each is one coordinate. A mass of 0 is a joint.' }),
  springs: z
    .array(z.strictObject({ ...ends, stiffness: formula().meta({ label: 'Stiffness', unit: 'N/m' }) }))
    .default([])
    .meta({ label: 'Springs', help: `Between two masses, or a mass and "${GROUND}".` }),
  dampers: z
    .array(z.strictObject({ ...ends, damping: formula().meta({ label: 'Damping', unit: 'N s/m' }) }))
    .default([])
    .meta({ label: 'Dampers', help: `Between two masses, or a mass and "${GROUND}".` }),
  forces: z.array(name).default([]).meta({ label: 'Forces on', help: 'The masses that are driven: the inputs.' }),
  sensors: z
    .array(name)
    .default([])
    .meta({ label: 'Sensors on', help: 'The masses whose displacement is measured: the outputs.' }),
};
type Network = Fields<typeof fields>;

/** Each mass's coordinate; -1 for the ground. */
function placesOf({ masses }: Network): (given: string, field: string) => number {
  const places = new Map([[GROUND, -1]]);
  masses.forEach((mass, k) => {
    if (places.has(mass.name))
      refuseModel(
        `masses.${k}.name`,
        `The name "${mass.name}" is taken${mass.name === GROUND ? '' : ' by another mass'}.`,
      );
    places.set(mass.name, k);
  });
  return (given, field) =>
    places.get(given) ??
    refuseModel(
      field,
      `There is no mass "${given}", which ${field.split('.')[0]} names.${suggestion(given, [...places.keys()])}`,
    );
}

function linksOf(model: Network, placeOf: ReturnType<typeof placesOf>): [springs: Link[], dampers: Link[]] {
  const link = (
    list: string,
    k: number,
    { from, to }: { from: string; to: string },
    member: string,
    value: Formula,
  ): Link => {
    if (from === to) refuseModel(`${list}.${k}.to`, `Entry ${k + 1} of ${list} joins "${from}" to itself.`);
    return [
      placeOf(from, `${list}.${k}.from`),
      placeOf(to, `${list}.${k}.to`),
      evaluateField(value, model.parameters, `${list}.${k}.${member}`),
    ];
  };
  return [
    model.springs.map((spring, k) => link('springs', k, spring, 'stiffness', spring.stiffness)),
    model.dampers.map((damper, k) => link('dampers', k, damper, 'damping', damper.damping)),
  ];
}

function fromNetwork(model: Network): SecondOrderModel {
  const placeOf = placesOf(model);
  const n = model.masses.length;
  const [springs, dampers] = linksOf(model, placeOf);
  const stations = (list: 'forces' | 'sensors'): Station[] =>
    model[list].map((given) => ({
      name: given,
      weights: [
        [given === GROUND ? refuseModel(list, 'The ground takes no force or sensor.') : placeOf(given, list), 1],
      ],
    }));
  return {
    kind: 'second-order',
    M: diagonalMatrix(
      model.masses.map(({ mass }, k) => evaluateField(mass, model.parameters, `masses.${k}.mass`, 'not negative')),
    ),
    K: linkMatrix(n, springs),
    C: dampers.length > 0 ? linkMatrix(n, dampers) : undefined,
    ...signalsAt(n, stations('forces'), stations('sensors')),
    coordinateNames: model.masses.map((mass) => mass.name),
  };
}

/** The masses stand in a row, 1 apart, with the ground at the left. */
const WIDTH = 0.36;
const LANE = 0.2;
const SYMBOL = 0.05;

/** Each element takes the lowest lane that is free over its span; lanes above the second pass over the masses. */
function draw(model: Network): Sketch | undefined {
  const placeOf = placesOf(model);
  const [springs, dampers] = linksOf(model, placeOf);
  if (model.masses.length + springs.length + dampers.length > MAX_DRAWN) return undefined;
  const sketch = new Sketch();
  const taken: [from: number, to: number][][] = [];
  const elements = [
    ...springs.map((link) => ({ link, shape: 'spring' as const })),
    ...dampers.map((link) => ({ link, shape: 'damper' as const })),
  ];
  for (const { link, shape } of elements) {
    const from = Math.min(link[0], link[1]);
    const to = Math.max(link[0], link[1]);
    let lane = to - from > 1 ? 2 : 0;
    while (taken[lane]?.some(([a, b]) => a < to && from < b)) lane++;
    (taken[lane] ??= []).push([from, to]);
    const y = lane < 2 ? LANE * (0.5 - lane) : LANE * lane;
    const inset = lane < 2 ? WIDTH / 2 : WIDTH / 4;
    const left = from + (from < 0 ? WIDTH / 2 : inset);
    const right = to - inset;
    sketch[shape]([left, y], [right, y], SYMBOL);
    if (lane < 2) continue;
    const endsOnMasses = from < 0 ? [right] : [left, right];
    for (const x of endsOnMasses) sketch.line(shape === 'spring' ? 'Springs' : 'Dampers', [x, y], [x, LANE]);
  }
  if (elements.some(({ link }) => Math.min(link[0], link[1]) < 0))
    sketch.ground([WIDTH / 2 - 1, -1.5 * LANE], [WIDTH / 2 - 1, LANE * Math.max(1.5, taken.length - 0.5)], SYMBOL);
  model.masses.forEach((mass, k) => {
    sketch.box('Masses', [k, 0], WIDTH, 2 * LANE);
    sketch.label(mass.name, [k, -LANE]);
  });
  for (const k of model.forces.map((given) => placeOf(given, 'forces')))
    sketch.arrow([k - WIDTH / 2, -2 * LANE], [k + WIDTH / 2, -2 * LANE], SYMBOL);
  for (const k of model.sensors.map((given) => placeOf(given, 'sensors'))) sketch.sensor([k, LANE], 0.7 * SYMBOL);
  return sketch;
}

export const network = defineKind({
  kind: 'network',
  title: 'Masses, springs and dampers',
  description: 'Built from named parameters, with a drawing',
  group: 'built',
  fields,
  template: {
    parameters: { m: 10, k: 40000, ratio: 0.1 },
    masses: [
      { name: 'machine', mass: 'm' },
      { name: 'absorber', mass: 'ratio * m' },
    ],
    springs: [
      { from: 'ground', to: 'machine', stiffness: 'k' },
      { from: 'machine', to: 'absorber', stiffness: 'k * ratio / (1 + ratio)^2' },
    ],
    dampers: [
      { from: 'ground', to: 'machine', damping: 10 },
      { from: 'machine', to: 'absorber', damping: 20 },
    ],
    forces: ['machine'],
    sensors: ['machine'],
  },
  validate(model) {
    requireParameterNames(model.parameters);
    fromNetwork(model);
  },
  summarize: (model) =>
    `${counted(model.masses.length, 'mass', 'masses')}, ${counted(model.springs.length, 'spring')}, ${counted(model.dampers.length, 'damper')}, ${summarizeParameters(model.parameters)}`,
  draw,
  conversions: [
    {
      to: 'second-order',
      carries: ['parameters', 'masses', 'springs', 'dampers', 'forces', 'sensors'],
      convert: fromNetwork,
    },
  ],
});
