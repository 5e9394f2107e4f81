import { checks } from '#api/http';
import {
  Bookkeeping,
  BOOKKEEPING_STREAM,
  type ChainEnd,
  chainFault,
  chainStart,
  hashedText,
  type LedgerEvent,
  type Log,
  matchesHash,
} from '#kernel/ledger';
import { CATALOG } from '#server';
import { messageOf, SetupError } from '#stores/drivers';
import type { Progress } from '../progress.js';
import type { ArchiveRecord, Records } from './archive.js';

const BYTES_IN_A_WRITE = 1024 * 1024;
/** With one more event of the largest size, that is still under the 1 MiB that an append may hold. */
const BYTES_IN_AN_APPEND = 256 * 1024;

/** The text that the event's hash covers, with that hash as a last member. */
export const lineOf = (event: LedgerEvent): string =>
  `${hashedText(event).slice(0, -1)},"hash":"${event.hash}"}`;

/** The history as it stands now. A damaged event is written too, for whoever must look into it. */
export async function* eventLines(
  log: Log,
  onDamage: (event: LedgerEvent) => void,
): AsyncGenerator<string[]> {
  for await (const page of log.pages(log.start, await log.head())) {
    page.filter((event) => !matchesHash(event)).forEach(onDamage);
    yield page.map(lineOf);
  }
}

/** Checks every event and its chain, writes nothing, and gives their number. */
export async function verifyEvents(archive: Records, progress: Progress): Promise<number> {
  const ends = new Map<string, ChainEnd>();
  let count = 0;
  for await (const record of archive.records()) {
    const event = eventOf(record);
    const { stream, revision, hash } = event;
    const fault = chainFault(ends.get(stream) ?? chainStart(stream), event);
    if (fault) record.refuse(`event ${revision} of ${stream} ${fault}`);
    try {
      CATALOG.upcast(event);
    } catch (error) {
      record.refuse(messageOf(error));
    }
    ends.set(stream, { stream, revision, hash });
    progress.show(`Checked ${++count} events`);
  }
  return count;
}

/**
 * Writes a verified archive in its order, or the rest of it where an earlier try stopped. The store is
 * not served until `beforeFinishing` has ended too.
 */
export async function importEvents(
  archive: Records,
  log: Log,
  progress: Progress,
  beforeFinishing?: () => Promise<void>,
): Promise<void> {
  const { digest } = archive.summary;
  const bookkeeping = await Bookkeeping.open(log);
  const resuming = bookkeeping.unfinishedImport !== undefined;
  if (resuming && bookkeeping.unfinishedImport !== digest) {
    throw new SetupError(
      'The import of another file into this store has not finished. Finish it, or use an empty store.',
    );
  }
  let present = 0;
  for await (const page of log.pages(log.start, await log.head())) {
    present += page.length;
    if (present > 0 && !resuming)
      throw new SetupError(
        'The store is not empty: it has a history of its own, or an import into it has finished.',
      );
  }
  if (resuming) progress.note(`Resuming after ${present} events`);
  else await bookkeeping.startImport(digest);

  let read = 0;
  let runs: LedgerEvent[][] = [];
  let [runBytes, bytes] = [0, 0];
  const write = async (): Promise<void> => {
    if (runs.length > 0) await log.appendInOrder(runs);
    [runs, bytes] = [[], 0];
    progress.show(`Imported ${read} events`);
  };
  for await (const record of archive.records()) {
    if (++read <= present) continue;
    const event = eventOf(record);
    const run = runs.at(-1);
    if (run?.[0]?.stream === event.stream && runBytes < BYTES_IN_AN_APPEND) {
      run.push(event);
    } else {
      runs.push([event]);
      runBytes = 0;
    }
    const size = Buffer.byteLength(lineOf(event));
    runBytes += size;
    if ((bytes += size) >= BYTES_IN_A_WRITE) await write();
  }
  await write();
  if (archive.summary.digest !== digest)
    throw new SetupError(`${archive.name} changed while it was being read`);
  await beforeFinishing?.();
  await (await Bookkeeping.open(log)).finishImport(read);
}

const matches = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value);

/** What a store needs in order to hold an event unchanged. The hash vouches for the rest. */
const MEMBERS: Record<string, (value: unknown) => boolean> = {
  stream: (value) => matches(/^[a-z][\w.-]{0,199}$/)(value) && value !== BOOKKEEPING_STREAM,
  revision: Number.isSafeInteger,
  id: matches(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/),
  type: matches(/^\w+$/),
  version: (value) => Number.isSafeInteger(value) && Number(value) > 0,
  time: (value) => !checks.time(value),
  data: checks.isRecord,
};

function eventOf({ value, refuse }: ArchiveRecord): LedgerEvent {
  for (const [member, isSound] of Object.entries(MEMBERS)) {
    if (!isSound(value[member])) refuse(`it is no event: "${member}" is missing or malformed`);
  }
  return value as unknown as LedgerEvent;
}
