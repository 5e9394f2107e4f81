import { type ProofFault, type Proven, verifyProof } from '#sdk/seals';
import { writeOut } from '../output.js';
import { printable } from './printable.js';
import { readKeys, readProof } from './saved-replies.js';

const FAULTS: Record<ProofFault, string> = {
  malformed: 'A part of it is missing or malformed.',
  unknown_key: 'Its seal is signed by none of these keys. The ledger may have a newer one.',
  bad_signature: 'Its seal is not what the key signed.',
  charge_not_sealed: 'Its charge is not one that the seal covers.',
  statement_not_sealed: 'It has a statement that the seal does not cover.',
};

export async function verify(
  path: string,
  options: { keys: string; json?: boolean },
): Promise<void> {
  const keys = await readKeys(options.keys);
  const verdict = verifyProof(await readProof(path), keys);
  if (!verdict.valid) process.exitCode = 1;
  if (options.json) return writeOut([`${JSON.stringify(verdict)}\n`]);
  await writeOut(
    printable(
      verdict.valid ? describe(verdict) : [`The proof is not valid. ${FAULTS[verdict.reason]}`],
    ),
  );
}

function describe({
  installation,
  settlement,
  closedAt,
  sealHash,
  charge,
  statements,
}: Proven): string[] {
  const section = (title: string, facts: object) => [
    '',
    title,
    ...Object.entries(facts).map(([name, value]) => `  ${name.padEnd(14)}${String(value)}`),
  ];
  return [
    'The proof is valid.',
    ...section('Seal', { installation, settlement, closedAt, hash: sealHash }),
    ...(charge ? section('Charge', charge) : []),
    ...statements.flatMap((statement) => section('Statement', statement)),
    ...(statements.length === 0 ? ['', 'It proves no statement.'] : []),
  ];
}
