import {
  AcceptReceipt,
  ExportSummaries,
  GetSiteKeys,
  InstallGrant,
  JoinAgency,
  SetTrust,
} from '#commerce/licensing';
import { writeOut } from '../output.js';
import { asOperator } from './as-operator.js';
import { readDocument, readDocuments } from './document-file.js';

export function setTrust(data: string, key: string, vendor?: string): Promise<void> {
  return asOperator(data, ({ commands }, context) =>
    commands.execute(new SetTrust(context, { key, vendor })),
  );
}

export function show(data: string, what: 'requestCode' | 'publicKey'): Promise<void> {
  return asOperator(data, async ({ queries }) =>
    writeOut([`${(await queries.execute(new GetSiteKeys()))[what]}\n`]),
  );
}

export async function install(data: string, file: string): Promise<void> {
  const grant = await readDocument(file, 'grant');
  await asOperator(data, async ({ commands }, context) => {
    const { vendor, resources, licenses, refills } = await commands.execute(
      new InstallGrant(context, grant),
    );
    const lines = [
      `Installed a grant of ${vendor}.`,
      ...resources.map((id) => `  resource ${id}`),
      ...licenses.map((id) => `  license ${id}`),
      ...refills.map(({ account, amount }) => `  refill of ${account} by ${amount}`),
    ];
    await writeOut(lines.map((line) => `${line}\n`));
  });
}

export function join(data: string, key: string, force: boolean): Promise<void> {
  return asOperator(data, ({ commands }, context) =>
    commands.execute(new JoinAgency(context, key, force)),
  );
}

export function summary(data: string): Promise<void> {
  return asOperator(data, async ({ commands }, context) => {
    const summaries = await commands.execute(new ExportSummaries(context));
    if (summaries.length === 0) console.error('There is nothing to report.');
    await writeOut(summaries.map((line) => `${line}\n`));
  });
}

export async function receipt(data: string, file: string): Promise<void> {
  const receipts = await readDocuments(file, 'receipt');
  await asOperator(data, async ({ commands }, context) => {
    for (const each of receipts) {
      const { number } = await commands.execute(new AcceptReceipt(context, each));
      await writeOut([`Summary ${number} is settled.\n`]);
    }
  });
}
