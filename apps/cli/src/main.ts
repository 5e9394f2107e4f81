#!/usr/bin/env node
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { addAuditCommands } from './audit/commands.js';
import type { ExportFormat } from './backup/export.js';
import { addOfflineCommands } from './offline/commands.js';

const DEFAULT_DATA_FOLDER = 'farthing-data';

// On a large machine V8 lets the heap grow to four times what is live before it collects.
setFlagsFromString('--heap-growing-percent=50');

const { version } = createRequire(import.meta.url)('farthing/package.json') as { version: string };

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) {
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  }
  return Number(text);
}

function serverUrl(text: string): string {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError('A URL starts with http:// or https://.');
  }
  return text;
}

const program = new Command('farthing')
  .description('An event-sourced ledger and clearing house for very small payments')
  .version(version)
  .showHelpAfterError('Add --help for the options.')
  .exitOverride();

const withDataOption = (command: Command): Command =>
  command.option('--data <dir>', 'the folder of the embedded stores and keys', DEFAULT_DATA_FOLDER);

const ledgerCommand = (name: string, description: string): Command =>
  withDataOption(program.command(name).description(description));

const listeningCommand = (name: string, description: string, defaultPort: number): Command =>
  ledgerCommand(name, description)
    .option('--port <n>', 'the port, or 0 for any free one', port, defaultPort)
    .option('--host <h>', 'the address to listen on', '127.0.0.1');

// Each action loads its own code, so that help and mistakes are answered at once.
listeningCommand('serve', 'serve the API', 8402)
  .option('--no-worker', 'leave projections and workflows to other nodes')
  .action(async (options: { data: string; port: number; host: string; worker: boolean }) => {
    const { serve } = await import('./serve.js');
    await serve({ ...options, role: options.worker ? undefined : 'api' });
  });

listeningCommand(
  'worker',
  'run projections and workflows, and serve only health and metrics',
  8403,
).action(async (options: { data: string; port: number; host: string }) => {
  const { serve } = await import('./serve.js');
  await serve({ ...options, role: 'worker' });
});

program
  .command('demo')
  .description('serve a made-up ledger with every feature in use, until stopped; nothing is kept')
  .option('--port <n>', 'the port on 127.0.0.1, or 0 for any free one', port, 8404)
  .addOption(
    new Option('--days <n>', 'how long a history to make')
      .choices(['2', '7', '30', '90'])
      .default('30'),
  )
  .action(async (options: { port: number; days: string }) => {
    const { demo } = await import('./demo/demo.js');
    await demo({ port: options.port, days: Number(options.days) });
  });

program
  .command('simulate')
  .description("clear a web server's access log on a new embedded ledger, and print the statements")
  .argument('<log>', 'in Common or Combined Log Format, gzipped or not; - for standard input')
  .requiredOption('--tariff <file>', 'prices, sellers and audience, as JSON or YAML')
  .option('--data <dir>', 'keep the ledger in this folder')
  .option('--json', 'print the result as JSON, and no progress')
  .action(async (log: string, options: { tariff: string; data?: string; json?: boolean }) => {
    const { simulate } = await import('./simulate/simulate.js');
    await simulate(log, options);
  });

program
  .command('report')
  .description('send a log of what was served during an outage, with the key in FARTHING_API_KEY')
  .argument(
    '<log>',
    'lines followed by id=, token= and valueClass=, gzipped or not; - for standard input',
  )
  .option('--url <url>', 'the server', serverUrl, 'http://127.0.0.1:8402')
  .option('--json', 'print the result as JSON, with every rejected line')
  .action(async (log: string, options: { url: string; json?: boolean }) => {
    const { report } = await import('./report.js');
    await report(log, options);
  });

ledgerCommand(
  'backup',
  'write the log and the vault to one verified file; the ledger may be served',
)
  .argument('<file>', 'a new file, such as backup.jsonl.gz')
  .action(async (file: string, options: { data: string }) => {
    const { backup } = await import('./backup/backup.js');
    await backup(file, options);
  });

ledgerCommand('restore', 'load a backup into empty stores')
  .argument('<file>', 'as written by farthing backup; - for standard input')
  .option('--check', 'only verify the file, and touch no store')
  .action(async (file: string, options: { data: string; check?: boolean }) => {
    const { restore } = await import('./backup/restore.js');
    await restore(file, options);
  });

ledgerCommand(
  'adopt-vault',
  "use the vault that the settings name, as it is, when the ledger's own is lost",
).action(async (options: { data: string }) => {
  const { adoptVault } = await import('./backup/import.js');
  await adoptVault(options);
});

ledgerCommand('export', 'write the history, the vault or a journal to standard output')
  .addOption(
    new Option('--format <format>', 'what to write')
      .choices(['events', 'vault', 'hledger'])
      .makeOptionMandatory(),
  )
  .action(async (options: { data: string; format: ExportFormat }) => {
    const { exportLedger } = await import('./backup/export.js');
    await exportLedger(options);
  });

ledgerCommand('import', 'load an export of events into an empty store, or then one of its vault')
  .argument('<file>', 'gzipped or not; - for standard input')
  .option(
    '--move',
    "make the vault that the settings name the ledger's, in the place of its present one",
  )
  .action(async (file: string, options: { data: string; move?: boolean }) => {
    const { importLedger } = await import('./backup/import.js');
    await importLedger(file, options);
  });

ledgerCommand('rebuild', 'rebuild read models from the log, beside the ones in use')
  .argument(
    '[projection...]',
    'all where none is named; "snapshots" discards those and their index',
  )
  .option('--dry-run', 'list the documents that would change, a JSON line each, and change none')
  .addOption(
    new Option('--discard', 'drop all read models first; stop every node before').conflicts(
      'dryRun',
    ),
  )
  .action(
    async (
      names: string[],
      options: { data: string; dryRun?: boolean; discard?: boolean },
      command: Command,
    ) => {
      const { rebuild } = await import('./rebuild.js');
      await rebuild(names, options, (message) => command.error(`error: ${message}`));
    },
  );

addAuditCommands(program, withDataOption);
addOfflineCommands(program, withDataOption);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const { name, message, stack, syscall } = error as NodeJS.ErrnoException;
    const expected =
      syscall !== undefined ||
      ['SetupError', 'StoreUnavailable', 'StoreDamaged', 'ProblemError'].includes(name);
    console.error(`farthing: ${expected ? message : (stack ?? message)}`);
    process.exitCode = 1;
  }
}

// A connection attempt to a host that drops packets cannot be cancelled, and would keep the process
// alive for minutes. Empty writes wait for whatever output is still on its way.
const flushed = (stream: NodeJS.WriteStream) =>
  new Promise((resolve) => stream.on('error', resolve).write('', resolve));
await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
process.exit();
