export type StoreName = 'event store' | 'read store' | 'vault';

/** A store did not answer, or cannot work just now. A write may or may not have happened. */
export class StoreUnavailable extends Error {
  override readonly name = 'StoreUnavailable';

  constructor(
    readonly store: StoreName,
    cause: unknown,
  ) {
    super(`The ${store} is unavailable: ${messageOf(cause)}`, { cause });
  }
}

/** The settings, files or stored data are wrong in a way that only a person can mend. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

/** Reads any thrown value. Errors from native code and other realms fail `instanceof Error`. */
export function messageOf(error: unknown): string {
  return String((error as { message?: unknown } | undefined)?.message ?? error);
}

/** The `code` of a system or driver error. */
export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}
