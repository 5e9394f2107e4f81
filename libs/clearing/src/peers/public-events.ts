import { on, type Publication } from '#kernel/projections';
import { PUBLIC_DOCUMENT, PUBLIC_REFUND, PUBLIC_SALE } from '#payments/charges';
import { PeerRedeliveryBooked, PeerRefundBooked, PeerSaleBooked } from './trade/booking.js';

const NO_DOCUMENT = { owner: undefined, document: undefined, royalty: undefined };

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  // To a seller, a sale to a peer's customer is like any other.
  on(PeerSaleBooked).adding(() => ({ valueClass: undefined, accessedAt: undefined, ...NO_DOCUMENT })).publish('charge.created', { seller: [...PUBLIC_SALE, 'sellerFee', ...PUBLIC_DOCUMENT, 'accessedAt'] }),
  on(PeerRedeliveryBooked).publish('charge.redelivered', { seller: ['charge', 'count'] }),
  on(PeerRefundBooked).adding(() => ({ dispute: undefined, ...NO_DOCUMENT })).publish('charge.refunded', { seller: [...PUBLIC_REFUND, 'sellerFee', ...PUBLIC_DOCUMENT] }),
];
