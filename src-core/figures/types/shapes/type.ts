/** Mode shapes, which move on a geometry or as bars. */
import type { DataColumn, FigureType, Named } from '../../figure-type';
import type { Shapes } from '../../view';
import { shapesAsPlot } from './motion';

/** Mode k beside mode k, on the coordinates that all of them name. */
function overlayShapes(parts: Named<Shapes>[]): Shapes | undefined {
  const figures = parts.map(({ figure }) => figure);
  const sizeOf = ({ modes }: Shapes): number => modes[0]?.shapes[0]?.re.length ?? 0;
  const base = figures.reduce((least, figure) => (sizeOf(figure) < sizeOf(least) ? figure : least));
  const rows = figures.map((figure) => {
    const index = new Map(figure.coordinateNames?.map((name, k) => [name, k]));
    if (base.coordinateNames?.every((name) => index.has(name)))
      return base.coordinateNames.map((name) => index.get(name)!);
    return sizeOf(figure) === sizeOf(base) ? Array.from({ length: sizeOf(base) }, (_, k) => k) : undefined;
  });
  if (rows.includes(undefined)) return undefined;
  const modes = Array.from({ length: Math.min(...figures.map((figure) => figure.modes.length)) }, (_, k) => ({
    label: [...new Set(figures.map((figure) => figure.modes[k].label))].join(' | '),
    shapes: parts.flatMap(({ name, figure }, p) =>
      figure.modes[k].shapes.map(({ name: own, re, im }, _, all) => ({
        name: all.length > 1 ? `${name}: ${own}` : name,
        re: rows[p]!.map((row) => re[row]),
        im: im && rows[p]!.map((row) => im[row]),
      })),
    ),
  }));
  return { ...base, modes };
}

function shapeColumns({ modes, coordinateNames }: Shapes): DataColumn[] {
  const columns = modes.flatMap(({ label, shapes }) =>
    shapes.flatMap(({ name, re, im }) => {
      const heading = shapes.length > 1 ? `${label}, ${name}` : label;
      return im
        ? [
            { heading: `${heading}, real`, values: re },
            { heading: `${heading}, imaginary`, values: im },
          ]
        : [{ heading, values: re }];
    }),
  );
  return [
    { heading: 'Coordinate', values: coordinateNames ?? Array.from(columns[0]?.values ?? [], (_, k) => k + 1) },
    ...columns,
  ];
}

export const shapesType: FigureType<Shapes> = {
  traits: ({ modes, geometry }) => ({
    aspectRatio: 0.55,
    modes: modes.map(({ label }) => label),
    isAnimated: true,
    canTurn: geometry !== undefined,
  }),
  asPlot: shapesAsPlot,
  columns: shapeColumns,
  overlay: overlayShapes,
};
