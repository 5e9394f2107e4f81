import {
  Choice,
  Count,
  Name,
  Nested,
  OPTIONAL,
  PositiveMoney,
  requireNotBoth,
  Text,
  Time,
} from '#api/http';
import { timeOf } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { GranteeField } from '../catalog/grantee.js';
import type { Term } from './license.js';

export const MAX_SEATS = 1_000_000;
export const MAX_DAYS = 36_600;

export class FeeTerms {
  @PositiveMoney("In the grantor's currency. It is owed whether or not the license is used.")
  amount!: Decimal;
  @Choice('`ledger` charges it when the license is accepted, and `outside` only records it', [
    'ledger',
    'outside',
  ])
  paid!: 'ledger' | 'outside';
  @Text(
    'The account that pays through the ledger, where the grantee is a group or anyone',
    OPTIONAL,
  )
  account?: string;
}

export class LicenseTerms {
  @Name('The resource whose use is licensed') grantor!: string;
  @GranteeField('A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone`')
  grantee!: string;
  @Count('How many runs at once. Where absent, any number.', {
    min: 1,
    max: MAX_SEATS,
    optional: true,
  })
  seats?: number;
  @Count('Its duration', { min: 1, max: MAX_DAYS, optional: true }) days?: number;
  @Time('Its end, in the place of a duration. With neither, it has none.', OPTIONAL)
  endsAt?: string;
}

export class LicenseRequest extends LicenseTerms {
  @Nested('Its fee', FeeTerms, OPTIONAL) fee?: FeeTerms;
}

export class LicenseReply extends LicenseRequest {
  @Text('The license') id!: string;
  @Name("The grantor's owner") owner!: string;
  @Name('The owner, or a vendor whom it authorized') issuer!: string;
  @Name('The currency of its fee') currency!: string;
  @Choice('One with a fee through the ledger is `offered` until that is paid', [
    'offered',
    'active',
    'expired',
    'revoked',
  ])
  status!: string;
  @Time('Since when it holds', OPTIONAL) startsAt?: string;
}

export class LicenseUseReply extends LicenseReply {
  @Count('Seats that runs have now. They are not counted where there is any number.')
  seatsInUse!: number;
}

/** A request's term, as events hold it. `at` is the request's place in a larger one. */
export function termOf(request: Term, at = ''): Term {
  requireNotBoth(request, 'days', 'endsAt', at);
  return { days: request.days, endsAt: request.endsAt && timeOf(Date.parse(request.endsAt)) };
}
