import { type LoggedEvent, VaultBinding } from '#kernel/ledger';
import {
  LogFeed,
  missingEntries,
  ReferenceCollector,
  type ReferencesProjection,
} from '#kernel/projections';
import { isOutage, messageOf } from '#stores/drivers';
import type { Position } from '#stores/events';
import { VaultStore } from '#stores/vault';
import { Auditor } from '#verifier';

export interface AuditedVault {
  readonly store: VaultStore;
  readonly references: ReferencesProjection;
}

/** Holds the vault to the entries that the log names. It needs no key, and so opens none. */
export class VaultCheck {
  private readonly collector: ReferenceCollector;

  constructor(
    private readonly vault: AuditedVault,
    private readonly feed: LogFeed,
    private readonly auditor: Auditor,
  ) {
    this.collector = new ReferenceCollector(vault.references, feed.catalog);
  }

  /** An event that cannot be read names no entry. The other checks report it. */
  async fold(events: readonly LoggedEvent[]): Promise<void> {
    try {
      await this.collector.add(events);
    } catch (error) {
      if (isOutage(error)) throw error;
      if (events.length > 1) for (const event of events) await this.fold([event]);
    }
  }

  async *compare(upTo: Position): AsyncGenerator<void> {
    const { store } = this.vault;
    try {
      const detail = await new VaultBinding(this.feed.log, store).fault();
      if (detail) {
        this.auditor.report({ code: 'vault_foreign', detail });
        return;
      }
      for await (const page of missingEntries(this.collector.references(upTo), store, this.feed)) {
        for (const { entry, stream, revision } of page) {
          const detail = `The vault lacks ${entry}`;
          this.auditor.report({ code: 'vault_entry_missing', stream, revision, detail });
        }
        yield;
      }
    } catch (error) {
      if (isOutage(error)) throw error;
      this.auditor.report({ code: 'vault_unreadable', detail: messageOf(error) });
    }
  }

  close(): Promise<void> {
    return this.collector.close();
  }
}
