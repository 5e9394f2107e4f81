import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Caller, Route } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { chargeNotFound, RelayingController } from '#payments/charges';
import { RefundForwarder } from './refund-forwarder.js';
import { refundCharge } from './refunding.js';
import { refundReply } from './refunds.replies.js';
import { amountIn, RefundReply, RefundRequest } from './refunds.shapes.js';

export class RefundCharge extends Command<RefundReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RefundRequest & { charge: string },
  ) {
    super();
  }
}

@CommandHandler(RefundCharge)
export class RefundChargeHandler implements ICommandHandler<RefundCharge> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly forwarder: RefundForwarder,
  ) {}

  async execute({ context, request }: RefundCharge): Promise<RefundReply> {
    const account = this.identity.accountOf(request.charge) ?? fail(chargeNotFound);
    const wanted = {
      id: this.identity.mint('rfd', account),
      charge: request.charge,
      seller: context.member,
      amount: amountIn(request),
    };
    const refunded = await this.ledger.execute({
      name: 'RefundCharge',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => refundCharge(stream, wanted),
    });
    await this.forwarder.handle(refunded);
    return refundReply(refunded.data, refunded.time);
  }
}

@Controller()
export class RefundChargeController extends RelayingController {
  @Route('POST /v1/charges/:id/refunds', {
    summary: 'Refund a charge, in whole or part',
    callers: ['seller'],
    reply: RefundReply,
    creates: true,
  })
  refundCharge(
    @Caller() context: MemberContext,
    @Param('id') charge: string,
    @Body() request: RefundRequest,
  ) {
    const wanted = { ...request, charge };
    return this.relay.or('refund', context, wanted, () =>
      this.commands.execute(new RefundCharge(context, wanted)),
    );
  }
}
