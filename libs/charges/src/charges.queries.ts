import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  Identity,
  isProblem,
  Ledger,
  maySee,
  type MemberContext,
  problem,
} from '#ledger';
import { Directory } from '#members';
import { type List, type Paging, ReadModels } from '#projections';
import { Charged, chargeKey } from './charge.js';
import { chargeReply, rightReply } from './charges.replies.js';
import type { ChargeReply, RightReply, RightsRequest } from './charges.shapes.js';
import { authorize, Payers } from './payer.js';
import { conditionsProblem } from './redelivery.js';
import { hashOfResource, rights } from './rights.projection.js';

const chargeNotFound = problem('charge_not_found', 404, 'There is no such charge.');

export class GetCharge extends Query<ChargeReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetCharge)
export class GetChargeHandler implements IQueryHandler<GetCharge> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: GetCharge): Promise<ChargeReply> {
    const account = this.identity.accountOf(id) ?? fail(chargeNotFound);
    const event = await this.ledger.read(accountStream(account), (stream) =>
      stream.recall(chargeKey(id)),
    );
    if (!Charged.is(event)) return fail(chargeNotFound);
    const involved = maySee(context, event.data.seller) || maySee(context, event.data.home);
    return involved ? chargeReply(event.data, event.time) : fail(chargeNotFound);
  }
}

export class ListRights extends Query<List<RightReply>> {
  constructor(
    readonly context: MemberContext,
    readonly request: RightsRequest & Paging,
  ) {
    super();
  }
}

@QueryHandler(ListRights)
export class ListRightsHandler implements IQueryHandler<ListRights> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, request }: ListRights): Promise<List<RightReply>> {
    const { member: seller, now } = context;
    const payer = await this.payers.identify(request);
    const network = await this.directory.recent();
    const authorized = await this.ledger.read(accountStream(payer.account), (stream) =>
      authorize(stream, payer, network, now),
    );
    if (isProblem(authorized)) fail(authorized);

    const walk =
      request.resource === undefined
        ? { index: 'bySeller', equal: [payer.account, seller] }
        : { index: 'byResource', equal: [payer.account, seller, hashOfResource(request.resource)] };
    const page = await this.readModels.page(
      rights,
      walk,
      request,
      (right) => !conditionsProblem(right, request, now),
    );
    return { ...page, items: page.items.map(rightReply) };
  }
}
