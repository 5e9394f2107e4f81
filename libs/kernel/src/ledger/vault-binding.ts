import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { SetupError } from '#stores/drivers';
import { RevisionConflict } from '#stores/events';
import { type SealedEntry, VaultStore } from '#stores/vault';
import { Bookkeeping } from './bookkeeping.js';
import { IDENTITY_STREAM, LedgerOpened } from './identity.js';
import { Log } from './log.js';

/** The entries that are labels. They are no secret, and must be readable whatever the ring. */
const OWNER = 'owner';
const COPY = 'copy';

/** This label names one store, so it is left out of an export. */
export const isCopyLabel = ({ id }: Pick<SealedEntry, 'id'>): boolean => id === COPY;

/**
 * Ties a vault to a log. The vault names its ledger, and the log notes which vault it was served with.
 * A command that lacks a setting then fails, and does not take an empty or outdated vault for the real one.
 */
export class VaultBinding {
  constructor(
    private readonly log: Log,
    private readonly store: VaultStore,
  ) {}

  /** Why this is not the ledger's vault, if it is not. One that was lost and is in the same place passes. */
  async fault(): Promise<string | undefined> {
    const [{ owner, copy }, place] = [await this.labels(), await this.store.place()];
    const foreign = await this.ownerFault(owner);
    const noted = (await Bookkeeping.read(this.log))?.vault;
    if (foreign ?? (!noted || noted.copy === copy || noted.place === place)) return foreign;
    return (
      `This ledger's vault is ${noted.place}, but the settings lead to ${place}. Check FARTHING_MONGODB_URL. ` +
      'To move the vault, export it with the old settings and import it with --move under the new. To use this one as it is, run: farthing adopt-vault'
    );
  }

  /** For a command that copies the vault, and so must not be content with one that the ledger never used. */
  async requireInUse(): Promise<void> {
    const fault = await this.fault();
    if (fault) throw new SetupError(fault);
    if (!(await this.isOwned())) throw await this.neverUsed();
  }

  async isOwned(): Promise<boolean> {
    return (await this.labels()).owner !== undefined;
  }

  /** Refuses another ledger's vault. */
  async requireOwnOrUnused(installation?: string): Promise<void> {
    const fault = await this.ownerFault((await this.labels()).owner, installation);
    if (fault) throw new SetupError(fault);
  }

  /** Refuses the wrong vault, and records the right one. */
  async open(): Promise<void> {
    const fault = await this.fault();
    if (fault) throw new SetupError(fault);
    if ((await this.wasServedWithoutNote()) && !(await this.isOwned()))
      throw await this.neverUsed();
    await this.adopt();
  }

  /** Makes this the ledger's vault, whichever it had before. */
  async adopt(): Promise<void> {
    await this.requireOwnOrUnused();
    const labels = await this.labels();
    const { copy = randomUUID() } = labels;
    if (labels.owner === undefined) await this.label(OWNER, await installationOf(this.log));
    if (labels.copy === undefined) await this.label(COPY, copy);

    const vault = { copy, place: await this.store.place() };
    const bookkeeping = await Bookkeeping.open(this.log);
    if (isDeepStrictEqual({ ...bookkeeping.vault }, vault)) return;
    await bookkeeping.adoptVault(vault).catch((error: unknown) => {
      // Another node is starting too.
      if (!(error instanceof RevisionConflict)) throw error;
    });
  }

  /** Release 0.1 noted no vault in the log, but it did name the ledger in the vault. */
  private async wasServedWithoutNote(): Promise<boolean> {
    const bookkeeping = await Bookkeeping.read(this.log);
    if (!bookkeeping || bookkeeping.vault || bookkeeping.wasImported) return false;
    for await (const page of this.log.pages(this.log.start, await this.log.head()))
      if (page.some(({ stream }) => stream !== IDENTITY_STREAM)) return true;
    return false;
  }

  private async neverUsed(): Promise<SetupError> {
    return new SetupError(
      `This ledger has never used ${await this.store.place()} as its vault. If it is served with ` +
        'FARTHING_MONGODB_URL, set that here too. If its vault is lost, import a backup, or run: farthing adopt-vault',
    );
  }

  private async ownerFault(owner: string | undefined, installation?: string) {
    return owner === undefined || owner === (installation ?? (await installationOf(this.log)))
      ? undefined
      : 'The vault belongs to another ledger. Use the vault of this one, or an empty one.';
  }

  private async labels(): Promise<{ owner?: string; copy?: string }> {
    const entries = await this.store.get([OWNER, COPY]);
    return Object.fromEntries(
      entries.map(({ id, sealed }) => [id, Buffer.from(sealed, 'base64').toString()]),
    );
  }

  private label(id: string, text: string): Promise<void> {
    return this.store.put([{ id, keyId: 'none', sealed: Buffer.from(text).toString('base64') }]);
  }
}

export async function installationOf(log: Log): Promise<string> {
  const first = await log.eventAt(IDENTITY_STREAM, 0);
  if (LedgerOpened.is(first)) return first.data.installation;
  throw new SetupError(
    'The store has no history for a vault to belong to. Import the events first.',
  );
}
