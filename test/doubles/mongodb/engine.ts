import { UUID } from 'mongodb';
import { Cursors } from './cursors.js';
import { allowOnly, Refusal, unsupported } from './refusal.js';
import { StoredCollection } from './stored-collection.js';
import type { Fields } from './wire.js';
import { insert, remove, update, type Write, writeAll } from './writes.js';

const COMMON_FIELDS = ['$db', '$readPreference', 'lsid', 'readConcern', 'writeConcern'];
const WRITE_FIELDS = ['ordered', 'txnNumber'];

/** The commands about data, carried out in memory. */
export class Engine {
  /** How many documents all searches have looked at, which shows whether an index bounded them. */
  examined = 0;
  private readonly collections = new Map<string, StoredCollection>();
  private readonly cursors = new Cursors();
  /** Each session's latest retryable write, and what its statements did. */
  private readonly sessions = new Map<string, { number: unknown; done: ReturnType<Write>[] }>();

  /** `refuse` may throw, to fail one statement of a write. */
  execute(name: string, command: Fields, refuse: (index: number) => void): Fields {
    const database = command.$db as string;
    const namespace = `${database}.${String(command[name])}`;
    const allow = (...fields: string[]) =>
      allowOnly(command, [name, ...COMMON_FIELDS, ...fields], name);
    const write = (field: string, kind: Write) => {
      allow(field, ...WRITE_FIELDS);
      return this.write(namespace, command, command[field] as Fields[], kind, refuse);
    };

    switch (name) {
      case 'insert':
        return write('documents', insert);
      case 'update':
        return write('updates', update);
      case 'delete':
        return write('deletes', remove);
      case 'find':
        allow('filter', 'sort', 'hint', 'limit', 'batchSize', 'singleBatch', 'projection');
        return this.find(namespace, command);
      case 'getMore':
        allow('collection', 'batchSize');
        return this.cursors.more(Number(command.getMore), command.batchSize as number | undefined);
      case 'killCursors':
        for (const id of command.cursors as unknown[]) this.cursors.close(Number(id));
        return {};
      case 'create':
        allow();
        this.ensure(namespace);
        return {};
      case 'createIndexes':
        allow('indexes');
        for (const index of command.indexes as Fields[]) {
          allowOnly(index, ['key', 'name', 'sparse'], 'an index');
          this.ensure(namespace).createIndex(index.key as Fields);
        }
        return {};
      case 'listIndexes':
        allow('cursor');
        return this.listIndexes(namespace);
      case 'listCollections':
        allow('cursor', 'filter', 'nameOnly', 'authorizedCollections');
        return this.listCollections(database, command.filter as Fields);
      case 'renameCollection':
        allow('to', 'dropTarget', 'collectionUUID');
        return this.rename(command);
      case 'drop':
        allow();
        this.drop(namespace);
        return {};
      case 'dropDatabase':
        allow();
        for (const each of this.namesIn(database)) this.drop(`${database}.${each}`);
        return {};
      default:
        return unsupported(`the command ${name}`);
    }
  }

  private write(
    namespace: string,
    command: Fields,
    statements: Fields[],
    kind: Write,
    refuse: (index: number) => void,
  ): Fields {
    // An insert or an upsert makes a missing collection, and no other write does.
    const makes = kind === insert || statements.some(({ upsert }) => upsert);
    const collection = makes ? this.ensure(namespace) : this.collections.get(namespace);
    const done = this.doneBefore(command);
    return writeAll(statements, command.ordered !== false, (statement, index) => {
      refuse(index);
      return (done[index] ??= collection ? kind(collection, statement) : { count: 0 });
    });
  }

  /** A replica set does not repeat a statement that it has done under this transaction number. */
  private doneBefore({ lsid, txnNumber }: Fields): ReturnType<Write>[] {
    if (txnNumber === undefined) return [];
    const id = (lsid as { id: UUID }).id.toHexString();
    const latest = this.sessions.get(id);
    if (latest?.number === txnNumber) return latest.done;
    const done: ReturnType<Write>[] = [];
    this.sessions.set(id, { number: txnNumber, done });
    return done;
  }

  private find(namespace: string, command: Fields): Fields {
    let found = this.collections.get(namespace)?.find(command) ?? [];
    const { projection, batchSize } = command as { projection?: Fields; batchSize?: number };
    if (projection) {
      if (!Object.values(projection).every((value) => value === 1)) unsupported('this projection');
      const kept = ([field]: [string, unknown]) => field === '_id' || field in projection;
      found = found.map((document) => Object.fromEntries(Object.entries(document).filter(kept)));
    }
    return this.cursors.open(namespace, found, batchSize);
  }

  private listIndexes(namespace: string): Fields {
    const indexes = this.existing(namespace).indexes.map(({ fields }) => ({
      name: fields.join('_'),
      key: Object.fromEntries(fields.map((field) => [field, 1])),
    }));
    return this.cursors.open(namespace, indexes);
  }

  private listCollections(database: string, filter: Fields): Fields {
    allowOnly(filter, ['name'], 'a filter of collections');
    const found = this.namesIn(database)
      .filter((name) => name === (filter.name ?? name))
      .map((name) => {
        const { uuid } = this.existing(`${database}.${name}`);
        return { name, type: 'collection', info: { uuid } };
      });
    return this.cursors.open(`${database}.$cmd.listCollections`, found);
  }

  private rename({ renameCollection, to, dropTarget, collectionUUID, $db }: Fields): Fields {
    if ($db !== 'admin' || dropTarget !== true) unsupported('this kind of rename');
    const [source, target] = [renameCollection as string, to as string];
    if (
      collectionUUID instanceof UUID &&
      !this.collections.get(source)?.uuid.equals(collectionUUID)
    ) {
      throw new Refusal(361, `${source} does not have that UUID`);
    }
    const collection = this.existing(source);
    this.drop(source);
    this.drop(target);
    this.collections.set(target, collection);
    return {};
  }

  private drop(namespace: string): void {
    this.collections.delete(namespace);
    this.cursors.kill(namespace);
  }

  private namesIn(database: string): string[] {
    return [...this.collections.keys()]
      .filter((namespace) => namespace.startsWith(`${database}.`))
      .map((namespace) => namespace.slice(database.length + 1));
  }

  private existing(namespace: string): StoredCollection {
    const collection = this.collections.get(namespace);
    if (!collection) throw new Refusal(26, `There is no collection ${namespace}`);
    return collection;
  }

  private ensure(namespace: string): StoredCollection {
    const collection =
      this.collections.get(namespace) ?? new StoredCollection(() => this.examined++);
    this.collections.set(namespace, collection);
    return collection;
  }
}
