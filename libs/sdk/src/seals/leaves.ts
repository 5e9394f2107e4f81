import { hash } from 'node:crypto';
import { leafHash } from './merkle.js';

/**
 * What a seal's trees hold. All of this file is a stored format: a change would break every seal.
 *
 * A proof shows hashes of other members' facts, and a price or a name is easy to guess. So each fact is
 * salted. The salts derive from events' hashes, which cover random ids and which no member is ever
 * shown. Whoever has the log can therefore check a seal with no key, and nobody else can test a guess.
 */

/** An event as it was written, and not upcast. */
export interface SealedEvent {
  readonly type: string;
  readonly time: string;
  readonly hash: string;
  readonly data: unknown;
}

/** Facts that one member may see, with the salt that hides them from the others. */
export interface Disclosure<Facts extends object = object> {
  readonly facts: Facts;
  readonly salt: string;
}

/** The sides of a charge. It has an `owner` only where it sells another member's document. */
export const ROLES = ['seller', 'home', 'owner'] as const;
export type Role = (typeof ROLES)[number];

const SHARED = ['id', 'home', 'seller', 'resource', 'currency', 'wholesale', 'retail'] as const;
const OCCASIONAL = ['via', 'owner', 'document', 'royalty'] as const;
/** A seller could link a customer's purchases by the account or the session. */
const OWN = {
  seller: ['sellerFee'],
  home: ['homeFee', 'account', 'session'],
  owner: ['ownerFee'],
} as const;

/** One side's view of a charge. */
export type ChargeFacts = { readonly role: Role; readonly time: string } & Readonly<
  Record<(typeof SHARED)[number], string> &
    Partial<Record<(typeof OCCASIONAL)[number] | (typeof OWN)[Role][number], string>>
>;

const STATEMENT = [
  'member',
  'currency',
  'sales',
  'purchases',
  'retail',
  'fees',
  'adjustments',
  'net',
  'carriedIn',
  'payable',
  'carriedOut',
] as const;

export type StatementFacts = Readonly<Record<(typeof STATEMENT)[number], string>>;

const digest = (...parts: unknown[]): string => hash('sha256', JSON.stringify(parts));

function pick(source: unknown, names: readonly string[]): object {
  const fields = source as Record<string, unknown>;
  return Object.fromEntries(
    names.filter((name) => fields[name] !== undefined).map((name) => [name, fields[name]]),
  );
}

/** The order of the facts makes no difference, so a proof survives any tool that rewrites JSON. */
export const commitmentTo = ({ facts, salt }: Disclosure): string =>
  digest(salt, ...Object.entries(facts).sort(([a], [b]) => (a < b ? -1 : 1)));

export function discloseCharge(event: SealedEvent, role: Role): Disclosure<ChargeFacts> {
  const facts = {
    role,
    time: event.time,
    ...pick(event.data, [...SHARED, ...OCCASIONAL, ...OWN[role]]),
  };
  return { facts: facts as ChargeFacts, salt: digest(role, event.hash) };
}

export function discloseStatement(
  cut: Pick<SealedEvent, 'hash'>,
  statement: StatementFacts,
): Disclosure<StatementFacts> {
  return {
    facts: pick(statement, STATEMENT) as StatementFacts,
    salt: digest('statement', cut.hash, statement.member, statement.currency),
  };
}

/** An event's leaf: a digest that binds the whole event and, for a charge, one for each side's view. */
export function digestsOf(event: SealedEvent): string[] {
  const owned = (event.data as { owner?: unknown }).owner !== undefined;
  const sides = event.type === 'Charged' ? ROLES.filter((role) => owned || role !== 'owner') : [];
  return [
    digest('event', event.hash),
    ...sides.map((role) => commitmentTo(discloseCharge(event, role))),
  ];
}

export const leafOf = (digests: readonly string[]): Buffer =>
  leafHash(Buffer.from(digests.join(''), 'hex'));

export const eventLeaf = (event: SealedEvent): Buffer => leafOf(digestsOf(event));

export const statementLeaf = (statement: Disclosure): Buffer => leafOf([commitmentTo(statement)]);

/** In the order of their hashes, so that a statement's place says nothing of its neighbours' names. */
export function statementLeaves(
  cut: Pick<SealedEvent, 'hash'>,
  statements: readonly StatementFacts[],
): Buffer[] {
  return statements
    .map((statement) => statementLeaf(discloseStatement(cut, statement)))
    .sort((a, b) => a.compare(b));
}
