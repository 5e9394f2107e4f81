import { type NewEvent, TransferReceived, TransferReturned, TransferSent } from '#kernel/ledger';
import { insert, type Projection } from '#kernel/projections';
import { cargoOf, Redelivered, Refunded, RightEnded } from '#payments/charges';
import { disputeIn } from '#payments/refunds';
import { SessionEnded, SessionRenewed, SessionStarted, Validated } from '#payments/sessions';
import { newestFirst, type Pointer } from '../pointers.js';

export interface MentionDocument extends Pointer {
  readonly subject: string;
  readonly age: string;
}

/** Each kind of step has a subject of its own, so that very many of one kind crowd out no other. */
export const SUBJECTS = {
  session: (session: string) => `session ${session}`,
  renewal: (session: string) => `renewal ${session}`,
  validation: (session: string, seller: string) => `validation ${session} ${seller}`,
  redelivery: (charge: string) => `redelivery ${charge}`,
  transfer: (charge: string) => `transfer ${charge}`,
  refund: (charge: string) => `refund ${charge}`,
  dispute: (charge: string) => `dispute ${charge}`,
};

function subjectsOf(event: NewEvent): string[] {
  if (SessionStarted.is(event) || SessionEnded.is(event)) return [SUBJECTS.session(event.data.id)];
  if (SessionRenewed.is(event)) return [SUBJECTS.renewal(event.data.id)];
  if (Validated.is(event)) return [SUBJECTS.validation(event.data.session, event.data.seller)];
  if (Redelivered.is(event)) return [SUBJECTS.redelivery(event.data.charge)];
  if (Refunded.is(event) || RightEnded.is(event)) return [SUBJECTS.refund(event.data.charge)];
  if (TransferSent.is(event) || TransferReceived.is(event) || TransferReturned.is(event))
    return cargoOf(event.data).rights.map(({ charge }) => SUBJECTS.transfer(charge));
  const dispute = disputeIn(event);
  return dispute ? [SUBJECTS.dispute(dispute.charge)] : [];
}

/** Finds the events around a charge, in whichever accounts its right has been. */
export const mentions: Projection<MentionDocument> = {
  name: 'mentions',
  version: 1,
  indexes: { bySubject: ['subject', 'age'] },
  project(event) {
    const { stream, revision } = event;
    return subjectsOf(event).map((subject, index) => {
      const age = newestFirst(event.position);
      return insert(`${age}/${index}`, { subject, age, stream, revision });
    });
  },
};
