/** Which mark is the decimal one. One cell that reads only one way decides for the whole table. */
import { damaged, quoted, type Findings } from '../reader';
import { readCell, type DecimalMark } from './cell';
import type { Row, Separator } from './split';

export function chooseDecimalMark(rows: Row[], separator: Separator | undefined, found: Findings): DecimalMark {
  const first: Partial<Record<DecimalMark | 'either', { line: number; cell: string }>> = {};
  const votes = { point: 0, comma: 0 };
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      if (typeof cell === 'number' || !(cell.includes(',') || (votes.point < 1000 && cell.includes('.')))) continue;
      const point = readCell(cell, 'point') !== undefined;
      const comma = readCell(cell, 'comma') !== undefined;
      if (!point && !comma) continue;
      const onlyReading = point ? 'point' : 'comma';
      const reading = point && comma ? 'either' : onlyReading;
      if (reading !== 'either') votes[reading]++;
      if (!first[reading] || (reading === 'either' && cell.includes(',') && !first.either!.cell.includes(',')))
        first[reading] = { line, cell };
    }
  }
  if (first.point && first.comma) {
    damaged(
      `line ${first.comma.line}`,
      `${quoted(first.comma.cell)} has a decimal comma, but ${quoted(first.point.cell)} in line ${first.point.line} ` +
        'has a decimal point. Write all numbers alike',
    );
  }
  if (first.comma) return 'comma';
  if (first.point || !first.either) return 'point';
  const { line, cell } = first.either;
  const [asPoint, asComma] = (['point', 'comma'] as const).map((mark) => JSON.stringify(readCell(cell, mark)));
  const question = `In line ${line}, ${quoted(cell)} may mean ${asPoint} or ${asComma}.`;
  if (cell.includes(',') || separator === 'semicolon') {
    const choices = [
      { value: 'point', label: `decimal point: ${asPoint}` },
      { value: 'comma', label: `decimal comma: ${asComma}` },
    ];
    found.ambiguities.push({ option: 'decimal', question, choices });
  } else if (separator === 'tab') {
    found.warn(`${question} It was read as ${asPoint}; otherwise set the decimal mark to the comma.`);
  }
  return 'point';
}
