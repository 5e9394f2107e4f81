import { Injectable } from '@nestjs/common';
import { type Context, Ledger } from '#kernel/ledger';
import { HouseKey } from '../house-key.js';
import { signedText } from './copy.js';
import type {
  DirectoryAnswer,
  DirectoryRequest,
  House,
  SignedDirectory,
} from './directory.shapes.js';
import { listingOf, listMembers, REGISTRY, registrySlice } from './registry.js';

/** Any ledger is a root for the houses that its operator has admitted. */
@Injectable()
export class Root {
  constructor(
    private readonly ledger: Ledger,
    private readonly key: HouseKey,
  ) {}

  houseWith(key: string): Promise<House | undefined> {
    return this.ledger.read(REGISTRY, (stream) =>
      [...stream.state(registrySlice).values()].find((house) => house.key === key),
    );
  }

  async published(): Promise<SignedDirectory> {
    const directory = await this.ledger.read(REGISTRY, listingOf);
    return {
      directory,
      root: this.key.public,
      signature: this.key.sign('directory', signedText(directory)),
    };
  }

  async answer(
    house: House,
    { members, version }: DirectoryRequest,
    context: Context,
  ): Promise<DirectoryAnswer> {
    if (members.length > 0)
      await this.ledger.ensure(REGISTRY, context, (stream) =>
        listMembers(stream, house.id, members),
      );
    const current = await this.ledger.read(REGISTRY, (stream) => stream.revision + 1);
    return version === current ? {} : { signed: await this.published() };
  }
}
