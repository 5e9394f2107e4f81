import type { Hold } from '#kernel/ledger';
import type { Charge } from './charge.js';
import { ChargeReply, RightReply } from './charges.shapes.js';
import type { SaleTerms } from './holding.js';
import { HoldReply } from './holds.shapes.js';
import type { Right } from './right.js';

/** It names neither the account nor the session, by which sellers could link a customer. */
export function chargeReply(charge: Omit<Charge, 'rates' | 'postings'>, time: string): ChargeReply {
  const { id, home, seller, resource, valueClass, currency, wholesale, retail } = charge;
  const { owner, document, royalty, accessedAt } = charge;
  return {
    id,
    time,
    home,
    seller,
    resource,
    valueClass,
    currency,
    wholesale,
    retail,
    owner,
    document,
    royalty,
    accessedAt,
  };
}

export function rightReply({
  charge,
  resource,
  chargedAt,
  count,
}: Right & { resource: string }): RightReply {
  return { charge, resource, chargedAt, count };
}

export function holdReply({ id, owner, expiresAt, terms }: Hold, status: string): HoldReply {
  const { deal, currency } = terms as SaleTerms;
  return {
    id,
    status,
    seller: owner,
    resource: deal.resource,
    currency,
    wholesale: deal.wholesale,
    retail: deal.retail,
    expiresAt,
  };
}
