/** What Abaqus's *MATRIX OUTPUT writes: node, direction, node, direction, value; or row, column, value. */
import { Entries } from '../entries';
import { Freedoms, holds, mirrored, placesIn, sortFreedoms } from '../freedoms';
import { Lines } from '../lines';
import { listed, type Findings, type Reader } from '../reader';

interface Section {
  name: string;
  freedoms: Freedoms;
  entries: Entries;
  /** Numbers on each line. */
  width?: number;
}

function finish({ name, freedoms, entries, width }: Section, found: Findings): void {
  if (!width) return;
  const labels = sortFreedoms(freedoms.labels);
  const places = placesIn(labels, freedoms.labels);
  const stored = entries.renumber(places, places).toMatrix(labels.length, labels.length);
  // The format has no count and no end mark, but the diagonal entry of the last coordinate comes last.
  const bare = labels.filter((_, k) => !holds(stored, k, k));
  if (bare.length > 0)
    found.warn(`${name} has no diagonal entry at ${listed(bare)}. Check that the file is not cut off.`);
  found.add(name, mirrored(stored) ?? stored, { rowLabels: labels, columnLabels: labels });
}

export const read: Reader = ({ text, stem, progress }, found) => {
  const lines: Lines = new Lines(text, progress);
  const begin = (name: string): Section => ({ name, freedoms: new Freedoms(), entries: new Entries(false) });
  let section = begin(stem);
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    if (/^\s*\*USER ELEMENT/i.test(line))
      lines.fail(
        'this is a substructure as a user element. Write the matrices with *MATRIX OUTPUT, FORMAT=MATRIX INPUT',
      );
    if (/^\s*\*MATRIX/i.test(line)) {
      finish(section, found);
      section = begin((/NAME *= *([\w-]+)/i.exec(line) ?? /MATRIX *= *(\w+)/i.exec(line))?.[1] ?? stem);
      if (/SCALE FACTOR/i.test(line)) found.warn(`The scale factor in line ${lines.line} was not applied.`);
    }
    if (line.trimStart().startsWith('*')) continue;
    const words = line.trim().split(/\s*,\s*|\s+/);
    section.width ??= words.length === 3 ? 3 : 5;
    if (words.length !== section.width)
      lines.fail(`an entry has ${section.width} numbers, but this line has ${words.length}`);
    // Equation numbers are kept as nodes with the direction 0.
    const freedom = (k: number): number =>
      words.length === 3
        ? section.freedoms.numberOf(lines.count(words[k]), 0)
        : section.freedoms.numberOf(lines.integer(words[2 * k]), lines.count(words[2 * k + 1]));
    const value = words[words.length - 1];
    if (lines.left === 0 && !text.endsWith('\n') && /\.\d{6}/.test(text.slice(0, 200)) && !/e[+-]\d\d/i.test(value))
      lines.cutOff('the end of the number');
    section.entries.put(freedom(0), freedom(1), lines.number(value));
  }
  finish(section, found);
};
