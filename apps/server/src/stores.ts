import { existsSync, mkdirSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import {
  IN_MEMORY,
  messageOf,
  SetupError,
  StoreDamaged,
  type WriterOptions,
} from '#stores/drivers';
import { type EventStore, EventStoreDbStore, SqliteEventStore } from '#stores/events';
import { MongoReadStore, type ReadStore, SqliteReadStore } from '#stores/read-models';
import { MongoVaultStore, SqliteVaultStore, type VaultStore } from '#stores/vault';
import type { Settings } from './settings.js';

export interface Stores {
  readonly events: EventStore;
  readonly readStore: ReadStore;
  readonly vault: VaultStore;
}

const FILES = { events: 'events.db', readStore: 'read-models.db', vault: 'vault.db' };

export interface StoreOptions extends WriterOptions {
  /** The stores that the command writes. Where another has no file, none is made, and it reads as empty. */
  readonly writes?: readonly (keyof Stores)[];
  /** Told when damaged read models were set aside. */
  readonly onSetAside?: (message: string) => void;
}

/** Each store is embedded unless its URL is set. Opening one does not wait for its server. */
export function openStores(
  settings: Settings,
  { threaded, writes = ['events', 'readStore', 'vault'], onSetAside }: StoreOptions = {},
): Stores {
  const { eventStoreUrl, mongoUrl, dataFolder } = settings;
  const fileOf = (store: keyof Stores): string => {
    const path = join(dataFolder, FILES[store]);
    if (!writes.includes(store)) return existsSync(path) ? path : IN_MEMORY;
    try {
      mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw new SetupError(`Cannot use ${dataFolder} as the data folder: ${messageOf(error)}`);
    }
    return path;
  };
  const embeddedReadStore = () => {
    const path = fileOf('readStore');
    const tell = ({ cause }: StoreDamaged, movedTo: string) =>
      onSetAside?.(
        `The read models were damaged (${messageOf(cause)}). They are now ${movedTo}, and are being built again.`,
      );
    return new SqliteReadStore(path, {
      threaded: threaded && path !== IN_MEMORY,
      onSetAside: writes.includes('readStore') ? tell : undefined,
    });
  };
  // A folder that holds the log too can be moved as a whole.
  const place = eventStoreUrl
    ? `${join(dataFolder, FILES.vault)} on ${hostname()}`
    : `${FILES.vault} in the data folder`;

  return {
    events: eventStoreUrl
      ? new EventStoreDbStore(eventStoreUrl, { namespace: settings.eventStoreNamespace })
      : new SqliteEventStore(fileOf('events'), { threaded }),
    readStore: mongoUrl ? new MongoReadStore(mongoUrl) : embeddedReadStore(),
    vault: mongoUrl
      ? new MongoVaultStore(mongoUrl)
      : new SqliteVaultStore(fileOf('vault'), { threaded, place }),
  };
}

export async function closeStores({ events, readStore, vault }: Stores): Promise<void> {
  await Promise.all([events.close(), readStore.close(), vault.close()]);
}

/** For commands that only read: a mistyped folder must not pass for an empty ledger. */
export function requireLedger(settings: Settings): void {
  if (
    !settings.eventStoreUrl &&
    !statSync(join(settings.dataFolder, FILES.events), { throwIfNoEntry: false })?.size
  ) {
    throw new SetupError(
      `There is no ledger in ${settings.dataFolder}. Name its folder with --data.`,
    );
  }
}
