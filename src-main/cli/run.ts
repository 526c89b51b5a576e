/** `polewright run`. With `--json` alone it makes no figure, and loads neither SQLite nor a report library. */
import { statSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import {
  planStudy,
  resultToJson,
  runStudy,
  type Outcome,
  type PartRunner,
  type Study,
} from '../../src-core/analyses/study';
import { refuse } from '../../src-core/base/errors';
import { loadStudyFile } from '../../src-core/formats/study-file';
import { toJson } from '../../src-core/values/json';
import { print, withProgress } from './terminal';

interface Flags {
  json?: boolean;
  project?: string;
  report?: string;
  export?: string;
  threads?: number;
  split?: string;
  collect?: string;
}

/** Refuses a target that cannot be written, before a long run is spent on it. */
async function checkTargets(studyPath: string, flags: Flags): Promise<void> {
  const targets = [flags.project, flags.report, flags.export].filter((path) => path !== undefined);
  for (const [place, path] of targets.entries()) {
    if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory())
      refuse('file-system', `Cannot write ${path}: its folder does not exist.`);
    if ([studyPath, ...targets.slice(0, place)].some((other) => resolve(other) === resolve(path)))
      refuse('invalid-request', `${path} is named twice, so one use would overwrite the other.`);
  }
  if (flags.report !== undefined) (await import('../../src-core/reports/report')).reportFormatOf(flags.report);
  if (flags.export !== undefined) (await import('../../src-core/formats/export')).exportFormatOf(flags.export);
  if (flags.project !== undefined) (await import('./project')).checkProject(flags.project);
}

/** Does all that needs the result's figures and tables. The project changes last, once nothing else can fail. */
async function publish(name: string, study: Study, outcome: Outcome, flags: Flags, written: string[]): Promise<void> {
  const { recordOutcome } = await import('../jobs/tasks/studies');
  const answer = await recordOutcome(outcome, study.seed ?? 1);
  const { model } = outcome;
  const options = (study.options ?? {}) as Record<string, unknown>;
  if (flags.report) {
    const [{ writeReport }, { today }] = await Promise.all([import('./report'), import('../workbench/composition')]);
    const section = { ...answer, ...answer.evidence, name: answer.title, model: { name, model }, options };
    await writeReport(
      { title: study.title ?? name, date: today(), sections: [{ type: 'result', ...section }] },
      flags.report,
    );
    written.push(flags.report);
  }
  if (flags.project) {
    (await import('./project')).storeStudy(flags.project, { name, title: study.title, model, options, answer });
    written.push(flags.project);
  }
  if (flags.json) return;
  const { answerText } = await import('./answer-text');
  print(...answerText(answer), written.map((path) => `Wrote ${path}`).join('\n'));
}

async function split(path: string, folder: string, flags: Flags): Promise<void> {
  if (flags.collect ?? flags.project ?? flags.report ?? flags.export)
    refuse('invalid-request', '--split runs nothing, so it goes with no flag but --json.');
  const parts = await planStudy((await loadStudyFile(path)).study);
  if (parts.length === 0) refuse('invalid-request', '--split is for a sweep, and this study is none.');
  (await import('./sweep')).splitPoints(parts, folder);
  if (flags.json) console.log(JSON.stringify({ points: parts.length }));
  else print(`Wrote ${parts.length} studies, from point-1.json on, to ${folder}`);
}

function partRunner({ collect, threads }: Flags): PartRunner {
  return async (parts, progress) => {
    const { collectPoints, runOnThreads } = await import('./sweep');
    return collect === undefined ? runOnThreads(parts, progress, threads) : collectPoints(parts, collect);
  };
}

/** A sweep's point also gives what `--collect` needs of it. */
async function printJson({ sweepPoint }: Study, outcome: Outcome): Promise<void> {
  const digest =
    sweepPoint && toJson((await import('../../src-core/analyses/digest')).digestOf(outcome, sweepPoint.figure));
  console.log(
    JSON.stringify({
      analysis: outcome.analysis,
      result: resultToJson(outcome),
      sweepPoint: sweepPoint && { key: sweepPoint.key, digest },
    }),
  );
}

export async function run(path: string, flags: Flags): Promise<void> {
  if (flags.split !== undefined) return split(path, flags.split, flags);
  await checkTargets(path, flags);
  const { study, outcome } = await withProgress(async (progress) => {
    const { study, warnings } = await loadStudyFile(path, progress);
    if (flags.collect !== undefined && (await planStudy(study)).length === 0)
      refuse('invalid-request', '--collect is for a sweep, and this study is none.');
    const outcome = await runStudy(study, progress, partRunner(flags));
    outcome.warnings.push(...warnings);
    return { study: study as Study, outcome };
  });
  const written: string[] = [];
  if (flags.export) {
    const { exportToDisk } = await import('../../src-core/formats/export');
    written.push(...(await exportToDisk({ ...outcome.fields, warnings: outcome.warnings }, flags.export)));
  }
  if (!flags.json || flags.report || flags.project) await publish(parse(path).name, study, outcome, flags, written);
  if (flags.json) await printJson(study, outcome);
}
