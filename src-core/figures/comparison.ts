/** Results side by side, for the window and the reports. */
import { overlayViews } from './overlay';
import type { Table, View } from './view';

export interface Compared {
  name: string;
  modelName?: string;
  view: View;
}

/** The shortest names that tell the results apart. */
export function legendNames(results: Compared[]): string[] {
  const candidates = [results.map(({ name, modelName = name }) => modelName), results.map(({ name }) => name)];
  return (
    candidates.find((names) => new Set(names).size === results.length) ??
    results.map(({ name, modelName }) => (modelName ? `${modelName}: ${name}` : name))
  );
}

/** A row for each result, and a column for each key value that at least two of them have. */
function valuesTable(results: Compared[], names: string[]): Table[] {
  const labels = [...new Set(results.flatMap(({ view }) => view.values.map(({ label }) => label)))];
  const shared = labels
    .map((label) => results.map(({ view }) => view.values.find((value) => value.label === label)))
    .filter((values) => values.filter(Boolean).length >= Math.min(2, results.length));
  if (shared.length === 0) return [];
  const columns = shared.map((values) => values.find(Boolean)!).map(({ label, unit }) => ({ label, unit }));
  const cell = (j: number, k: number): Table['rows'][number][number] =>
    shared[j][k] && shared[j][k].unit === columns[j].unit ? shared[j][k].value : null;
  const rows = names.map((name, k) => [name, ...columns.map((_, j) => cell(j, k))]);
  return [
    { id: 'compared-values', title: 'Key values side by side', columns: [{ label: 'Result' }, ...columns], rows },
  ];
}

export function compareResults(results: Compared[]): Pick<View, 'figures' | 'tables'> {
  const names = legendNames(results);
  return {
    figures: overlayViews(results.map(({ view }, k) => ({ name: names[k], view }))),
    tables: valuesTable(results, names),
  };
}
