import type { Charge, Right } from './charge.js';
import type { ChargeReply, RightReply } from './charges.shapes.js';

/** It names neither the account nor the session, by which sellers could link a customer. */
export function chargeReply(charge: Omit<Charge, 'rates' | 'postings'>, time: string): ChargeReply {
  const { id, home, seller, resource, valueClass, currency, wholesale, retail } = charge;
  return { id, time, home, seller, resource, valueClass, currency, wholesale, retail };
}

export function rightReply({ charge, resource, chargedAt, count }: Right): RightReply {
  return { charge, resource, chargedAt, count };
}
