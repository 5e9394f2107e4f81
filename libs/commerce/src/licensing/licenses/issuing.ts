import {
  type Decision,
  type Instant,
  invalidField,
  type NewEvent,
  problem,
  type Problem,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { parseGrantee } from '../catalog/grantee.js';
import { isOwnedBy, resourceNotFound, resourceOf, unknownResource } from '../catalog/resource.js';
import {
  type Authorization,
  authorizationKey,
  AuthorizationWithdrawn,
  type License,
  LicenseIssued,
  licenseKey,
  licenseOf,
  LicenseRevoked,
  licensesBetween,
  type Term,
  VendorAuthorized,
} from './license.js';

const DAY_MS = 86_400_000;
const MAX_LICENSES_BETWEEN_TWO = 100;

export const licenseNotFound = problem('license_not_found', 404, 'There is no such license.');
const authorizationNotFound = problem(
  'authorization_not_found',
  404,
  'There is no such authorization, or it was used.',
);
const notAuthorized = problem(
  'not_authorized',
  403,
  "Only the grantor's owner issues a license, or a vendor whom it has authorized for this grantee.",
  'grantor',
);
const onlyByGrant = problem(
  'not_authorized',
  403,
  "A vendor's grant defined the grantor, and only another can license it.",
  'grantor',
);
const otherCurrency = (field: string, what: string): Problem =>
  problem('currency_mismatch', 422, `${what} is in another currency than grantor.`, field);
const beyondAuthorization = (field: string): Problem =>
  problem('not_authorized', 403, `${field} goes beyond what the owner authorized.`, field);
const tooManyLicenses = problem(
  'too_many_licenses',
  409,
  `A grantee may have ${MAX_LICENSES_BETWEEN_TWO} licenses of one grantor at once.`,
);

export type WantedLicense = Omit<License, 'owner' | 'currency' | 'status' | 'startsAt'> & {
  /** The id that an authorization of this issuer, grantor and grantee has, if there is one. */
  readonly authorization?: string;
  /** It comes in a vendor's signed grant. */
  readonly granted?: boolean;
  /** That of the account which would pay the fee. */
  readonly payerCurrency?: string;
};

const endOf = ({ days, endsAt }: Term, start: Instant): Instant => {
  if (days !== undefined) return start + days * DAY_MS;
  return endsAt === undefined ? Infinity : Date.parse(endsAt);
};

/** A duration counts from here. */
export function started(license: License, now: Instant): License {
  const end = endOf(license, now);
  return {
    ...license,
    status: 'active',
    startsAt: timeOf(now),
    endsAt: end === Infinity ? undefined : timeOf(end),
  };
}

const pastProblem = (term: Term, now: Instant): Problem | undefined =>
  endOf(term, now) > now ? undefined : invalidField('endsAt', 'must be in the future');

export function issueLicense(
  catalog: StreamView,
  { authorization, granted, payerCurrency, ...wanted }: WantedLicense,
  now: Instant,
): NewEvent<License> | Problem {
  const { grantor, grantee, issuer, fee } = wanted;
  const resource = resourceOf(catalog, grantor);
  if (!resource) return { ...resourceNotFound, field: 'grantor' };
  const { owner, currency } = resource;
  if (resource.granted && !granted) return onlyByGrant;
  const leave =
    issuer === owner || authorization === undefined
      ? undefined
      : catalog.recall(authorizationKey(authorization));
  if (issuer !== owner && !VendorAuthorized.is(leave)) return notAuthorized;
  const limits = VendorAuthorized.is(leave) ? leave.data : undefined;
  if (limits && endOf(wanted, now) > endOf(limits, now))
    return beyondAuthorization(wanted.endsAt === undefined ? 'days' : 'endsAt');
  if ((wanted.seats ?? Infinity) > (limits?.seats ?? Infinity)) return beyondAuthorization('seats');

  let { holder } = wanted;
  if (parseGrantee(grantee).kind === 'resource') {
    const user = resourceOf(catalog, grantee);
    if (!user) return unknownResource('grantee', grantee);
    if (user.currency !== currency) return otherCurrency('grantee', 'grantee');
    holder = user.owner;
  }
  if ((payerCurrency ?? currency) !== currency)
    return otherCurrency('fee', 'The account that would pay');
  const alongside = licensesBetween(catalog, grantor, grantee, now).map(({ id }) => id);
  if (alongside.length >= MAX_LICENSES_BETWEEN_TWO) return tooManyLicenses;

  const offered: License = { ...wanted, holder, owner, currency, status: 'offered' };
  // An offer may be accepted much later, so a vendor's gets its end now, while that is still authorized.
  if (limits?.endsAt !== undefined)
    Object.assign(offered, { days: undefined, endsAt: timeOf(endOf(wanted, now)) });
  const license = fee?.paid === 'ledger' ? offered : started(offered, now);
  return (
    pastProblem(wanted, now) ?? LicenseIssued({ ...license, alongside, authorization: limits?.id })
  );
}

/** Runs that have its seats keep them. */
export function revokeLicense(catalog: StreamView, id: string, member: string): Decision<License> {
  const license = licenseOf(catalog, id);
  if (!license || (member !== license.owner && member !== license.issuer)) return licenseNotFound;
  if (resourceOf(catalog, license.grantor)?.granted) return licenseNotFound;
  return license.status === 'revoked'
    ? { alreadyDone: licenseKey(id) }
    : LicenseRevoked({ ...license, status: 'revoked' });
}

export function authorizeVendor(
  catalog: StreamView,
  authorization: Authorization,
  now: Instant,
): Decision<Authorization> {
  if (!isOwnedBy(resourceOf(catalog, authorization.grantor), authorization.owner))
    return { ...resourceNotFound, field: 'grantor' };
  return pastProblem(authorization, now) ?? VendorAuthorized(authorization);
}

export function withdrawAuthorization(
  catalog: StreamView,
  id: string,
  owner: string,
): Decision<Authorization> {
  const latest = catalog.recall(authorizationKey(id));
  if (AuthorizationWithdrawn.is(latest) && latest.data.owner === owner)
    return { alreadyDone: authorizationKey(id) };
  return VendorAuthorized.is(latest) && latest.data.owner === owner
    ? AuthorizationWithdrawn(latest.data)
    : authorizationNotFound;
}
