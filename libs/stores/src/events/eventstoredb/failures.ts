import { isIPv6 } from 'node:net';
import { type ServiceError, status } from '@grpc/grpc-js';
import { codeOf, SetupError, StoreUnavailable } from '#stores/drivers';

export function unavailable(cause: unknown): StoreUnavailable {
  return new StoreUnavailable('event store', cause);
}

/** It can pass without a restart here: someone may yet create the user, or grant the right. */
export function accessDenied(): StoreUnavailable {
  return unavailable('EventStoreDB refused the credentials: check the user, password and rights');
}

export function eventsRemoved(stream: string): SetupError {
  return new SetupError(`EventStoreDB stream ${stream} was deleted or has lost events`);
}

/** What the failure of a whole gRPC call means. Nearly all of them leave the outcome open. */
export function failureOf(error: unknown): Error {
  if (trailer(error, 'exception') === 'stream-deleted') {
    return eventsRemoved(trailer(error, 'stream-name') ?? 'of unknown name');
  }
  const code = codeOf(error);
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) return accessDenied();
  return unavailable(error);
}

/** The leader's address, if the call failed because it went to another node. */
export function leaderNamedBy({ cause }: StoreUnavailable): string | undefined {
  const host = trailer(cause, 'leader-endpoint-host');
  const port = trailer(cause, 'leader-endpoint-port');
  return host && port ? addressOf(host, port) : undefined;
}

export function addressOf(host: string, port: string | number): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}

function trailer(error: unknown, key: string): string | undefined {
  return (error as Partial<ServiceError> | undefined)?.metadata?.get(key)[0]?.toString();
}
