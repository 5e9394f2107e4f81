import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, message, Nothing, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { HOUSE, RootSet } from './copy.js';
import { baseUrl, OwnHouseReply, RootBody } from './directory.shapes.js';
import { GetOwnHouse } from './get-own-house.js';
import { Houses } from './houses.js';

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

@Controller()
export class SyncDirectoryController extends BusController {
  @Route('PUT /v1/house/root', {
    summary: 'Set the root, and take its directory',
    callers: ['operator'],
    reply: OwnHouseReply,
  })
  async setRoot(@Caller() context: Context, @Body() root: RootBody) {
    await this.commands.execute(new SyncDirectory(context, root));
    return this.queries.execute(message(GetOwnHouse, {}));
  }

  @Route('POST /v1/house/sync', {
    summary: "Take the root's directory now",
    callers: ['operator'],
    reply: OwnHouseReply,
  })
  async syncDirectory(@Caller() context: Context, @Body() _: Nothing) {
    await this.commands.execute(new SyncDirectory(context));
    return this.queries.execute(message(GetOwnHouse, {}));
  }
}
