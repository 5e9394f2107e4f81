import type { Instant } from '#kernel/ledger';
import { hasEnded, type License } from './license.js';
import type { LicenseDocument } from './licenses.projection.js';
import { LicenseReply, LicenseUseReply } from './licenses.shapes.js';

export function licenseReply(license: License, now: Instant): LicenseReply {
  const { id, grantor, grantee, owner, issuer, currency, seats, days, startsAt, endsAt, fee } =
    license;
  const status =
    license.status !== 'revoked' && hasEnded(license, now) ? 'expired' : license.status;
  return {
    id,
    grantor,
    grantee,
    owner,
    issuer,
    currency,
    seats,
    days,
    startsAt,
    endsAt,
    fee,
    status,
  };
}

export const withUse = (license: LicenseDocument, now: Instant): LicenseUseReply => ({
  ...licenseReply(license, now),
  seatsInUse: license.seatsInUse,
});
