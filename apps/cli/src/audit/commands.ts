import { type Command, InvalidArgumentError, Option } from 'commander';
import type { AuditCommandOptions } from './audit.js';

const KEYS = 'the public keys that you trust, as saved from GET /v1/seal-keys';

function sealHash(text: string): string {
  if (/^[0-9a-f]{64}$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError("A seal's hash is 64 hex digits.");
}

export function addAuditCommands(
  program: Command,
  withDataOption: (command: Command) => Command,
): void {
  withDataOption(program.command('audit'))
    .description('replay the history and check it; exits with 1 if there is a finding')
    .addOption(
      new Option(
        '--file <file>',
        'a backup or an export of events, gzipped or not; - for standard input',
      ).conflicts('data'),
    )
    .option('--keys <file>', KEYS)
    .option('--seal <hash>', 'a seal that the history must still have', sealHash)
    .option('--json', 'print the result as JSON')
    .action(async (options: AuditCommandOptions) => {
      const { audit } = await import('./audit.js');
      await audit(options);
    });

  program
    .command('verify')
    .description('check a proof of a charge or of statements, with no ledger and no network')
    .argument('<proof>', 'as saved from the API; - for standard input')
    .requiredOption('--keys <file>', KEYS)
    .option('--json', 'print the result as JSON')
    .action(async (proof: string, options: { keys: string; json?: boolean }) => {
      const { verify } = await import('./verify.js');
      await verify(proof, options);
    });
}
