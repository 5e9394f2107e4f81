import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Nothing, Route } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { decidePurchase, purchaseIn, purchaseKey, purchaseNotFound } from './purchase.js';
import { purchaseReply, TokenPurchaseReply } from './tokens.shapes.js';

export class DecidePurchase extends Command<TokenPurchaseReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; status: 'confirmed' | 'rejected' },
  ) {
    super();
  }
}

@CommandHandler(DecidePurchase)
export class DecidePurchaseHandler implements ICommandHandler<DecidePurchase> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: DecidePurchase): Promise<TokenPurchaseReply> {
    const { data } = await this.ledger.execute({
      name: 'DecidePurchase',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(purchaseNotFound)),
      context,
      request,
      decide(stream) {
        const purchase = purchaseIn(stream.recall(purchaseKey(request.id)));
        return purchase?.vendor === context.member
          ? decidePurchase(stream, purchase, request.status, context.now)
          : purchaseNotFound;
      },
    });
    return purchaseReply(data);
  }
}

@Controller()
export class DecidePurchaseController extends BusController {
  @Route('POST /v1/token-purchases/:id/confirmation', {
    summary: 'A pending payment has cleared',
    callers: ['seller'],
    reply: TokenPurchaseReply,
  })
  confirmTokenPurchase(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() _: Nothing,
  ) {
    return this.commands.execute(new DecidePurchase(context, { id, status: 'confirmed' }));
  }

  @Route('POST /v1/token-purchases/:id/rejection', {
    summary: 'A pending payment has failed',
    callers: ['seller'],
    reply: TokenPurchaseReply,
  })
  rejectTokenPurchase(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() _: Nothing,
  ) {
    return this.commands.execute(new DecidePurchase(context, { id, status: 'rejected' }));
  }
}
