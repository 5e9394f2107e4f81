import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Caller, FreshnessQuery, Route } from '#api/http';
import { type Context, fail, maySee } from '#kernel/ledger';
import { ChargeFinder, chargeNotFound } from './charge-finder.js';
import { chargeReply } from './charges.replies.js';
import { ChargeReply } from './charges.shapes.js';
import { RelayingController } from './relay.js';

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

@Controller()
export class GetChargeController extends RelayingController {
  @Route('GET /v1/charges/:id', {
    summary: 'Get a charge, as its seller or its home',
    callers: ['member', 'operator'],
    reply: ChargeReply,
  })
  getCharge(@Caller() context: Context, @Param('id') id: string, @QueryString() _: FreshnessQuery) {
    return this.relay.or('getCharge', context, { charge: id }, () =>
      this.queries.execute(new GetCharge(context, id)),
    );
  }
}
