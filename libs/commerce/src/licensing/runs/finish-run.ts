import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { finishRun, runNotFound } from './reporting.js';
import { RunEndWorkflow } from './run-end-workflow.js';
import { runEndReply } from './runs.replies.js';
import { FinishRequest, presentedIn, RunEndReply } from './runs.shapes.js';

export class FinishRun extends IntersectionType(Command<RunEndReply>, FinishRequest) {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(FinishRun, 'POST /v1/runs/:id/finish', {
  summary: 'Present the actual charges, pay them, and free the seats',
  callers: ['home'],
  reply: RunEndReply,
})
export class FinishRunHandler implements ICommandHandler<FinishRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly runEnds: RunEndWorkflow,
  ) {}

  async execute({ context, ...request }: FinishRun): Promise<RunEndReply> {
    const report = { id: request.id, home: context.member, charges: presentedIn(request) };
    const ended = await this.ledger.execute({
      name: 'FinishRun',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(runNotFound)),
      context,
      request,
      decide: (stream) => finishRun(stream, report, context.now),
    });
    await this.runEnds.handle(ended);
    return runEndReply(ended.data);
  }
}
