import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type EventStore, EventStoreDbStore, SqliteEventStore } from '#event-store';
import { MongoReadStore, type ReadStore, SqliteReadStore } from '#read-store';
import { messageOf, SetupError, type WriterOptions } from '#storage';
import { MongoVaultStore, SqliteVaultStore, type VaultStore } from '#vault';
import type { Settings } from './settings.js';

export interface Stores {
  readonly events: EventStore;
  readonly readStore: ReadStore;
  readonly vault: VaultStore;
}

const EVENTS_FILE = 'events.db';

/** Each store is embedded unless its URL is set. Opening one does not wait for its server. */
export function openStores(settings: Settings, writing: WriterOptions = {}): Stores {
  const { eventStoreUrl, mongoUrl } = settings;
  const file = (name: string): string => {
    try {
      mkdirSync(settings.dataFolder, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw new SetupError(
        `Cannot use ${settings.dataFolder} as the data folder: ${messageOf(error)}`,
      );
    }
    return join(settings.dataFolder, name);
  };
  return {
    events: eventStoreUrl
      ? new EventStoreDbStore(eventStoreUrl, { namespace: settings.eventStoreNamespace })
      : new SqliteEventStore(file(EVENTS_FILE), writing),
    readStore: mongoUrl
      ? new MongoReadStore(mongoUrl)
      : new SqliteReadStore(file('read-models.db'), writing),
    vault: mongoUrl ? new MongoVaultStore(mongoUrl) : new SqliteVaultStore(file('vault.db')),
  };
}

export async function closeStores({ events, readStore, vault }: Stores): Promise<void> {
  await Promise.all([events.close(), readStore.close(), vault.close()]);
}

/** For commands that only read: a mistyped folder must not pass for an empty ledger. */
export function requireLedger(settings: Settings): void {
  if (!settings.eventStoreUrl && !existsSync(join(settings.dataFolder, EVENTS_FILE))) {
    throw new SetupError(
      `There is no ledger in ${settings.dataFolder}. Name its folder with --data.`,
    );
  }
}
