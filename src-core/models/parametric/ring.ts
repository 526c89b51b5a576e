/** A ring of cells, such as the blades of a disk: each a mass on a spring to the hub, coupled to the next. */
import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { diagonalMatrix } from '../../linalg/sparse/matrix';
import { indices } from '../../linalg/vector';
import { defineKind, type Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';
import { linkMatrix, signalsAt, type Link, type Station } from './assembly';
import { compileField, formula, parameters, requireParameterNames, summarizeParameters, type Sign } from './parameters';
import { MAX_DRAWN, Sketch, type Point } from './sketch';

const OWN = ['k', 'n'];
const VARIES = 'It may vary with the cell k = 0, ..., n - 1.';
const cellList = (label: string, help: string): z.ZodType<number[]> =>
  z.array(z.number().int().nonnegative()).default([]).meta({ label, help });

const fields = {
  parameters,
  cells: z.number().int().min(3).max(100_000).meta({ label: 'Cells' }),
  mass: formula().meta({ label: 'Mass', unit: 'kg', help: VARIES }),
  stiffness: formula().meta({ label: 'Spring to the hub', unit: 'N/m', help: VARIES }),
  coupling: formula().meta({ label: 'Spring to the next cell', unit: 'N/m', help: VARIES }),
  damping: formula().default(0).meta({ label: 'Damper to the hub', unit: 'N s/m', help: VARIES }),
  forces: cellList('Forces on', 'The cells that are driven, from 0.'),
  sensors: cellList('Sensors on', 'The cells whose displacement is measured, from 0.'),
};
type Ring = Fields<typeof fields>;

const onCircle = (k: number, n: number, radius: number): Point => [
  radius * Math.cos((2 * Math.PI * k) / n),
  radius * Math.sin((2 * Math.PI * k) / n),
];

/** Each cell's values and the stations, or a refusal. */
function evaluate(
  model: Ring,
): Record<'mass' | 'stiffness' | 'coupling' | 'damping', number[]> & Record<'forces' | 'sensors', Station[]> {
  const n = model.cells;
  const each = (field: 'mass' | 'stiffness' | 'coupling' | 'damping', sign: Sign = 'any'): number[] => {
    const value = compileField(model[field], model.parameters, field, sign, OWN);
    return indices(n).map((k) => value(k, n));
  };
  const stations = (list: 'forces' | 'sensors'): Station[] =>
    model[list].map((k) =>
      k < n
        ? { name: `cell ${k}`, weights: [[k, 1]] }
        : refuseModel(list, `There is no cell ${k}: they run from 0 to ${n - 1}.`),
    );
  return {
    stiffness: each('stiffness'),
    coupling: each('coupling'),
    mass: each('mass', 'positive'),
    damping: each('damping'),
    forces: stations('forces'),
    sensors: stations('sensors'),
  };
}

function fromRing(model: Ring): SecondOrderModel {
  const n = model.cells;
  const cells = indices(n);
  const { mass, stiffness, coupling, damping, forces, sensors } = evaluate(model);
  const springs = [
    ...stiffness.map((value, k): Link => [k, -1, value]),
    ...coupling.map((value, k): Link => [k, (k + 1) % n, value]),
  ];
  return {
    kind: 'second-order',
    M: diagonalMatrix(mass),
    K: linkMatrix(n, springs),
    C: diagonalMatrix(damping),
    ...signalsAt(n, forces, sensors),
    coordinateNames: cells.map((k) => `Cell ${k}`),
    geometry: {
      nodes: cells.map((k) => ({ name: String(k), position: [...onCircle(k, n, 1), 0] })),
      lines: [[...cells, 0]],
      coordinates: cells.map((node) => ({ node, direction: 2 })),
    },
  };
}

function draw({ cells: n, forces, sensors }: Ring): Sketch | undefined {
  if (n > MAX_DRAWN / 2) return undefined;
  const sketch = new Sketch();
  const pitch = 2 * Math.sin(Math.PI / n);
  const size = Math.min(0.16, 0.3 * pitch);
  const symbol = Math.min(0.04, 0.08 * pitch);
  sketch.line('Ground', ...indices(61).map((k) => onCircle(k, 60, 0.45)));
  for (const k of indices(n)) {
    const a = onCircle(k, n, 1);
    const b = onCircle(k + 1, n, 1);
    const between = (share: number): Point => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
    sketch.line(
      'Masses',
      ...indices(17).map((step): Point => [
        a[0] + onCircle(step, 16, size / 2)[0],
        a[1] + onCircle(step, 16, size / 2)[1],
      ]),
    );
    sketch.spring(onCircle(k, n, 0.45), onCircle(k, n, 1 - size / 2), symbol);
    sketch.spring(between(size / 2 / pitch), between(1 - size / 2 / pitch), symbol);
  }
  sketch.label('Cell 0', [1, 0]);
  for (const k of forces) sketch.arrow(onCircle(k, n, 1.4), onCircle(k, n, 1 + size / 2), 0.04);
  for (const [x, y] of sensors.map((k) => onCircle(k, n, 1))) sketch.sensor([x, y + size / 2], 0.04);
  return sketch;
}

export const ring = defineKind({
  kind: 'ring',
  title: 'Ring of cells',
  description: 'Coupled blades on a hub, built from named parameters',
  group: 'built',
  fields,
  template: {
    parameters: { stiffness: 1e6, coupling: 0.02, mistuning: 0.01 },
    cells: 12,
    mass: 0.1,
    stiffness: 'stiffness * (1 + mistuning * sin(k^2))',
    coupling: 'coupling * stiffness',
    damping: 1,
    forces: [0],
    sensors: [0],
  },
  validate(model) {
    requireParameterNames(model.parameters, OWN);
    evaluate(model);
  },
  summarize: (model) => `${counted(model.cells, 'cell')}, ${summarizeParameters(model.parameters)}`,
  draw,
  conversions: [
    {
      to: 'second-order',
      carries: ['parameters', 'cells', 'mass', 'stiffness', 'coupling', 'damping', 'forces', 'sensors'],
      convert: fromRing,
    },
  ],
  countCoordinates: ({ cells }) => cells,
});
