import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Nothing, Route } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { cardNotFound, setBlocked, visibleCard } from './lifecycle.js';

export class SetCardBlocked extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; blocked: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetCardBlocked)
export class SetCardBlockedHandler implements ICommandHandler<SetCardBlocked> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: SetCardBlocked): Promise<void> {
    await this.ledger.execute({
      name: 'SetCardBlocked',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(cardNotFound)),
      context,
      request,
      decide(stream) {
        const card = visibleCard(stream, request.id, context);
        return card ? setBlocked(card, request.blocked, context.now) : cardNotFound;
      },
    });
  }
}

@Controller()
export class SetCardBlockedController extends BusController {
  @Route('POST /v1/cards/:id/block', {
    summary: 'Block a card. It keeps its balance.',
    callers: ['home'],
  })
  blockCard(@Caller() context: MemberContext, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new SetCardBlocked(context, { id, blocked: true }));
  }

  @Route('DELETE /v1/cards/:id/block', { summary: 'Lift a block', callers: ['home'] })
  unblockCard(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new SetCardBlocked(context, { id, blocked: false }));
  }
}
