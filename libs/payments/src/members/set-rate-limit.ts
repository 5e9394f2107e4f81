import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Count, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { withMember } from './membership.js';
import { NETWORK, RateLimitSet } from './network.js';

export class RateLimitRequest {
  @Count('Requests a second on each node, with bursts of as many', { min: 1 })
  requestsPerSecond!: number;
}

export class SetRateLimit extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; requestsPerSecond: number | null },
  ) {
    super();
  }
}

@CommandHandler(SetRateLimit)
export class SetRateLimitHandler implements ICommandHandler<SetRateLimit> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetRateLimit): Promise<void> {
    await this.ledger.execute({
      name: 'SetRateLimit',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => withMember(stream, request.member, () => RateLimitSet(request)),
    });
  }
}

@Controller()
export class SetRateLimitController extends BusController {
  @Route('PUT /v1/members/:id/rate-limit', {
    summary: "Limit a member's request rate",
    callers: ['operator'],
  })
  setRateLimit(
    @Caller() context: Context,
    @Param('id') member: string,
    @Body() { requestsPerSecond }: RateLimitRequest,
  ) {
    return this.commands.execute(new SetRateLimit(context, { member, requestsPerSecond }));
  }

  @Route('DELETE /v1/members/:id/rate-limit', {
    summary: "Lift a member's rate limit",
    callers: ['operator'],
  })
  liftRateLimit(@Caller() context: Context, @Param('id') member: string) {
    return this.commands.execute(new SetRateLimit(context, { member, requestsPerSecond: null }));
  }
}
