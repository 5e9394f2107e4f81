import { hash } from 'node:crypto';
import { hashedText } from '#kernel/ledger';
import { fileWith } from '../harness/cli.js';

/** Gives every stream fresh revisions and hashes, as somebody would who can write to the store. */
export function rechained(events) {
  const ends = new Map();
  return events.map((old) => {
    const end = ends.get(old.stream);
    const event = { ...old, revision: (end?.revision ?? -1) + 1, previousHash: end?.hash ?? null };
    event.hash = hash('sha256', hashedText(event));
    ends.set(event.stream, event);
    return event;
  });
}

/** The lines of an export, with a count and digest that fit. */
export function linesOf(events) {
  const lines = events.map((event) => JSON.stringify(event));
  return [
    ...lines,
    JSON.stringify({ count: lines.length, digest: hash('sha256', `${lines.join('\n')}\n`) }),
  ];
}

export const fileOf = (events) => fileWith(linesOf(events).join('\n'));
