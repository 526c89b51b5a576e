/** What programs may rely on, as one list of names, and the small studies that show the result fields. */
import { execFileSync } from 'node:child_process';
import { listAnalyses } from '../../src-core/analyses/catalogue';
import { resultToJson, runStudy } from '../../src-core/analyses/study';
import { describeKinds } from '../../src-core/models/model';
import * as library from '../../src-main/library';
import { API } from '../../src-main/workbench/api';

const namesOf = (prefix, fields) =>
  fields.flatMap(({ name, choices, fields: members, item }) => [
    `${prefix}.${name}`,
    ...Object.keys(choices ?? {}).map((choice) => `${prefix}.${name}=${choice}`),
    ...namesOf(`${prefix}.${name}`, members ?? item?.fields ?? []),
  ]);

function flagsOf(command) {
  const help = execFileSync(process.execPath, ['out/node/cli.js', command, '--help'], { encoding: 'utf8' });
  return [...help.matchAll(/^ +(--[a-z-]+)/gm)].map(([, flag]) => `command ${command} ${flag}`);
}

export async function describeSurface(studies) {
  const names = [
    ...['run', 'report', 'inspect', 'list', 'describe', 'serve'].flatMap(flagsOf),
    ...Object.keys(library).map((name) => `export ${name}`),
    ...Object.keys(API).map((name) => `request ${name}`),
    ...describeKinds().flatMap(({ kind, fields }) => namesOf(`model ${kind}`, fields)),
    ...(await listAnalyses()).flatMap(({ id, options }) => namesOf(`option ${id}`, options)),
  ];
  for (const study of studies)
    names.push(...Object.keys(resultToJson(await runStudy(study))).map((name) => `result ${study.analysis}.${name}`));
  return names;
}
