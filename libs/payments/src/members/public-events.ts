import { on, type Publication } from '#kernel/projections';
import {
  ApiKeyIssued,
  ApiKeyRetired,
  ApiKeyRevoked,
  MemberAdmitted,
  MemberReinstated,
  MemberSuspended,
  RateLimitSet,
  ServiceClassSet,
} from './network.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(MemberAdmitted).publish('member.admitted', { member: ['member', 'name', 'roles'] }),
  on(MemberSuspended).publish('member.suspended', { member: ['member'] }),
  on(MemberReinstated).publish('member.reinstated', { member: ['member'] }),
  on(RateLimitSet).publish('member.rate_limit_set', { member: ['member', 'requestsPerSecond'] }),
  on(ApiKeyIssued).publish('key.issued', { member: ['keyId'] }),
  on(ApiKeyRetired).publish('key.retired', { member: ['keyId', 'expiresAt'] }),
  on(ApiKeyRevoked).publish('key.revoked', { member: ['keyId'] }),
  on(ServiceClassSet).publish('service_class.set', {
    home: ['name', 'currency', 'markup', 'sessionSeconds'],
  }),
];
