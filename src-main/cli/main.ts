#!/usr/bin/env node
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { resultToJson, runStudy } from '../../src-core/analyses/study';
import { Refusal, toFailure } from '../../src-core/errors';

const program = new Command('polewright');
program
  .command('run <study>')
  .option('--json')
  .action(async (path: string) => {
    const outcome = await runStudy(JSON.parse(readFileSync(path, 'utf8')));
    console.log(JSON.stringify({ analysis: outcome.analysis, result: resultToJson(outcome) }));
  });

try {
  await program.parseAsync();
} catch (error) {
  console.log(JSON.stringify({ error: toFailure(error) }));
  if (!(error instanceof Refusal)) console.error(error);
  process.exitCode = error instanceof Refusal ? 2 : 1;
}
