#!/usr/bin/env node
import { Command } from 'commander';
import { resultToJson, runStudy } from '../../src-core/analyses/study';
import { Refusal, toFailure } from '../../src-core/errors';
import { loadStudyFile } from '../../src-core/formats/study-file';

const program = new Command('polewright');
program
  .command('run <study>')
  .option('--json')
  .action(async (path: string) => {
    const { study, warnings } = await loadStudyFile(path);
    const outcome = await runStudy(study);
    outcome.warnings.push(...warnings);
    console.log(JSON.stringify({ analysis: outcome.analysis, result: resultToJson(outcome) }));
  });
program
  .command('inspect <file>')
  .option('--json')
  .action(async (path: string) => {
    const { contentsToJson, readFile, requireSettled } = await import('../../src-core/formats/read');
    console.log(JSON.stringify(contentsToJson(requireSettled(await readFile(path)))));
  });

try {
  await program.parseAsync();
} catch (error) {
  console.log(JSON.stringify({ error: toFailure(error) }));
  if (!(error instanceof Refusal)) console.error(error);
  process.exitCode = error instanceof Refusal ? 2 : 1;
}
