import { PAGE_BYTES } from '#stores/drivers';
import { EventStore, LOG_START, RevisionConflict } from '#stores/events';

/** Events are kept as text, so that no two nodes share an object. */
export class MemoryEventStore extends EventStore {
  #log = [];
  #streams = new Map();

  async append(append) {
    this.#write(append);
  }

  async appendInOrder(appends) {
    for (const append of appends) this.#write(append);
  }

  async readStream(stream, fromRevision, limit) {
    return pageOf((this.#streams.get(stream) ?? []).slice(fromRevision, fromRevision + limit));
  }

  async readAll(after, limit) {
    const events = pageOf(this.#log.slice(after - LOG_START, after - LOG_START + limit));
    return { events, end: events.at(-1)?.position ?? after };
  }

  async head() {
    return LOG_START + this.#log.length;
  }

  async close() {}

  #write(append) {
    const { stream, expectedRevision, events } = append;
    const stored = this.#streams.get(stream) ?? [];
    const first = expectedRevision + 1;
    if (stored.length !== first) {
      if (events.every(({ id }, index) => stored[first + index]?.id === id)) return;
      throw new RevisionConflict(append);
    }
    const rows = events.map(({ id, type, data, metadata }, index) => {
      const place = { stream, revision: first + index, position: this.#log.length + index };
      return { id, text: JSON.stringify({ ...place, id, type, data, metadata }) };
    });
    this.#log.push(...rows);
    stored.push(...rows);
    this.#streams.set(stream, stored);
  }
}

function pageOf(rows) {
  let bytes = 0;
  return rows
    .filter(({ text }) => (bytes += text.length) - text.length < PAGE_BYTES)
    .map(({ text }) => Object.assign(JSON.parse(text), { bytes: text.length }));
}
