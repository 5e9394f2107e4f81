import {
  eventType,
  type LedgerEvent,
  problem,
  type Slice,
  withChange,
  withEntry,
  withoutEntry,
} from '#kernel/ledger';
import { type Amount, type Decimal, parseDecimal, type Rate } from '#kernel/money';

/**
 * Members, keys, tariffs and service classes share one stream. They change rarely and nearly every
 * request reads them, so each node keeps all of it and checks one stream for news.
 */
export const NETWORK = 'network';

export const ROLES = ['home', 'seller'] as const;
export type Role = (typeof ROLES)[number];

/** An API key, as the log knows it. */
export interface IssuedKey {
  readonly member: string;
  readonly keyId: string;
  /** SHA-256 of the key. */
  readonly hash: string;
  /** The ring key from which it derives. */
  readonly ringKeyId: string;
}

export interface TariffTerms {
  readonly currency: string;
  readonly sellerFee: Decimal;
  readonly homeFee: Decimal;
  readonly valueClasses: Readonly<Record<string, Decimal>>;
}

export interface ServiceClass {
  readonly home: string;
  readonly name: string;
  readonly currency: string;
  readonly markup: Decimal;
  readonly sessionSeconds: number;
}

export const MemberAdmitted = eventType<{ member: string; name: string; roles: readonly Role[] }>(
  'MemberAdmitted',
);
export const MemberSuspended = eventType<{ member: string }>('MemberSuspended');
export const MemberReinstated = eventType<{ member: string }>('MemberReinstated');
export const RateLimitSet = eventType<{ member: string; requestsPerSecond: number | null }>(
  'RateLimitSet',
);
export const ApiKeyIssued = eventType<IssuedKey>('ApiKeyIssued');
/** The key works until `expiresAt`, so that its successor can be rolled out. */
export const ApiKeyRetired = eventType<{ member: string; keyId: string; expiresAt: string }>(
  'ApiKeyRetired',
);
export const ApiKeyRevoked = eventType<{ member: string; keyId: string }>('ApiKeyRevoked');
export const TariffSet = eventType<TariffTerms>('TariffSet');
export const ServiceClassSet = eventType<ServiceClass>('ServiceClassSet');
export const LoginUrlSet = eventType<{ home: string; url: string }>('LoginUrlSet');

/** The origins to which a login may send a customer back, with a token. */
export const SitesSet = eventType<{ seller: string; origins: readonly string[] }>('SitesSet');

export interface ApiKey {
  readonly keyId: string;
  readonly hash: string;
  readonly issuedAt: string;
  readonly expiresAt?: string;
}

export interface Member {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly Role[];
  readonly suspended: boolean;
  readonly requestsPerSecond?: number;
  readonly loginUrl?: string;
  readonly sites?: readonly string[];
  readonly keys: ReadonlyMap<string, ApiKey>;
  readonly serviceClasses: ReadonlyMap<string, ServiceClass>;
}

export interface Tariff {
  readonly currency: string;
  readonly sellerFee: Rate;
  readonly homeFee: Rate;
  readonly valueClasses: ReadonlyMap<string, Amount>;
}

export interface Network {
  readonly members: ReadonlyMap<string, Member>;
  readonly tariffs: ReadonlyMap<string, Tariff>;
}

export const revocationKey = (member: string, keyId: string): string =>
  `revoked:${member}:${keyId}`;

export const networkSlice: Slice<Network> = {
  category: NETWORK,
  name: 'network',
  version: 1,
  initial: { members: new Map(), tariffs: new Map() },

  evolve(network, event) {
    if (!TariffSet.is(event)) return { ...network, members: evolveMembers(network.members, event) };
    const { currency, sellerFee, homeFee, valueClasses } = event.data;
    const tariff = {
      currency,
      sellerFee: parseDecimal(sellerFee),
      homeFee: parseDecimal(homeFee),
      valueClasses: new Map(
        Object.entries(valueClasses).map(([name, price]) => [name, parseDecimal(price)]),
      ),
    };
    return { ...network, tariffs: withEntry(network.tariffs, currency, tariff) };
  },

  keys: (event) =>
    ApiKeyRevoked.is(event) ? [revocationKey(event.data.member, event.data.keyId)] : [],
};

function evolveMembers(members: Network['members'], event: LedgerEvent): Network['members'] {
  if (MemberAdmitted.is(event)) {
    const { member: id, name, roles } = event.data;
    const member = {
      id,
      name,
      roles,
      suspended: false,
      keys: new Map(),
      serviceClasses: new Map(),
    };
    return withEntry<string, Member>(members, id, member);
  }
  if (MemberSuspended.is(event) || MemberReinstated.is(event)) {
    return withChange(members, event.data.member, () => ({ suspended: MemberSuspended.is(event) }));
  }
  if (RateLimitSet.is(event)) {
    const { member, requestsPerSecond } = event.data;
    return withChange(members, member, () => ({
      requestsPerSecond: requestsPerSecond ?? undefined,
    }));
  }
  if (ApiKeyIssued.is(event)) {
    const { member, keyId, hash } = event.data;
    const key = { keyId, hash, issuedAt: event.time };
    return withChange(members, member, ({ keys }) => ({ keys: withEntry(keys, keyId, key) }));
  }
  if (ApiKeyRetired.is(event)) {
    const { member, keyId, expiresAt } = event.data;
    return withChange(members, member, ({ keys }) => ({
      keys: withChange(keys, keyId, () => ({ expiresAt })),
    }));
  }
  if (ApiKeyRevoked.is(event)) {
    const { member, keyId } = event.data;
    return withChange(members, member, ({ keys }) => ({ keys: withoutEntry(keys, keyId) }));
  }
  if (ServiceClassSet.is(event)) {
    const { data } = event;
    return withChange(members, data.home, ({ serviceClasses }) => ({
      serviceClasses: withEntry(serviceClasses, data.name, data),
    }));
  }
  if (LoginUrlSet.is(event)) {
    return withChange(members, event.data.home, () => ({ loginUrl: event.data.url }));
  }
  if (SitesSet.is(event)) {
    return withChange(members, event.data.seller, () => ({ sites: event.data.origins }));
  }
  return members;
}

export const noTariff = problem(
  'no_tariff',
  422,
  'The operator has set no tariff for this currency.',
);
