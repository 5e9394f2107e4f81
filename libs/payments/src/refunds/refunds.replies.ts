import type { Refund } from '#payments/charges';
import type { Vault, VaultId } from '#stores/vault';
import type { Dispute } from './dispute.js';
import { DisputeReply, RefundReply } from './refunds.shapes.js';

/** Like a charge's, it names neither the account nor the session. */
export function refundReply(refund: Omit<Refund, 'postings'>, time: string): RefundReply {
  const { id, charge, home, seller, resource, currency, wholesale, retail, left, dispute } = refund;
  return { id, time, charge, home, seller, resource, currency, wholesale, retail, left, dispute };
}

export async function disputeReply(dispute: Dispute, vault: Vault): Promise<DisputeReply> {
  const { id, charge, home, seller, currency, reason, amount, refunded, status, openedAt } =
    dispute;
  const read = async (entry?: VaultId<{ note: string }>) => entry && (await vault.get(entry))?.note;
  const { notes } = dispute;
  return {
    ...{ id, charge, home, seller, currency, reason, amount, refunded, status, openedAt },
    notes: {
      home: await read(notes.home),
      seller: await read(notes.seller),
      operator: await read(notes.operator),
    },
  };
}
