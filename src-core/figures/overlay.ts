/** Figures of one id, from several results, as one figure. */
import type { Named } from './figure-type';
import { typeOf } from './figure-types';
import type { Figure, View } from './view';

export type { Named };

/** Undefined where they cannot share axes. */
export function overlayFigures(parts: Named<Figure>[]): Figure | undefined {
  if (parts.length < 2) return parts[0]?.figure;
  const [{ figure: first }] = parts;
  if (parts.some(({ figure }) => figure.type !== first.type)) return undefined;
  return typeOf(first).overlay?.(parts);
}

/** Every figure that at least two of the views have. Those that cannot share axes follow each other. */
export function overlayViews(views: { name: string; view: Pick<View, 'figures'> }[]): Figure[] {
  const names = views.map(({ name }, k) =>
    views.findIndex((other) => other.name === name) < k ? `${name} (${k + 1})` : name,
  );
  const all = views.flatMap(({ view }, k) => view.figures.map((figure) => ({ name: names[k], figure })));
  return [...new Set(all.map(({ figure }) => figure.id))].flatMap((id) => {
    const parts = all.filter(({ figure }) => figure.id === id);
    if (parts.length < Math.min(2, views.length)) return [];
    return (
      overlayFigures(parts) ??
      parts.map(({ name, figure }, k) => ({ ...figure, id: `${id}-${k + 1}`, title: `${figure.title}: ${name}` }))
    );
  });
}
