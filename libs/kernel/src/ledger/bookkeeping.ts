import { randomUUID } from 'node:crypto';
import { RevisionConflict } from '#stores/events';
import { systemContext } from './context.js';
import { eventType, type LoggedEvent, type NewEvent } from './event.js';
import { chain, chainStart } from './hash-chain.js';
import { BOOKKEEPING_STREAM, type Log } from './log.js';

const LogCreated = eventType<{ logId: string }>('LogCreated');
const ImportStarted = eventType<{ digest: string }>('ImportStarted');
const ImportFinished = eventType<{ events: number }>('ImportFinished');

/** `copy` names one vault store, and `place` says where it was, for people. */
export interface VaultNote {
  readonly copy: string;
  readonly place: string;
}
const VaultAdopted = eventType<VaultNote>('VaultAdopted');

const MAX_ATTEMPTS = 10;

/** What one store knows about its own copy of a history. None of it is exported. */
export class Bookkeeping {
  private constructor(
    private readonly log: Log,
    private readonly notes: readonly LoggedEvent[],
    /** Positions mean something only in the log with this id. A copy made by import has another. */
    readonly logId: string,
  ) {}

  /** `undefined` for a log that was never opened. */
  static async read(log: Log): Promise<Bookkeeping | undefined> {
    const notes = await log.readStream(BOOKKEEPING_STREAM);
    const [first] = notes;
    if (!LogCreated.is(first)) return undefined;
    log.start = first.position;
    return new Bookkeeping(log, notes, first.data.logId);
  }

  /** Reads the notes, and gives a new log its id. */
  static async open(log: Log): Promise<Bookkeeping> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const found = await Bookkeeping.read(log);
      if (found) return found;
      await append(log, [], LogCreated({ logId: randomUUID() })).catch((error: unknown) => {
        if (!(error instanceof RevisionConflict)) throw error;
      });
    }
    throw new Error(`The ${BOOKKEEPING_STREAM} stream does not begin with the log's id`);
  }

  /** The digest of the file of an import that began and has not finished. */
  get unfinishedImport(): string | undefined {
    const last = this.notes.findLast((note) => !VaultAdopted.is(note));
    return ImportStarted.is(last) ? last.data.digest : undefined;
  }

  get wasImported(): boolean {
    return this.notes.some((note) => ImportStarted.is(note));
  }

  /** The vault with which this copy was last served. */
  get vault(): VaultNote | undefined {
    return this.notes.findLast((note) => VaultAdopted.is(note))?.data;
  }

  adoptVault(vault: VaultNote): Promise<Bookkeeping> {
    return this.note(VaultAdopted(vault));
  }

  startImport(digest: string): Promise<Bookkeeping> {
    return this.note(ImportStarted({ digest }));
  }

  finishImport(events: number): Promise<Bookkeeping> {
    return this.note(ImportFinished({ events }));
  }

  private async note(fact: NewEvent): Promise<Bookkeeping> {
    await append(this.log, this.notes, fact);
    return Bookkeeping.open(this.log);
  }
}

function append(log: Log, notes: readonly LoggedEvent[], fact: NewEvent): Promise<void> {
  const end = notes.at(-1) ?? chainStart(BOOKKEEPING_STREAM);
  return log.append([chain(end, fact, systemContext(Date.now())).event]);
}
