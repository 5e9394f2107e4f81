import { message } from '#api/http';
import { EnrolSite, MergeSummary } from '#commerce/licensing';
import { writeOut } from '../output.js';
import { asOperator } from './as-operator.js';
import { readDocuments } from './document-file.js';

export function enrol(
  data: string,
  site: { key: string; name: string; home: string },
): Promise<void> {
  return asOperator(data, async ({ commands }, context) => {
    await writeOut([
      `${(await commands.execute(message(EnrolSite, { context, ...site }))).agencyKey}\n`,
    ]);
  });
}

/** Each receipt is printed as its summary is merged, so a later failure loses none. */
export async function merge(data: string, file: string): Promise<void> {
  const summaries = await readDocuments(file, 'summary');
  await asOperator(data, async ({ commands }, context) => {
    for (const summary of summaries) {
      await writeOut([
        `${(await commands.execute(message(MergeSummary, { context, summary }))).receipt}\n`,
      ]);
    }
  });
}
