import { hash } from 'node:crypto';
import { type Decision, eventType, problem, type Slice, type StreamView } from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { IN_CLEARING, resourceBook } from '../clearing/books.js';
import { signedPosting } from '../clearing/clearing.js';
import {
  METERS,
  metersSlice,
  ReceiptAccepted,
  receiptKey,
  type Summary,
  SummaryIssued,
  summaryKey,
} from '../clearing/reading.js';
import { invalidDocument } from './signed-documents.js';

/** The site's side of the accounting. */

export const AgencyJoined = eventType<{ key: string }>('AgencyJoined');

/** The key with which the agency signs its receipts. */
export const agencySlice: Slice<string | null> = {
  category: METERS,
  name: 'agency',
  version: 1,
  initial: null,
  evolve: (key, event) => (AgencyJoined.is(event) ? event.data.key : key),
};

export const noAgency = problem(
  'no_agency',
  409,
  'This site has no agency yet: give its key to farthing site join.',
);
const receiptsAwaited = problem(
  'receipts_awaited',
  409,
  'A summary has no receipt yet, and two agencies could then merge it. If none has, as after a wrong key, add --force.',
);

export interface Receipt {
  readonly site: string;
  readonly number: number;
  readonly digest: string;
}

export const digestOf = ({ lines }: Summary): string =>
  hash(
    'sha256',
    JSON.stringify(
      lines.map(({ resource, owner, currency, balance }) => [resource, owner, currency, balance]),
    ),
  );

export function joinAgency(
  stream: StreamView,
  key: string,
  force: boolean,
): Decision<{ key: string }> {
  const changes = (stream.state(agencySlice) ?? key) !== key;
  return changes && !force && stream.state(metersSlice).awaited.size > 0
    ? receiptsAwaited
    : AgencyJoined({ key });
}

export function summaryOf(stream: StreamView, number: number): Summary | undefined {
  const issued = stream.recall(summaryKey(number));
  return SummaryIssued.is(issued) ? issued.data : undefined;
}

/** It takes out what was reported, and so leaves what has been metered since. */
export function acceptReceipt(
  stream: StreamView,
  { number, digest }: Receipt,
  signer: string,
): Decision<{ number: number }> {
  if (signer !== stream.state(agencySlice))
    return invalidDocument('receipt', "is not signed by this site's agency");
  const summary = summaryOf(stream, number);
  if (!summary || digestOf(summary) !== digest)
    return invalidDocument('receipt', 'is for a summary that this site has not issued');
  if (stream.recall(receiptKey(number))) return { alreadyDone: receiptKey(number) };
  const postings = summary.lines.map(({ owner, resource, balance, currency }) =>
    signedPosting(resourceBook(owner, resource), IN_CLEARING, parseDecimal(balance), currency),
  );
  return ReceiptAccepted({ number, postings });
}
