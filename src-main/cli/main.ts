#!/usr/bin/env node
/** The `polewright` command. Each command loads its own code, so that a small study starts quickly. */
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { Refusal, toFailure } from '../../src-core/base/errors';
import { VERSION } from '../version';

const EXIT = { refusal: 2, fault: 1 };

function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a whole number up to 65535.');
}

function readCount(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It is a whole number from 1 to 999.');
}

const JSON_FLAG = ['--json', 'print one JSON object'] as const;
const program = new Command('polewright')
  .description('Control and vibration analysis, where every result carries its evidence.')
  .version(VERSION)
  .exitOverride()
  .configureOutput({ outputError: () => {} });

program
  .command('run')
  .description('run a study file')
  .argument('<study>', 'a JSON file with an analysis, a model and options')
  .option(...JSON_FLAG)
  .option('--project <file>', 'store the model and the result in this project, making it if need be')
  .option('--report <file>', 'write a report: .pdf, .html or .docx')
  .option('--export <file>', "write the result's numbers: .mat, .npz, .mtx, .csv, .xlsx, .json, .h, .m or .py")
  .option('--threads <count>', "for a sweep; all of this computer's by default", readCount)
  .option('--split <folder>', "write a sweep's points as study files, instead of running them")
  .option('--collect <folder>', "take a sweep's points from the results in this folder")
  .action(async (study, flags) => (await import('./run')).run(study, flags));
program
  .command('report')
  .description("write a project's report as it was composed, or else one of all its results")
  .argument('<project>')
  .requiredOption('--out <file>', '.pdf, .html or .docx')
  .action(async (project, flags) => (await import('./report')).report(project, flags.out));
program
  .command('inspect')
  .description('list what a model file holds')
  .argument('<file>')
  .option(...JSON_FLAG)
  .option('--decimal <mark>', "a table's decimal mark: point or comma")
  .option('--separator <name>', "a table's separator: comma, semicolon, tab, space or bar")
  .option('--heading <answer>', "whether a table's first row names its columns: yes or no")
  .option('--encoding <name>', "a text file's encoding, such as windows-1251")
  .action(async (file, flags) => (await import('./inspect')).inspect(file, flags));
program
  .command('list')
  .description('list the analyses')
  .option(...JSON_FLAG)
  .action(async (flags) => (await import('./catalogue')).list(flags));
program
  .command('describe')
  .description("show an analysis's options and help, or a model kind's fields")
  .argument('<analysis>')
  .option(...JSON_FLAG)
  .action(async (id, flags) => (await import('./catalogue')).describe(id, flags));
program
  .command('serve')
  .description('serve the workbench to a browser on this computer')
  .argument('[project]', 'a project to open; it is made if need be')
  .option('--port <number>', 'any free one by default', readPort)
  .action(async (project, flags) => (await import('./serve')).serveWorkbench(project, flags.port));

function fail(thrown: unknown): void {
  let error = thrown;
  if (error instanceof CommanderError) {
    // Commander has printed the help or the version already.
    if (error.exitCode === 0) return;
    if (error.code === 'commander.help') return void (process.exitCode = EXIT.refusal);
    const message = error.message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
    error = new Refusal('invalid-request', message);
  }
  const failure = toFailure(error);
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: failure }));
  else if (error instanceof Refusal) console.error(`polewright: ${failure.message}`);
  if (!(error instanceof Refusal))
    console.error('polewright: this is a fault of Polewright, not of your input.\n', error);
  process.exitCode = error instanceof Refusal ? EXIT.refusal : EXIT.fault;
}

// A reader such as `head` may stop early. Nothing else ends the process by force, so long output is flushed whole.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`polewright: the output could not be written (${error.message}).`);
  process.exit(error.code === 'EPIPE' ? undefined : EXIT.refusal);
});
await program.parseAsync().catch(fail);
