import { randomInt } from 'node:crypto';
import type { Collection, Document, ReadStore } from '#stores/read-models';

/** One document that several nodes may try to change, of which only one succeeds at a time. */
export class Register<Fields extends object> {
  constructor(
    private readonly store: ReadStore,
    private readonly collection: Collection<Fields>,
    private readonly id: string,
  ) {}

  async read(): Promise<Document<Fields> | undefined> {
    return (await this.store.get(this.collection, [this.id]))[0];
  }

  /** Gives the new document, or nothing if somebody else has written since `seen` was read. */
  async write(
    seen: Document<Fields> | undefined,
    fields: Fields,
  ): Promise<Document<Fields> | undefined> {
    const document = {
      ...fields,
      _id: this.id,
      // Random, so that a document that was lost and made again never passes for the old one.
      _generation: seen?._generation ?? randomInt(2 ** 47),
      _position: (seen?._position ?? 0) + 1,
    };
    const written = await this.store.compareAndPut(this.collection, document, seen);
    return written ? document : undefined;
  }
}
