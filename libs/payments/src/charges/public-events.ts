import { inAccount, on, type Publication } from '#kernel/projections';
import { Charged } from './charge.js';
import { Refunded } from './refund.js';
import { Redelivered } from './right.js';

export const PUBLIC_SALE = [
  'id',
  'home',
  'seller',
  'resource',
  'valueClass',
  'currency',
  'wholesale',
] as const;
export const PUBLIC_DOCUMENT = ['owner', 'document', 'royalty'] as const;
export const PUBLIC_REFUND = [
  'id',
  'charge',
  'home',
  'seller',
  'currency',
  'wholesale',
  'left',
  'dispute',
] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(Charged).publish('charge.created', {
    home: [...PUBLIC_SALE, 'account', 'session', 'serviceClass', 'retail', 'homeFee', ...PUBLIC_DOCUMENT, 'accessedAt', 'borneByHome'],
    seller: [...PUBLIC_SALE, 'sellerFee', ...PUBLIC_DOCUMENT, 'accessedAt'],
    owner: [...PUBLIC_SALE, 'ownerFee', ...PUBLIC_DOCUMENT, 'signed', 'accessedAt'],
  }),
  inAccount(Redelivered).publish('charge.redelivered', {
    home: ['charge', 'count', 'seller', 'account', 'session'],
    // Not even the home: a right can move to another issuer's card, and that would show it.
    seller: ['charge', 'count'],
  }),
  on(Refunded).publish('charge.refunded', {
    home: [...PUBLIC_REFUND, 'account', 'retail', 'homeFee', ...PUBLIC_DOCUMENT],
    seller: [...PUBLIC_REFUND, 'sellerFee', ...PUBLIC_DOCUMENT],
    owner: [...PUBLIC_REFUND, 'ownerFee', ...PUBLIC_DOCUMENT],
  }),
];
