import { PAGE_BYTES } from '#stores/drivers';
import { ReadStore, scanFields } from '#stores/read-models';

/** A scan sorts its whole collection, which a seed keeps small. */
export class MemoryReadStore extends ReadStore {
  #collections = new Map();

  async create(collection) {
    this.#make(collection).indexed = true;
  }

  async get({ name }, ids) {
    const rows = this.#collections.get(name)?.rows;
    return [...new Set(ids)].flatMap((id) => (rows?.has(id) ? [parse(rows.get(id))] : []));
  }

  async scan(collection, scan) {
    const { equal = [], above, upTo, after, limit } = scan;
    const { fixed, order } = scanFields(collection, scan);
    const placeOf = ({ document }) => [document[order], document._id];
    const isWanted = (row) =>
      fixed.every((field, index) => row.document[field] === equal[index]) &&
      (above === undefined || row.document[order] > above) &&
      (upTo === undefined || row.document[order] <= upTo) &&
      (after === undefined || comparePairs(placeOf(row), after) > 0);
    let bytes = 0;
    const documents = [...(this.#collections.get(collection.name)?.rows.values() ?? [])]
      .filter(isWanted)
      .sort((a, b) => comparePairs(placeOf(a), placeOf(b)))
      .slice(0, limit)
      .filter(({ text }) => (bytes += text.length) - text.length < PAGE_BYTES)
      .map(parse);
    return {
      documents,
      full: documents.length > 0 && (documents.length === limit || bytes >= PAGE_BYTES),
    };
  }

  async put(collection, documents) {
    for (const document of documents) {
      const { rows } = this.#make(collection);
      const stored = rows.get(document._id)?.document;
      if (!stored || comparePairs(stampOf(stored), stampOf(document)) < 0)
        rows.set(document._id, rowOf(document));
    }
  }

  async compareAndPut(collection, document, expected) {
    const { rows } = this.#make(collection);
    const stored = rows.get(document._id)?.document;
    const matches =
      stored?._generation === expected?._generation && stored?._position === expected?._position;
    if (matches) rows.set(document._id, rowOf(document));
    return matches;
  }

  async remove({ name }, ids, generation) {
    const rows = this.#collections.get(name)?.rows;
    for (const id of ids) if (rows?.get(id)?.document._generation === generation) rows.delete(id);
  }

  async replace(target, source) {
    const built = this.#collections.get(source.name);
    if (!built || (!built.indexed && Object.keys(source.indexes ?? {}).length > 0)) return;
    this.#collections.set(target.name, built);
    this.#collections.delete(source.name);
  }

  async drop(name) {
    this.#collections.delete(name);
  }

  async names() {
    return [...this.#collections.keys()];
  }

  async check() {}

  async close() {}

  /** Gives the function that puts these collections back as they are now. */
  dump(names) {
    const copies = names.map((name) => [name, structuredClone(this.#collections.get(name))]);
    return () => {
      for (const [name, copy] of copies) {
        if (copy) this.#collections.set(name, copy);
        else this.#collections.delete(name);
      }
    };
  }

  #make({ name }) {
    if (!this.#collections.has(name))
      this.#collections.set(name, { rows: new Map(), indexed: false });
    return this.#collections.get(name);
  }
}

/** Readers get the text, so that none shares an object with the writer. */
const rowOf = (document) => ({ document: { ...document }, text: JSON.stringify(document) });
const parse = ({ text }) => JSON.parse(text);
const stampOf = ({ _generation, _position }) => [_generation, _position];
const compare = (a, b) => (a < b ? -1 : Number(a > b));
const comparePairs = (a, b) => compare(a[0], b[0]) || compare(a[1], b[1]);
