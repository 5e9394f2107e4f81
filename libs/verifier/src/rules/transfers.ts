import { hash } from 'node:crypto';
import { millionths } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { Fault, missing } from '../findings.js';
import { memberBook } from '../postings.js';

const IN_TRANSIT = 'transit:transfers';

interface Recorded {
  readonly id: string;
  readonly to: string;
  readonly amount: string;
  readonly cargo?: object;
}

type Stage = 'sent' | 'received' | 'refused' | 'completed' | 'returned';

interface Transfer {
  readonly source: string;
  readonly destination: string;
  /** The book that paid, and its home. */
  readonly book: string;
  readonly home: string;
  readonly amount: bigint;
  readonly currency: string;
  readonly cargo: string;
  stage: Stage;
}

const digestOf = ({ cargo }: Recorded): string => hash('sha256', JSON.stringify(cargo ?? null));

function expectAsSent(subject: ExaminedEvent<Recorded>, { amount, cargo }: Transfer): void {
  subject.expectAmount('amount', subject.data.amount, amount, 'transfer_mismatch');
  if (digestOf(subject.data) !== cargo)
    subject.flag('transfer_mismatch', 'Its rights are not those that were sent');
}

/** Each transfer is sent once, has one outcome at its destination, and ends at its source by that outcome. */
export function transfers({ notes, unfinished }: AuditContext): Check {
  const known = notes.table<Transfer>('transfer');
  /** By stream: what a voucher can still send. It is its home's promise, so its account holds nothing. */
  const vouchers = notes.table<{ value: bigint }>('voucher');

  function advance(
    subject: ExaminedEvent<{ id: string }>,
    side: 'source' | 'destination',
    from: Stage,
    to: Stage,
  ): Transfer {
    const transfer = known.get(subject.data.id) ?? missing('transfer of that id');
    if (transfer[side] !== subject.event.stream)
      throw new Fault('transfer_mismatch', `This account is not its ${side}`);
    if (transfer.stage !== from)
      subject.flag('transfer_mismatch', `The transfer is ${transfer.stage}, and not ${from}`);
    transfer.stage = to;
    if (side === 'source') unfinished.end(subject.data.id);
    return transfer;
  }

  return {
    on: {
      VoucherIssued({ event, data }: ExaminedEvent<{ amount: string }>) {
        vouchers.set(event.stream, { value: millionths(data.amount) });
      },
      VoucherCancelled: ({ event }: ExaminedEvent) => vouchers.set(event.stream, { value: 0n }),

      TransferSent(subject: ExaminedEvent<Recorded>) {
        const { data, account, event } = subject;
        const { home, currency } = account;
        const amount = millionths(data.amount);
        const voucher = vouchers.get(event.stream);
        const book = voucher ? memberBook(home, 'funding') : account.book;
        subject.expectPostings([[book, IN_TRANSIT, amount, currency]]);
        if (voucher && (voucher.value -= amount) < 0n)
          subject.flag('overdrawn', 'The voucher is spent or cancelled');

        if (known.get(data.id)) throw new Fault('duplicate', 'An earlier transfer has its id');
        const ends = { source: event.stream, destination: `account-${data.to}` };
        const load = { amount, currency, cargo: digestOf(data) };
        known.set(data.id, { ...ends, ...load, book, home, stage: 'sent' });
        unfinished.begin(data.id, {
          code: 'transfer_unfinished',
          ...subject.place,
          detail: 'TransferSent: It was neither completed nor returned',
        });
      },

      TransferReceived(subject: ExaminedEvent<Recorded>) {
        const transfer = advance(subject, 'destination', 'sent', 'received');
        const { amount, currency, home: from } = transfer;
        const { book, home: to } = subject.account;
        expectAsSent(subject, transfer);
        // Within one home, the last two come to nothing.
        subject.expectPostings([
          [IN_TRANSIT, book, amount, currency],
          [memberBook(from, 'adjustments'), memberBook(to, 'adjustments'), amount, currency],
          [memberBook(to, 'funding'), memberBook(from, 'funding'), amount, currency],
        ]);
      },

      TransferRefused(subject: ExaminedEvent<Recorded>) {
        advance(subject, 'destination', 'sent', 'refused');
      },
      TransferCompleted(subject: ExaminedEvent<Recorded>) {
        advance(subject, 'source', 'received', 'completed');
      },

      TransferReturned(subject: ExaminedEvent<Recorded>) {
        const transfer = advance(subject, 'source', 'refused', 'returned');
        expectAsSent(subject, transfer);
        subject.expectPostings([[IN_TRANSIT, transfer.book, transfer.amount, transfer.currency]]);
        const voucher = vouchers.get(transfer.source);
        if (voucher) voucher.value += transfer.amount;
      },
    },
  };
}
