/** The import dialog. A file's numbers stay here, under a handle, until the dialog has done with it. */
import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { refuse } from '../../src-core/base/errors';
import type { FileContents } from '../../src-core/formats/contents';
import { requireSettled } from '../../src-core/formats/read';
import { IMPORT_KINDS } from '../../src-core/formats/roles';
import { readOptionsSchema } from '../../src-core/formats/study-file';
import { bytes, method, name } from './method';
import { storeModel } from './models';
import type { Workbench } from './workbench';

const index = z.number().int().nonnegative();
const handles = z.array(z.string()).max(1000);
const kind = z.enum(IMPORT_KINDS);
const plan = z.strictObject({
  name: z.string().max(200),
  kind,
  roles: z.record(z.string(), z.strictObject({ file: index, variable: z.string() })),
  inputs: z.array(index).optional(),
  outputs: z.array(index).optional(),
  outputQuantity: z.enum(['displacement', 'velocity']).optional(),
});

function held({ imports }: Workbench, wanted: string[]): FileContents[] {
  return wanted.map((handle) => imports.get(handle) ?? refuse('not-found', 'Choose the file again.'));
}

export const importMethods = {
  readImportFile: method(
    { name: z.string().min(1).max(500), bytes, options: readOptionsSchema.default({}) },
    async (workbench, input) => {
      const { contents, summary } = await workbench.jobs.run(`Reading ${input.name}`, 'readFile', input);
      const handle = randomUUID();
      workbench.imports.set(handle, contents);
      return { handle, ...summary };
    },
  ),

  releaseImportFiles: method({ handles }, ({ imports }, input) => input.handles.forEach((one) => imports.delete(one))),

  /** The likeliest plan first; with `kind`, the one for that kind. */
  guessImport: method({ handles, kind: kind.optional() }, (workbench, input) =>
    workbench.errands.run('guessImport', { files: held(workbench, input.handles), kind: input.kind }),
  ),

  checkImport: method({ handles, plan }, (workbench, input) =>
    workbench.errands.run('checkImport', { files: held(workbench, input.handles), plan: input.plan }),
  ),

  importModel: method({ handles, plan: plan.extend({ name }) }, async (workbench, { handles, plan }) => {
    const files = held(workbench, handles);
    const used = files.filter((_, place) => Object.values(plan.roles).some(({ file }) => file === place));
    used.forEach(requireSettled);
    const checked = await workbench.jobs.run(`Importing ${plan.name}`, 'assembleImport', { files, plan });
    return storeModel(workbench, plan.name, checked, `Imported from ${used.map((file) => file.name).join(', ')}`);
  }),

  /** A model that its file holds whole, such as measured modes. */
  importFoundModel: method({ handle: z.string(), index, name }, async (workbench, input) => {
    const file = requireSettled(held(workbench, [input.handle])[0]);
    const { model } = file.models[input.index] ?? refuse('not-found', `${file.name} holds no such model.`);
    const checked = await workbench.errands.run('checkModel', { model });
    return storeModel(workbench, input.name, checked, `Imported from ${file.name}`);
  }),

  /** MATLAB's syntax, or cells from a spreadsheet. */
  readTyped: method({ text: z.string().max(50_000_000) }, ({ errands }, input) => errands.run('readTyped', input)),
};
