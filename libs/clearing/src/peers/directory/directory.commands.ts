import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, fail, invalidField, Ledger } from '#kernel/ledger';
import { HOUSE, RootSet } from './copy.js';
import { MAX_HOUSE_URL_LENGTH, type RootBody } from './directory.shapes.js';
import { Houses } from './houses.js';
import {
  admitHouse,
  houseNotFound,
  HouseRemoved,
  type HouseTerms,
  REGISTRY,
  registrySlice,
} from './registry.js';

function baseUrl(text: string): string {
  const { origin, pathname, search, hash } = new URL(text);
  const url = origin + pathname.replace(/\/$/, '');
  if (search || hash) fail(invalidField('url', 'must have no query or fragment'));
  return url.length <= MAX_HOUSE_URL_LENGTH
    ? url
    : fail(invalidField('url', `must be at most ${MAX_HOUSE_URL_LENGTH} characters long`));
}

export class AdmitHouse extends Command<HouseTerms> {
  constructor(
    readonly context: Context,
    readonly request: HouseTerms,
  ) {
    super();
  }
}

@CommandHandler(AdmitHouse)
export class AdmitHouseHandler implements ICommandHandler<AdmitHouse> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: AdmitHouse): Promise<HouseTerms> {
    const terms = { ...request, url: baseUrl(request.url) };
    await this.ledger.execute({
      name: 'AdmitHouse',
      stream: REGISTRY,
      context,
      request,
      decide: (stream) => admitHouse(stream, terms),
    });
    return terms;
  }
}

export class RemoveHouse extends Command<void> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveHouse)
export class RemoveHouseHandler implements ICommandHandler<RemoveHouse> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveHouse): Promise<void> {
    await this.ledger.execute({
      name: 'RemoveHouse',
      stream: REGISTRY,
      context,
      request: { id },
      decide: (stream) =>
        stream.state(registrySlice).has(id) ? HouseRemoved({ id }) : houseNotFound,
    });
  }
}

/** Takes the root's present directory, after setting another root where one is given. */
export class SyncDirectory extends Command<void> {
  constructor(
    readonly context: Context,
    readonly root?: RootBody,
  ) {
    super();
  }
}

@CommandHandler(SyncDirectory)
export class SyncDirectoryHandler implements ICommandHandler<SyncDirectory> {
  constructor(
    private readonly ledger: Ledger,
    private readonly houses: Houses,
  ) {}

  async execute({ context, root }: SyncDirectory): Promise<void> {
    if (root) {
      const fact = RootSet({ url: baseUrl(root.url), key: root.key });
      // A slip in the address or the key must not cut the house off from the root that it has.
      await this.houses.newsFrom(fact.data);
      await this.ledger.execute({
        name: 'SetRoot',
        stream: HOUSE,
        context,
        request: root,
        decide: () => fact,
      });
    }
    await this.houses.sync();
  }
}
