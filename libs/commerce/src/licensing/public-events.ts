import { on, type Publication } from '#kernel/projections';
import { ResourceBarred } from './catalog/bar.js';
import { BalanceCleared } from './clearing/reading.js';
import { LicenseAccepted, LicenseIssued, LicenseRevoked } from './licenses/license.js';
import { RunEnded, RunStarted } from './runs/run.js';

const LICENSE = [
  'id',
  'grantor',
  'grantee',
  'seats',
  'status',
  'startsAt',
  'endsAt',
  'fee',
] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(LicenseIssued).publish('license.issued', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(LicenseAccepted).publish('license.accepted', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(LicenseRevoked).publish('license.revoked', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(RunStarted).publish('run.started', { home: ['id', 'account', 'resource', 'currency', 'held', 'licensed', 'metered'] }),
  on(RunEnded).publish('run.ended', { home: ['id', 'account', 'resource', 'currency', 'status', 'paid'] }),
  on(ResourceBarred).publish('resource.barred', { owner: ['id', 'resource', 'home', 'presented'], home: ['id', 'resource', 'grantee', 'run', 'presented'] }),
  on(BalanceCleared).publish('balance.cleared', { member: ['resource', 'currency', 'balance'] }),
];
