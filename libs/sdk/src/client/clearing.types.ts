import type { Decimal } from './types.js';

export interface Refund {
  id: string;
  time: string;
  charge: string;
  home: string;
  seller: string;
  resource: string;
  currency: string;
  wholesale: Decimal;
  retail: Decimal;
  left: Decimal;
  dispute?: string;
}

export interface Complaint {
  reason?: 'not_delivered' | 'not_authorized' | 'duplicate' | 'wrong_price' | 'defective' | 'other';
  amount?: Decimal;
  note?: string;
}

export interface Dispute extends Required<Omit<Complaint, 'note'>> {
  id: string;
  charge: string;
  home: string;
  seller: string;
  currency: string;
  refunded: Decimal;
  status: 'open' | 'contested' | 'accepted' | 'upheld' | 'rejected' | 'withdrawn';
  openedAt: string;
  notes: { home?: string; seller?: string; operator?: string };
}

export interface Schedule {
  every: 'day' | 'week' | 'month';
  timeZone: string;
  at?: string;
  weekday?: 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday' | 'sunday';
  day?: number;
}

export interface BillingQuery {
  member?: string;
  account?: string;
}

export interface Billing {
  home: string;
  customers: {
    account: string;
    user?: string;
    currency: string;
    prepaid: boolean;
    total: Decimal;
    lines: {
      time: string;
      type: string;
      reference: string;
      seller?: string;
      sellerName?: string;
      resource?: string;
      amount: Decimal;
    }[];
  }[];
}
