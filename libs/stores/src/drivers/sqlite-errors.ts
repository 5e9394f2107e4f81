import { messageOf, StoreDamaged, type StoreName, StoreUnavailable } from './errors.js';

// The driver gives no code with an error that arises while rows are read. These are SQLite's fixed texts.
const BUSY = /^database( table| schema)? is locked/;
const PASSING_FAULT =
  /^(database or disk is full|disk I\/O error|unable to open database|attempt to write a readonly|out of memory|locking protocol)/;
const DAMAGE =
  /^(database disk image is malformed|file is not a database|malformed database schema)/;

const textOf = (error: unknown): string => messageOf(error).replace(/^Failed to [\w ]+: /, '');

export const isBusy = (error: unknown): boolean => BUSY.test(textOf(error));

/** The error as the ports promise it. */
export function sqlitePortError(store: StoreName, error: unknown): unknown {
  if (DAMAGE.test(textOf(error))) return new StoreDamaged(store, error);
  return isBusy(error) || PASSING_FAULT.test(textOf(error))
    ? new StoreUnavailable(store, error)
    : error;
}

/** An error loses its class between threads, so it crosses as its message. */
export type SentError = { damaged: string } | { unavailable: string } | { fault: string };

export function toSentError(error: unknown): SentError {
  if (error instanceof StoreDamaged) return { damaged: messageOf(error.cause) };
  if (error instanceof StoreUnavailable) return { unavailable: messageOf(error.cause) };
  return { fault: messageOf(error) };
}

export function fromSentError(store: StoreName, sent: SentError): Error {
  if ('damaged' in sent) return new StoreDamaged(store, sent.damaged);
  return 'fault' in sent ? new Error(sent.fault) : new StoreUnavailable(store, sent.unavailable);
}
