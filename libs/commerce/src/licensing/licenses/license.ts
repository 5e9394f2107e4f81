import { eventType, Identity, type Instant, type NewEvent, type StreamView } from '#kernel/ledger';
import type { Decimal, Posting } from '#kernel/money';
import { catalogSlice } from '../catalog/catalog.js';
import { LicenseRequest } from './licenses.shapes.js';

/** How long a license lasts. With neither, it has no end. */
export interface Term {
  readonly days?: number;
  readonly endsAt?: string;
}

export interface Fee {
  readonly amount: Decimal;
  /** Through the ledger, or outside it and only recorded here. */
  readonly paid: 'ledger' | 'outside';
  /** The account that pays through the ledger. Where absent, the grantee is a resource and pays itself. */
  readonly account?: string;
}

/** Every event about a license holds the whole of it. */
export interface License extends Term {
  readonly id: string;
  readonly grantor: string;
  readonly owner: string;
  /** The owner, or a vendor whom it authorized. */
  readonly issuer: string;
  readonly grantee: string;
  /** The member that answers for the grantee, or pays the fee for it. */
  readonly holder?: string;
  readonly currency: string;
  /** Where absent, any number. */
  readonly seats?: number;
  readonly fee?: Fee;
  /** Nobody is made to pay a fee unasked, so a license with one is only offered at first. */
  readonly status: 'offered' | 'active' | 'revoked';
  readonly startsAt?: string;
}

/** An owner's leave for a vendor to issue one license. Its term and seats are the most that one may have. */
export interface Authorization extends Term {
  readonly id: string;
  readonly owner: string;
  readonly vendor: string;
  readonly grantor: string;
  readonly grantee: string;
  readonly seats?: number;
}

/** `alongside` lists the grantee's other licenses of this grantor that had not ended, so the latest leads to all. */
export const LicenseIssued = eventType<
  License & { alongside: readonly string[]; authorization?: string }
>('LicenseIssued');
export const LicenseAccepted = eventType<License & { postings: readonly Posting[] }>(
  'LicenseAccepted',
);
export const LicenseRevoked = eventType<License>('LicenseRevoked');
export const VendorAuthorized = eventType<Authorization>('VendorAuthorized');
export const AuthorizationWithdrawn = eventType<Authorization>('AuthorizationWithdrawn');

export function licenseIn(event: NewEvent | undefined): License | undefined {
  if (!LicenseIssued.is(event) && !LicenseAccepted.is(event) && !LicenseRevoked.is(event))
    return undefined;
  const {
    id,
    grantor,
    owner,
    issuer,
    grantee,
    holder,
    currency,
    seats,
    days,
    endsAt,
    fee,
    status,
    startsAt,
  } = event.data;
  return {
    id,
    grantor,
    owner,
    issuer,
    grantee,
    holder,
    currency,
    seats,
    days,
    endsAt,
    fee,
    status,
    startsAt,
  };
}

export const licenseKey = (id: string): string => `license:${id}`;
export const authorizationKey = (id: string): string => `authorization:${id}`;
export const startKey = (id: string): string => `license-start:${id}`;
const grantorKey = (grantor: string): string => `licensed:${grantor}`;
const pairKey = (grantor: string, grantee: string): string => `licenses:${grantor}:${grantee}`;

export const licensesSlice = catalogSlice('licenses', (event) => {
  if (VendorAuthorized.is(event) || AuthorizationWithdrawn.is(event))
    return [authorizationKey(event.data.id)];
  if (LicenseAccepted.is(event)) return [licenseKey(event.data.id), startKey(event.data.id)];
  if (LicenseRevoked.is(event)) return [licenseKey(event.data.id)];
  if (!LicenseIssued.is(event)) return [];
  const { id, grantor, grantee, authorization, status } = event.data;
  const start = status === 'active' ? [startKey(id)] : [];
  const usedUp = authorization === undefined ? [] : [authorizationKey(authorization)];
  return [licenseKey(id), grantorKey(grantor), pairKey(grantor, grantee), ...start, ...usedUp];
});

export const licenseOf = (catalog: StreamView, id: string): License | undefined =>
  licenseIn(catalog.recall(licenseKey(id)));

/** As it was at its start, whatever has become of it since. */
export const licenseAsStarted = (catalog: StreamView, id: string): License | undefined =>
  licenseIn(catalog.recall(startKey(id)));

export const wasEverLicensed = (catalog: StreamView, grantor: string): boolean =>
  catalog.recall(grantorKey(grantor)) !== undefined;

export const hasEnded = ({ status, endsAt }: License, now: Instant): boolean =>
  status === 'revoked' || (endsAt !== undefined && now >= Date.parse(endsAt));

/** Those offered and those in force, oldest first. */
export function licensesBetween(
  catalog: StreamView,
  grantor: string,
  grantee: string,
  now: Instant,
): License[] {
  const latest = catalog.recall(pairKey(grantor, grantee));
  if (!LicenseIssued.is(latest)) return [];
  return [...latest.data.alongside, latest.data.id]
    .flatMap((id) => licenseOf(catalog, id) ?? [])
    .filter((license) => !hasEnded(license, now));
}

export const authorizationId = (
  identity: Identity,
  vendor: string,
  { grantor, grantee }: LicenseRequest,
): string => identity.derive('aut', vendor, grantor, grantee);
