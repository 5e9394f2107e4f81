import type {
  AnyBulkWriteOperation,
  Collection,
  Filter,
  FindOptions,
  IndexDescription,
} from 'mongodb';
import { literal, Mongo, type MongoOptions, StoreUnavailable, writeEach } from '#stores/drivers';
import { type SealedEntry, VaultStore } from './vault-store.js';

type Stored = Omit<SealedEntry, 'id'> & { readonly _id: string };

const MAX_PUT_ROUNDS = 3;

// No TTL index: `eraseExpired` goes by its caller's clock, not by the server's.
const INDEXES: IndexDescription[] = [
  { key: { keyId: 1 } },
  { key: { expiresAt: 1 }, sparse: true },
];

/** One collection in a database of its own, which dropping the read models' does not touch. */
export class MongoVaultStore extends VaultStore {
  private readonly mongo: Mongo;
  private readonly entries: Collection<Stored>;
  private indexed = false;

  constructor(url: string, options: MongoOptions = {}) {
    super();
    this.mongo = new Mongo('vault', url, options, '_vault');
    this.entries = this.mongo.database.collection('entries');
  }

  async put(entries: readonly SealedEntry[]): Promise<void> {
    if (entries.length === 0) return;
    // The writes are made in any order, so of two for one id only the last is sent.
    let pending = [...new Map(entries.map((entry) => [entry.id, entry])).values()];
    await this.mongo.run(async (call) => {
      // Of two upserts that race to insert, one may collide. Sent again, it replaces the other.
      for (let round = 0; round < MAX_PUT_ROUNDS; round++) {
        pending = await writeEach(this.entries, pending, upsert, call);
        if (pending.length === 0) return;
      }
      throw new StoreUnavailable('vault', 'its writes keep colliding');
    });
  }

  async get(ids: readonly string[]): Promise<SealedEntry[]> {
    return this.find({ _id: { $in: ids.map(literal) } }, ids.length);
  }

  async reseal({ id, keyId, sealed }: SealedEntry, previous: string): Promise<void> {
    const filter = { _id: literal(id), sealed: literal(previous) };
    await this.mongo.run((call) =>
      this.entries.updateOne(filter, { $set: { keyId, sealed } }, call),
    );
  }

  async extend(id: string, expiresAt: number): Promise<void> {
    // `$lt` matches no entry that lacks the field.
    const filter = { _id: literal(id), expiresAt: { $lt: literal(expiresAt) } };
    await this.mongo.run((call) => this.entries.updateOne(filter, { $set: { expiresAt } }, call));
  }

  async erase(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.eraseWhere({ _id: { $in: ids.map(literal) } });
  }

  async eraseExpired(now: number): Promise<void> {
    await this.ensureIndexes();
    await this.eraseWhere({ expiresAt: { $lte: literal(now) } });
  }

  async list(after: string, limit: number): Promise<SealedEntry[]> {
    return this.find({ _id: { $gt: literal(after) } }, limit, { sort: { _id: 1 } });
  }

  async sealedBy(keyId: string, limit: number): Promise<SealedEntry[]> {
    await this.ensureIndexes();
    return this.find({ keyId: literal(keyId) }, limit);
  }

  async place(): Promise<string> {
    return this.mongo.place;
  }

  close(): Promise<void> {
    return this.mongo.close();
  }

  private async find(
    filter: Filter<Stored>,
    limit: number,
    options: FindOptions = {},
  ): Promise<SealedEntry[]> {
    // To MongoDB, a limit of zero is no limit.
    if (limit <= 0) return [];
    const found = await this.mongo.run((call) =>
      this.entries.find(filter, { ...options, ...call, limit, batchSize: limit }).toArray(),
    );
    return found.map(({ _id, ...fields }) => ({ id: _id, ...fields }));
  }

  private async eraseWhere(filter: Filter<Stored>): Promise<void> {
    await this.mongo.run((call) => this.entries.deleteMany(filter, call));
  }

  /** Made by the first query that needs them. Those run in the background, so no request waits. */
  private async ensureIndexes(): Promise<void> {
    if (this.indexed) return;
    await this.mongo.runSlow((call) => this.entries.createIndexes(INDEXES, call));
    this.indexed = true;
  }
}

function upsert({ id, keyId, sealed, expiresAt }: SealedEntry): AnyBulkWriteOperation<Stored> {
  const replacement = { keyId, sealed, expiresAt };
  return { replaceOne: { filter: { _id: literal(id) }, replacement, upsert: true } };
}
