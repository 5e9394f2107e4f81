import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  isProblem,
  Ledger,
  Log,
  maySee,
  type MemberContext,
  type StreamView,
} from '#kernel/ledger';
import { type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { Directory } from '#payments/members';
import { ChargeFinder, chargeNotFound } from './charge-finder.js';
import { chargeReply, rightReply } from './charges.replies.js';
import type { ChargeReply, RightReply, RightsRequest } from './charges.shapes.js';
import { authorize, type Payer, Payers } from './payer.js';
import { conditionsProblem } from './redelivery.js';
import { RightsListed } from './right.js';
import { hashOfResource, rights } from './rights.projection.js';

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
  constructor(private readonly charges: ChargeFinder) {}

  async execute({ context, id }: GetCharge): Promise<ChargeReply> {
    const { data, time } = await this.charges.find(id);
    const involved = [data.seller, data.home, data.owner ?? data.seller].some((each) =>
      maySee(context, each),
    );
    return involved ? chargeReply(data, time) : fail(chargeNotFound);
  }
}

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
    const walk =
      request.resource === undefined
        ? { index: 'bySeller', equal: [payer.account, seller] }
        : { index: 'byResource', equal: [payer.account, seller, hashOfResource(request.resource)] };
    const allowed = await this.readModels.page(
      rights,
      { ...walk, upTo },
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
