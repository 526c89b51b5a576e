import { createHash } from 'node:crypto';
import { toJson } from '../../src-core/values/json';
import { API } from '../../src-main/workbench/api';

const digest = (value) =>
  createHash('sha256')
    .update(JSON.stringify(toJson(value)))
    .digest('hex')
    .slice(0, 16);

/** A line for each model and result of the open project, with a digest of what the workbench gives for it. */
export async function describeContents(workbench) {
  const { models, results } = workbench.state.project;
  const lines = [];
  for (const { id, name } of models)
    lines.push(`model ${name} ${digest((await API.getModel(workbench, { id })).model)}`);
  for (const { id, name } of results) lines.push(`result ${name} ${digest(await API.getResult(workbench, { id }))}`);
  return lines;
}
