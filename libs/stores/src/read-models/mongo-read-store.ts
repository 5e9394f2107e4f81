import {
  type AnyBulkWriteOperation,
  BSON,
  type Collection as MongoCollection,
  type CollectionInfo,
  type Filter,
  type FindOptions,
} from 'mongodb';
import {
  hasMongoCode,
  ignoreMongoCode,
  isPassingFault,
  literal,
  messageOf,
  Mongo,
  type MongoCall,
  MongoCode,
  type MongoOptions,
  PAGE_BYTES,
  StoreUnavailable,
  writeEach,
} from '#stores/drivers';
import { identifier } from './identifier.js';
import { fromStored, type Stored, toStored } from './mongo-documents.js';
import { indexKey, planScan } from './mongo-scan.js';
import {
  type Collection,
  type Document,
  ReadStore,
  type Scan,
  type ScanPage,
  type Stamp,
} from './read-store.js';

const MAX_PUT_ROUNDS = 5;
const MAX_FIND_ATTEMPTS = 3;
const CURSOR_LOST = [MongoCode.QueryPlanKilled, MongoCode.CursorKilled, MongoCode.CursorNotFound];

/** Flat documents under their own names, with amounts as Decimal128, for any tool to query. */
export class MongoReadStore extends ReadStore {
  private readonly mongo: Mongo;
  private creating = Promise.resolve();

  constructor(url: string, options: MongoOptions = {}) {
    super();
    this.mongo = new Mongo('read store', url, options);
  }

  /**
   * One at a time. The server syncs a file for each index, and all of a new ledger's at once would
   * take every one of its slots for writers, so that commands ran out of time.
   */
  async create(collection: Collection): Promise<void> {
    const turn = this.creating.then(() => this.createNow(collection));
    // Those behind an outage would each meet it after a wait of their own.
    const next = turn.catch((error: unknown) => {
      if (error instanceof StoreUnavailable) throw error;
    });
    this.creating = next;
    next.catch(() => {
      if (this.creating === next) this.creating = Promise.resolve();
    });
    await turn;
  }

  async get<Fields>(
    collection: Collection<Fields>,
    ids: readonly string[],
  ): Promise<Document<Fields>[]> {
    if (ids.length === 0) return [];
    const found = await this.mongo.run((call) => this.findByIds(collection, ids, call));
    return found.map(fromStored<Fields>);
  }

  async scan<Fields>(collection: Collection<Fields>, scan: Scan): Promise<ScanPage<Fields>> {
    const { index, sort, ranges } = planScan(collection as Collection, scan);
    return this.mongo.run(async (call) => {
      const documents: Document<Fields>[] = [];
      let bytes = 0;
      const isFull = () => documents.length >= scan.limit || bytes >= PAGE_BYTES;
      for (const range of ranges) {
        // To MongoDB, a limit of zero is no limit.
        if (isFull()) break;
        const limit = scan.limit - documents.length;
        // Undecoded, so that what does not fit into the page is never parsed.
        const options = { ...call, sort, limit, batchSize: limit, raw: true };
        const found = await this.firstBatch(collection, range, { ...options, hint: index }).catch(
          // The hint is refused where a `put` made the collection, without its indexes.
          (error: unknown) => {
            if (!hasMongoCode(error, MongoCode.BadValue)) throw error;
            return this.firstBatch(collection, range, options);
          },
        );
        for (const encoded of found) {
          if (isFull()) break;
          documents.push(fromStored(BSON.deserialize(encoded) as Stored));
          bytes += encoded.length;
        }
      }
      return { documents, full: documents.length > 0 && isFull() };
    });
  }

  /**
   * A write collides on `_id` when a later copy is there, and also when it lost a race to insert,
   * perhaps to an earlier copy. So a collision proves nothing, and its document goes round again.
   */
  async put<Fields>(
    collection: Collection<Fields>,
    documents: readonly Document<Fields>[],
  ): Promise<void> {
    if (documents.length === 0) return;
    let pending = documents.map((document) => toStored(collection as Collection, document));
    await this.mongo.run(async (call) => {
      for (let round = 0; round < MAX_PUT_ROUNDS; round++) {
        pending = await this.putOnce(collection, pending, call);
        if (pending.length === 0) return;
      }
      throw new StoreUnavailable('read store', `writes to ${collection.name} keep colliding`);
    });
  }

  /**
   * The driver repeats a write only under its first transaction number, and the server then gives
   * the first outcome again. Where there are no such numbers, a lost reply is an error. So the
   * answer is never false for a write of our own.
   */
  async compareAndPut<Fields>(
    collection: Collection<Fields>,
    document: Document<Fields>,
    expected: Stamp | undefined,
  ): Promise<boolean> {
    const stored = this.collection(collection);
    const next = toStored(collection as Collection, document);
    return this.mongo.run(async (call) => {
      if (!expected) return (await writeEach(stored, [next], insert, call)).length === 0;
      const filter = {
        _id: next._id,
        _generation: literal(expected._generation),
        _position: literal(expected._position),
      };
      return (await stored.replaceOne(filter, next, call)).matchedCount === 1;
    });
  }

  async remove(collection: Collection, ids: readonly string[], generation: number): Promise<void> {
    if (ids.length === 0) return;
    const filter = { _id: { $in: ids.map(literal) }, _generation: literal(generation) };
    await this.mongo.run((call) => this.collection(collection).deleteMany(filter, call));
  }

  async replace(target: Collection, source: Collection): Promise<void> {
    const from = this.collection(source).namespace;
    const to = this.collection(target).namespace;
    await this.mongo.runSlow(async (call) => {
      const built = await this.describeBuilt(source, call);
      if (!built) return;
      // After our check, another node may swap and a stray `put` make the source anew. The UUID
      // keeps that from taking the target's place.
      const uuid = built.info?.uuid;
      const guard = uuid ? { collectionUUID: uuid } : {};
      const rename = { renameCollection: from, to, dropTarget: true, ...guard };
      try {
        await this.mongo.command(rename, call, 'admin');
      } catch (error) {
        if (isPassingFault(error) && !hasMongoCode(error, MongoCode.NamespaceNotFound)) throw error;
        // Being second to swap is no failure.
        if (await this.describeBuilt(source, call)) throw error;
      }
    });
  }

  async drop(name: string): Promise<void> {
    try {
      await this.mongo.runSlow((call) => this.collection({ name }).drop(call));
    } catch (error) {
      // The driver forgives a missing collection by its code, which not every server sends.
      if (messageOf(error) !== 'ns not found') throw error;
    }
  }

  async names(): Promise<string[]> {
    const found = await this.mongo.run((call) =>
      this.mongo.database.listCollections({}, { ...call, nameOnly: true }).toArray(),
    );
    // An operator's views and the server's `system.` collections are not ours.
    return found
      .filter(({ name, type }) => type === 'collection' && !name.includes('.'))
      .map(({ name }) => name);
  }

  /** It writes, since a server that is locked, out of quota or read-only for us still answers reads. */
  async check(): Promise<void> {
    const probes = this.collection({ name: 'sys_probes' });
    const probe = { _generation: 0, _position: Date.now() };
    await this.mongo.run((call) =>
      probes
        .replaceOne({ _id: 'probe' }, probe, { ...call, upsert: true })
        .catch(ignoreMongoCode(MongoCode.DuplicateKey)),
    );
  }

  close(): Promise<void> {
    return this.mongo.close();
  }

  private async createNow(collection: Collection): Promise<void> {
    const stored = this.collection(collection);
    const indexes = [...indexesOf(collection).values()].map((key) => ({ key }));
    await this.mongo.runSlow(async (call) => {
      if (indexes.length > 0) {
        await stored.createIndexes(indexes, call);
        return;
      }
      // The driver's `createCollection` would send the call's signal to the server as an option.
      await this.mongo
        .command({ create: collection.name }, call)
        .catch(ignoreMongoCode(MongoCode.NamespaceExists));
    });
  }

  /**
   * Gives the documents that collided. Reading the stamps first makes a replay write nothing, and
   * lets new documents go in as a batch of inserts, which needs no search for each.
   */
  private async putOnce(collection: Named, documents: Stored[], call: MongoCall) {
    const ids = documents.map(({ _id }) => _id);
    const projection = { _generation: 1, _position: 1 };
    const found = await this.findByIds(collection, ids, { ...call, projection });
    const stamps = new Map(found.map((stamp) => [stamp._id, stamp]));
    // BSON is UTF-8, so an id with half a surrogate pair comes back changed.
    const stampOf = ({ _id }: Stamp) => stamps.get(_id.toWellFormed());
    return writeEach(
      this.collection(collection),
      documents.filter((document) => isLater(document, stampOf(document))),
      (document) => (stampOf(document) ? replaceEarlier(document) : insert(document)),
      call,
    );
  }

  private findByIds(collection: Named, ids: readonly string[], options: FindOptions) {
    // With room to spare in the batch, the server knows that it is the last and keeps no cursor.
    const batchSize = ids.length + 1;
    return this.find(collection, { _id: { $in: ids.map(literal) } }, { ...options, batchSize });
  }

  private find(collection: Named, filter: Filter<Stored>, options: FindOptions) {
    return despiteRenames(() =>
      this.collection(collection).find<Stored>(filter, options).toArray(),
    );
  }

  /** The first documents of a query with `raw` set: all of them, or at least `PAGE_BYTES`. */
  private firstBatch(collection: Named, filter: Filter<Stored>, options: FindOptions) {
    return despiteRenames(async () => {
      const found: Uint8Array[] = [];
      let bytes = 0;
      for await (const document of this.collection(collection).find(filter, options)) {
        const encoded = document as unknown as Uint8Array;
        found.push(encoded);
        if ((bytes += encoded.length) >= PAGE_BYTES) break;
      }
      return found;
    });
  }

  /** The server's description of a collection, if it exists with all its indexes. */
  private async describeBuilt(collection: Collection, call: MongoCall) {
    const { name } = collection;
    const listed = await this.mongo.database
      .listCollections<CollectionInfo>({ name }, call)
      .toArray();
    const description = listed.find((each) => each.name === name);
    if (!description) return undefined;
    const indexes = await this.collection(collection)
      .indexes(call)
      .catch(ignoreMongoCode(MongoCode.NamespaceNotFound));
    const present = indexes?.map(({ key }) => Object.keys(key).join());
    const built =
      present && [...indexesOf(collection).keys()].every((key) => present.includes(key));
    return built ? description : undefined;
  }

  private collection({ name }: Named): MongoCollection<Stored> {
    return this.mongo.database.collection(identifier(name));
  }
}

type Named = Pick<Collection, 'name'>;

/** A rename kills the reads under way on both collections, and readers must not notice a swap. */
async function despiteRenames<Result>(read: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await read();
    } catch (error) {
      if (attempt === MAX_FIND_ATTEMPTS || !hasMongoCode(error, ...CURSOR_LOST)) throw error;
    }
  }
}

/** The keys of the indexes to make, by their lists of fields. The one on `_id` is always there. */
function indexesOf({ indexes = {} }: Collection) {
  const keys = new Map(
    Object.values(indexes)
      .map(indexKey)
      .map((key) => [Object.keys(key).join(), key]),
  );
  keys.delete('_id');
  return keys;
}

const isLater = (next: Stamp, stored: Stamp | undefined): boolean =>
  !stored || (next._generation - stored._generation || next._position - stored._position) > 0;

const insert = (document: Stored): AnyBulkWriteOperation<Stored> => ({ insertOne: { document } });

/** An upsert, because the copy that was read may have been removed since. */
function replaceEarlier(replacement: Stored): AnyBulkWriteOperation<Stored> {
  const { _id, _generation, _position } = replacement;
  const earlier = [
    { _generation: { $lt: _generation } },
    { _generation, _position: { $lt: _position } },
  ];
  return { replaceOne: { filter: { _id, $or: earlier }, replacement, upsert: true } };
}
