/** Universal Files from modal tests: units, geometry, modes and frequency responses. */
import { counted } from '../../base/format';
import { parseModel } from '../../models/model';
import { latin1 } from '../binary';
import { wordsOf } from '../lines';
import type { Reader } from '../reader';
import { Mesh } from '../universal/mesh';
import { modalData, readMode, type Mode } from '../universal/modes';
import { isDelimiter, readUnits, Records } from '../universal/records';
import { measuredResponses, readResponse, type Response } from '../universal/responses';

/** The header and the coordinate systems say nothing that is missed. */
const UNREMARKABLE = ['151', '18', '2420'];

export const read: Reader = ({ bytes, text, stem, progress }, found) => {
  // With binary blocks the text is not decoded, and each character is one byte.
  const records: Records = new Records(text || latin1(bytes), progress);
  const mesh = new Mesh();
  const modes = [] as Mode[];
  const responses = [] as Response[];
  const passed = new Set<string>();
  let units = { length: 1, force: 1 };
  for (let line = records.nextFilled(); line !== undefined; line = records.nextFilled()) {
    if (!isDelimiter(line)) records.fail('a line of -1 is expected, to open a dataset');
    const header = wordsOf(records.record());
    const [type] = header;
    if (type === '164') units = readUnits(records);
    else if (type === '15' || type === '2411') mesh.readNodes(records, units.length);
    else if (type === '82') mesh.readTrace(records);
    else if (type === '2412') mesh.readElements(records);
    else if (type === '55') {
      const mode = readMode(records, found);
      if (mode) modes.push(mode);
      else passed.add('55 other than mode shapes');
    } else if (/^58b?$/i.test(type)) {
      const response = readResponse(records, header, units, found);
      if (response) responses.push(response);
      else passed.add('58 other than frequency responses');
    } else {
      if (!UNREMARKABLE.includes(type)) passed.add(String(records.count(type)));
      records.skipRest();
    }
  }
  if (modes.length > 0) found.models.push({ name: `${stem} modes`, model: parseModel(modalData(modes, mesh, found)) });
  measuredResponses(responses).forEach((fields, k, { length }) =>
    found.models.push({ name: `${stem} responses${length > 1 ? ` ${k + 1}` : ''}`, model: parseModel(fields) }),
  );
  if (found.models.length === 0)
    found.warn(
      `It has ${mesh.positions.size > 0 ? `a geometry of ${counted(mesh.positions.size, 'node')}, but ` : ''}no modes (dataset 55) and no FRFs (dataset 58).`,
    );
  if (passed.size > 0) found.warn(`Not read: dataset ${[...passed].slice(0, 12).join(', ')}.`);
};
