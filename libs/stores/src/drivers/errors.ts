export type StoreName = 'event store' | 'read store' | 'vault';

/** A store did not answer, or cannot work just now. A write may or may not have happened. */
export class StoreUnavailable extends Error {
  override readonly name: string = 'StoreUnavailable';

  constructor(
    readonly store: StoreName,
    cause: unknown,
  ) {
    super(`The ${store} is unavailable: ${messageOf(cause)}`, { cause });
  }
}

const REMEDIES: Record<StoreName, string> = {
  'event store':
    'Stop every node, keep a copy of the data folder, and run farthing restore into an empty one.',
  vault:
    'Stop every node, move vault.db away, and run farthing import with a backup or an export of the vault.',
  'read store': 'It is set aside and built again when the ledger is served or rebuilt.',
};

/** A store's file is corrupt. The message says what the operator should do. */
export class StoreDamaged extends StoreUnavailable {
  override readonly name = 'StoreDamaged';

  constructor(store: StoreName, cause: unknown) {
    super(store, cause);
    this.message = `The ${store} is damaged: ${messageOf(cause)}. ${REMEDIES[store]}`;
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

/** Whether a store failed for a reason that says nothing about what it holds. */
export const isOutage = (error: unknown): boolean =>
  error instanceof StoreUnavailable && !(error instanceof StoreDamaged);
