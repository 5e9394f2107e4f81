import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Count, Name, Nested, Text, Time } from '#api/http';
import { accountAt, accountNotFound, type MemberContext } from '#kernel/ledger';
import { normalRange } from '../range.js';
import { Acquirer } from './acquirer.js';
import { startRun } from './acquiring.js';
import { emptyPlan } from './plan.js';
import { AcquisitionReply, LEASE, UsersRange } from './runs.shapes.js';

export const DEFAULT_LEASE_SECONDS = 300;

export class RunStartReply extends AcquisitionReply {
  @Count('The length of its lease') leaseSeconds!: number;
  @Time('When it dies, unless a heartbeat comes') expiresAt!: string;
}

export class StartRun extends Command<RunStartReply> {
  context!: MemberContext;
  @Name('The root of the graph') resource!: string;
  @Text("The user's account") account!: string;
  @Nested('What the user accepts', UsersRange) accept!: UsersRange;
  @Count(
    `The run dies after so long with no heartbeat; ${DEFAULT_LEASE_SECONDS} where absent`,
    LEASE,
  )
  leaseSeconds?: number;
}

@CommandEndpoint(StartRun, 'POST /v1/runs', {
  summary: 'Start a run: take seats, and hold what the meters may cost',
  callers: ['home'],
  reply: RunStartReply,
  creates: true,
})
export class StartRunHandler implements ICommandHandler<StartRun> {
  constructor(private readonly acquirer: Acquirer) {}

  async execute({ context, ...request }: StartRun): Promise<RunStartReply> {
    const start = {
      home: context.member,
      accept: normalRange(request.accept, 'accept'),
      leaseSeconds: request.leaseSeconds ?? DEFAULT_LEASE_SECONDS,
    };
    const started = await this.acquirer.acquire({
      name: 'StartRun',
      context,
      request,
      account: request.account,
      planIn: (stream) =>
        accountAt(start.home, stream) ? emptyPlan(start.accept) : accountNotFound,
      decide: (stream, acquisition) => startRun(stream, start, acquisition, context.now),
    });
    const { leaseSeconds, expiresAt } = started.data;
    return { ...(await this.acquirer.reply(started, context)), leaseSeconds, expiresAt };
  }
}
