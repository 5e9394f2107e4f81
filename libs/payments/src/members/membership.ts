import {
  type Decision,
  type Instant,
  type NewEvent,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import {
  type ApiKey,
  ApiKeyIssued,
  ApiKeyRetired,
  ApiKeyRevoked,
  type IssuedKey,
  type Member,
  MemberAdmitted,
  type Network,
  networkSlice,
  revocationKey,
  type Role,
  type ServiceClass,
  ServiceClassSet,
} from './network.js';

const MAX_KEYS = 100;
const MAX_SERVICE_CLASSES = 1000;

export const memberNotFound = problem('member_not_found', 404, 'There is no such member.');
const memberExists = problem('member_exists', 409, 'A member has this id already.', 'id');
const keyNotFound = problem('key_not_found', 404, 'The member has no such key.');
const tooManyKeys = problem(
  'too_many_keys',
  409,
  `A member may have ${MAX_KEYS} keys: revoke one.`,
);
const tooManyClasses = problem(
  'too_many_service_classes',
  409,
  `A home may have ${MAX_SERVICE_CLASSES} service classes.`,
);
const currencyFixed = problem(
  'currency_fixed',
  409,
  'A service class keeps its currency. Define another class for another currency.',
  'currency',
);

const homeSuspended = refusal('home_suspended', 403, "The customer's home is suspended.");

/** Nothing but a refund moves into or out of the accounts of a suspended home. */
export function suspensionProblem({ members }: Network, home: string): Problem | undefined {
  return members.get(home)?.suspended ? homeSuspended : undefined;
}

export const isLive = ({ expiresAt }: ApiKey, now: Instant): boolean =>
  expiresAt === undefined || now < Date.parse(expiresAt);

/** Decides with the member, if there is one. */
export function withMember<Outcome>(
  stream: StreamView,
  id: string,
  decide: (member: Member) => Decision<Outcome>,
): Decision<Outcome> {
  const member = stream.state(networkSlice).members.get(id);
  return member ? decide(member) : memberNotFound;
}

export function admit(
  stream: StreamView,
  { name, roles }: { name: string; roles: readonly Role[] },
  key: IssuedKey,
): Decision<IssuedKey> {
  if (stream.state(networkSlice).members.has(key.member)) return memberExists;
  return [
    MemberAdmitted({ member: key.member, name, roles: [...new Set(roles)].sort() }),
    ApiKeyIssued(key),
  ];
}

export function issueKey(member: Member, key: IssuedKey, now: Instant): Decision<IssuedKey> {
  const lapsed = lapsedKeys(member, now);
  if (member.keys.size - lapsed.length >= MAX_KEYS) return tooManyKeys;
  return [...lapsed, ApiKeyIssued(key)];
}

export function rotateKey(
  member: Member,
  { keyId, graceSeconds }: { keyId: string; graceSeconds: number },
  successor: IssuedKey,
  now: Instant,
): Decision<IssuedKey> {
  const old = member.keys.get(keyId);
  if (!old || !isLive(old, now)) return keyNotFound;
  const lapsed = lapsedKeys(member, now);
  if (graceSeconds === 0) {
    return [...lapsed, ApiKeyRevoked({ member: member.id, keyId }), ApiKeyIssued(successor)];
  }
  if (member.keys.size - lapsed.length >= MAX_KEYS) return tooManyKeys;
  // Rotating a retired key again never lengthens its life.
  const end = Math.min(
    now + graceSeconds * 1000,
    old.expiresAt ? Date.parse(old.expiresAt) : Infinity,
  );
  const retired = ApiKeyRetired({ member: member.id, keyId, expiresAt: timeOf(end) });
  return [...lapsed, retired, ApiKeyIssued(successor)];
}

export function revokeKey(stream: StreamView, member: Member, keyId: string): Decision<unknown> {
  if (member.keys.has(keyId)) return ApiKeyRevoked({ member: member.id, keyId });
  const key = revocationKey(member.id, keyId);
  return stream.recall(key) ? { alreadyDone: key } : keyNotFound;
}

export function setServiceClass(home: Member, terms: ServiceClass): Decision<ServiceClass> {
  const existing = home.serviceClasses.get(terms.name);
  if (!existing && home.serviceClasses.size >= MAX_SERVICE_CLASSES) return tooManyClasses;
  // The currency picks a session's account, and a retry must reach the account of the first try.
  if (existing && existing.currency !== terms.currency) return currencyFixed;
  return ServiceClassSet(terms);
}

/** Clears retired keys out of the state once their time is up. */
function lapsedKeys(member: Member, now: Instant): NewEvent[] {
  return [...member.keys.values()]
    .filter((key) => !isLive(key, now))
    .map(({ keyId }) => ApiKeyRevoked({ member: member.id, keyId }));
}
