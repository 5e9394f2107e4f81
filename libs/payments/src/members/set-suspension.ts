import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Nothing, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { withMember } from './membership.js';
import { MemberReinstated, MemberSuspended, NETWORK } from './network.js';

export class SetSuspension extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; suspended: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetSuspension)
export class SetSuspensionHandler implements ICommandHandler<SetSuspension> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetSuspension): Promise<void> {
    const { member, suspended } = request;
    const fact = suspended ? MemberSuspended({ member }) : MemberReinstated({ member });
    await this.ledger.execute({
      name: 'SetSuspension',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => withMember(stream, member, () => fact),
    });
  }
}

@Controller()
export class SetSuspensionController extends BusController {
  @Route('POST /v1/members/:id/suspension', { summary: 'Suspend a member', callers: ['operator'] })
  suspendMember(@Caller() context: Context, @Param('id') member: string, @Body() _: Nothing) {
    return this.commands.execute(new SetSuspension(context, { member, suspended: true }));
  }

  @Route('DELETE /v1/members/:id/suspension', {
    summary: 'Reinstate a member',
    callers: ['operator'],
  })
  reinstateMember(@Caller() context: Context, @Param('id') member: string) {
    return this.commands.execute(new SetSuspension(context, { member, suspended: false }));
  }
}
