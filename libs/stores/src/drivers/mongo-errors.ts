import {
  MongoAPIError,
  MongoBulkWriteError,
  MongoError,
  MongoServerError,
  MongoWriteConcernError,
} from 'mongodb';
import { codeOf, messageOf, type StoreName, StoreUnavailable } from './errors.js';

/** The server's codes that the adapters act on, by the server's names for them. */
export const MongoCode = {
  BadValue: 2,
  Unauthorized: 13,
  AuthenticationFailed: 18,
  NamespaceNotFound: 26,
  CursorNotFound: 43,
  NamespaceExists: 48,
  QueryPlanKilled: 175,
  CursorKilled: 237,
  DuplicateKey: 11000,
} as const;

/** Refusals that are about the server's state, and not about the request. */
const PASSING_CODES = new Set<unknown>(
  Object.values({
    network: [6, 7, 89, 9001],
    noPrimary: [91, 133, 189, 10058, 10107, 11600, 11602, 13435, 13436],
    noMajority: [64, 100, 134],
    outOfTime: [24, 46, 50, 202, 262],
    interrupted: [43, 175, 237, 276, 279, 11601],
    collectionChanging: [26, 112, 117, 215, 239, 246, 12586, 12587],
    sessionOrClock: [211, 217, 225, 391],
    outOfResources: [146, 261, 365, 371, 462, 14031],
    atlasLoginOrQuota: [8000],
  }).flat(),
);
const PASSING_LABELS = ['RetryableWriteError', 'RetryableError', 'SystemOverloadedError'];

/** The driver's other API errors blame the caller. These tell of the server or the connection. */
const PASSING_API_ERROR =
  /^Mongo(\w+Closed|NotConnected|ExpiredSession|Compatibility|Missing\w+)Error$/;

/** Writing to a socket that the server has just closed gives Node's own error, unwrapped. */
const SOCKET_FAULT = /^(E(?!RR_)|ERR_(STREAM|SOCKET|SSL|TLS)_)/;

export function hasMongoCode(error: unknown, ...codes: number[]): boolean {
  return codes.includes(codeOf(error) as number);
}

/** A handler for `catch` that lets every other error through. */
export function ignoreMongoCode(code: number): (error: unknown) => undefined {
  return (error) => {
    if (!hasMongoCode(error, code)) throw error;
  };
}

/** Whether the same request may succeed later. It is false for a bad document and for a bug. */
export function isPassingFault(error: unknown): boolean {
  if (SOCKET_FAULT.test(String(codeOf(error)))) return true;
  if (error instanceof MongoBulkWriteError) {
    if (error.result.getWriteConcernError()) return true;
    // A bulk write passes off whatever stopped it, even a broken socket, as a server's error.
    if (error.errorResponse instanceof MongoError) return isPassingFault(error.errorResponse);
  }
  if (error instanceof MongoWriteConcernError) return true;
  if (error instanceof MongoServerError) {
    return (
      PASSING_CODES.has(error.code) || PASSING_LABELS.some((label) => error.hasErrorLabel(label))
    );
  }
  if (error instanceof MongoAPIError) return PASSING_API_ERROR.test(error.name);
  return error instanceof MongoError;
}

/** The error as the ports promise it. */
export function portError(store: StoreName, error: unknown): unknown {
  const because = (reason: string) =>
    new StoreUnavailable(store, new Error(`${reason} (${messageOf(error)})`, { cause: error }));
  // An operator can mend these two on the server, so they must not stop a projection for good.
  if (hasMongoCode(error, MongoCode.AuthenticationFailed)) {
    return because('MongoDB refused the credentials');
  }
  if (hasMongoCode(error, MongoCode.Unauthorized)) {
    return because('the MongoDB credentials are missing, or lack the readWrite role');
  }
  return isPassingFault(error) ? new StoreUnavailable(store, error) : error;
}
