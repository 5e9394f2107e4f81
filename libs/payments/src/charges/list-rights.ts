import { Body, Controller, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Caller, ListOf, PageQuery, Route } from '#api/http';
import {
  accountStream,
  fail,
  isProblem,
  Ledger,
  Log,
  type MemberContext,
  type StreamView,
} from '#kernel/ledger';
import { type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { Directory } from '#payments/members';
import { rightReply } from './charges.replies.js';
import { RightReply, RightsRequest } from './charges.shapes.js';
import { authorize, type Payer, Payers } from './payer.js';
import { conditionsProblem } from './redelivery.js';
import { RelayingController } from './relay.js';
import { RightsListed } from './right.js';
import { hashOfResource, rights } from './rights.projection.js';

export class ListRights extends Query<List<RightReply>> {
  constructor(
    readonly context: MemberContext,
    readonly request: RightsRequest,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListRights)
export class ListRightsHandler implements IQueryHandler<ListRights> {
  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, request, paging }: ListRights): Promise<List<RightReply>> {
    const { member: seller, now } = context;
    const payer = await this.payers.identify(request, ['rights', seller]);
    const upTo = await this.admit(payer, context, request);
    const range =
      request.resource === undefined
        ? { index: 'bySeller', equal: [payer.account, seller] }
        : { index: 'byResource', equal: [payer.account, seller, hashOfResource(request.resource)] };
    const allowed = await this.readModels.page(
      rights,
      { ...range, upTo },
      paging,
      (right) => !conditionsProblem(right, request, now),
    );
    return mapList(allowed, rightReply);
  }

  /**
   * Checks the credential, and uses a bill up. Then it gives the position of that event, so that
   * repeating the request, as for another page, never shows what the card bought later.
   */
  private async admit(
    payer: Payer,
    context: MemberContext,
    request: RightsRequest,
  ): Promise<number | undefined> {
    const network = await this.directory.recent();
    const name = accountStream(payer.account);
    const decide = (stream: StreamView) => {
      const authorized = authorize(stream, payer, network, context.now);
      if (isProblem(authorized)) return authorized;
      const { session, bill } = authorized.mandate;
      return RightsListed({ account: payer.account, seller: context.member, session, bill });
    };
    if (!payer.worksOnce) {
      const decision = await this.ledger.read(name, decide);
      return isProblem(decision) ? fail(decision) : undefined;
    }
    const { revision } = await this.ledger.execute({
      name: 'ListRights',
      stream: name,
      context,
      request,
      decide,
    });
    return (await this.log.eventAt(name, revision))?.position;
  }
}

@Controller()
export class ListRightsController extends RelayingController {
  @Route('POST /v1/redelivery-rights', {
    summary: "List the seller's sales to this customer that the conditions let it redeliver",
    callers: ['seller'],
    takesQuery: true,
    reply: ListOf(RightReply),
  })
  listRights(
    @Caller() context: MemberContext,
    @Body() request: RightsRequest,
    @QueryString() paging: PageQuery,
  ) {
    return this.relay.or('listRights', context, { ...request, paging }, () =>
      this.queries.execute(new ListRights(context, request, paging)),
    );
  }
}
