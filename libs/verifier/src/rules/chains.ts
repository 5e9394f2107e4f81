import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { hashOf } from '../envelope.js';

/** Each event is what was written, follows the one before it, and answers a request of its own. */
export function chains({ notes }: AuditContext): Check {
  const ends = notes.table<{ revision: number; hash: string }>('stream');
  const requests = notes.table<true>('request');
  let first = true;

  return {
    every(subject: ExaminedEvent) {
      const { stream, revision, type, hash, previousHash, request } = subject.event;
      if (first && type !== 'LedgerOpened')
        subject.flag('chain_broken', 'A history begins with LedgerOpened');
      first = false;

      const end = ends.get(stream) ?? { revision: -1, hash: null };
      // Going on from the furthest event keeps one fault from being reported of all that follow.
      if (revision > end.revision) ends.set(stream, { revision, hash });
      if (revision !== end.revision + 1)
        subject.flag('chain_broken', `It stands where revision ${end.revision + 1} is due`);
      else if (previousHash !== end.hash)
        subject.flag('chain_broken', 'It is not chained to the event before it');

      if (hashOf(subject.event) !== hash)
        subject.flag('hash_mismatch', 'It was changed after it was written');
      if (request && !requests.claim(subject.own(request.key)))
        subject.flag('duplicate', 'An earlier event has its idempotency key');
    },
  };
}
