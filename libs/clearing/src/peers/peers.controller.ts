import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, Nothing, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { AdmitHouse, RemoveHouse, SyncDirectory } from './directory/directory.commands.js';
import { GetDirectory, GetOwnHouse } from './directory/directory.queries.js';
import {
  HousePath,
  HouseRequest,
  OwnHouseReply,
  RootBody,
  SignedDirectory,
} from './directory/directory.shapes.js';
import { Reconcile } from './trade/reconciliation.js';
import { ReconciliationQuery, ReconciliationReply } from './trade/trade.shapes.js';

@ApiTags('Peers')
@Controller()
export class PeersController extends BusController {
  @Route('GET /v1/house', {
    summary: "This clearing house's key, and how it stands in the directory",
    callers: ['operator'],
    reply: OwnHouseReply,
  })
  getOwnHouse(@Query() _: FreshnessQuery) {
    return this.queries.execute(new GetOwnHouse());
  }

  @Route('PUT /v1/house/root', {
    summary: 'Set the root, and take its directory',
    callers: ['operator'],
    reply: OwnHouseReply,
  })
  async setRoot(@Caller() context: Context, @Body() root: RootBody) {
    await this.commands.execute(new SyncDirectory(context, root));
    return this.queries.execute(new GetOwnHouse());
  }

  @Route('POST /v1/house/sync', {
    summary: "Take the root's directory now",
    callers: ['operator'],
    reply: OwnHouseReply,
  })
  async syncDirectory(@Caller() context: Context, @Body() _: Nothing) {
    await this.commands.execute(new SyncDirectory(context));
    return this.queries.execute(new GetOwnHouse());
  }

  @Route('GET /v1/directory', {
    summary: 'The signed directory of clearing houses and their members',
    callers: ['operator', 'member'],
    reply: SignedDirectory,
  })
  getDirectory(@Query() _: FreshnessQuery) {
    return this.queries.execute(new GetDirectory());
  }

  @Route('PUT /v1/houses/:id', {
    summary: 'As a root, admit a clearing house or change its address',
    callers: ['operator'],
  })
  async admitHouse(
    @Caller() context: Context,
    @Param() { id }: HousePath,
    @Body() request: HouseRequest,
  ) {
    await this.commands.execute(new AdmitHouse(context, { ...request, id }));
  }

  @Route('DELETE /v1/houses/:id', { summary: 'As a root, remove one', callers: ['operator'] })
  removeHouse(@Caller() context: Context, @Param('id') id: string) {
    return this.commands.execute(new RemoveHouse(context, id));
  }

  @Route('GET /v1/houses/:id/reconciliation', {
    summary: "Compare this house's books with a peer's",
    callers: ['operator'],
    reply: ReconciliationReply,
  })
  reconcile(@Param('id') id: string, @Query() query: ReconciliationQuery) {
    return this.queries.execute(new Reconcile(id, query));
  }
}
