import type { Instant } from '#kernel/ledger';
import { MemberReply } from './members.shapes.js';
import { isLive } from './membership.js';
import type { Member } from './network.js';

export function memberReply(member: Member, now: Instant): MemberReply {
  const { id, name, roles, suspended, loginUrl, sites, requestsPerSecond } = member;
  const keys = [...member.keys.values()]
    .filter((key) => isLive(key, now))
    .map(({ keyId, issuedAt, expiresAt }) => ({ keyId, issuedAt, expiresAt }));
  return { id, name, roles: [...roles], suspended, loginUrl, sites, requestsPerSecond, keys };
}
