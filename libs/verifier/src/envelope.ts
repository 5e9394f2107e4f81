import { hash } from 'node:crypto';

/** An event as it was written. Its envelope has been checked, and its data has not. */
export interface AuditedEvent<Data = object> {
  readonly stream: string;
  readonly revision: number;
  readonly id: string;
  readonly type: string;
  readonly version: number;
  readonly time: string;
  readonly request?: { readonly key: string };
  readonly previousHash: string | null;
  readonly data: Data;
  readonly hash: string;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0;
const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const matches = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value);

export const isStreamName = matches(/^[a-z][\w.-]{0,199}$/);

/** The members that the hash covers, in its order. */
const HASHED = new Map<string, (value: unknown) => boolean>([
  ['stream', isStreamName],
  ['revision', isCount],
  ['id', isText],
  ['type', matches(/^\w{1,100}$/)],
  ['version', isCount],
  ['time', (value) => typeof value === 'string' && !Number.isNaN(Date.parse(value))],
  ['actor', isText],
  ['correlationId', isText],
  ['request', (value) => value === undefined || isObject(value)],
  ['previousHash', (value) => value === null || isText(value)],
  ['data', isObject],
]);

const MEMBERS = [...HASHED, ['hash', isText] as const];

/** Why a record is no event, if it is none. */
export function envelopeFault(record: object): string | undefined {
  for (const [member, isSound] of MEMBERS) {
    if (!isSound(Reflect.get(record, member))) return `Its ${member} is missing or malformed`;
  }
  const stray = Object.keys(record).find((member) => member !== 'hash' && !HASHED.has(member));
  return stray === undefined ? undefined : `No hash covers its member ${JSON.stringify(stray)}`;
}

export function hashOf(event: AuditedEvent): string {
  const covered: Record<string, unknown> = {};
  for (const member of HASHED.keys()) covered[member] = Reflect.get(event, member);
  return hash('sha256', JSON.stringify(covered));
}
