import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Count, Text, Time } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { renewRun, runNotFound } from './reporting.js';
import { FinishRequest, LEASE, presentedIn } from './runs.shapes.js';

export class HeartbeatReply {
  @Text('The run') id!: string;
  @Count('The length of its lease') leaseSeconds!: number;
  @Time('When it dies, unless another heartbeat comes') expiresAt!: string;
}

export class RenewRun extends IntersectionType(Command<HeartbeatReply>, FinishRequest) {
  context!: MemberContext;
  id!: string;
  @Count('A new length for the lease', LEASE) leaseSeconds?: number;
}

@CommandEndpoint(RenewRun, 'POST /v1/runs/:id/heartbeats', {
  summary: 'Renew the lease, and report the usage so far',
  callers: ['home'],
  reply: HeartbeatReply,
})
export class RenewRunHandler implements ICommandHandler<RenewRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: RenewRun): Promise<HeartbeatReply> {
    const report = { ...request, home: context.member, charges: presentedIn(request) };
    const { data } = await this.ledger.execute({
      name: 'RenewRun',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(runNotFound)),
      context,
      request,
      decide: (stream) => renewRun(stream, report, context.now),
    });
    return { id: data.id, leaseSeconds: data.leaseSeconds, expiresAt: data.expiresAt };
  }
}
