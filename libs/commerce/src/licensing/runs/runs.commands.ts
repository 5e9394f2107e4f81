import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountAt,
  accountNotFound,
  accountStream,
  fail,
  Identity,
  invalidField,
  isProblem,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { normalRange } from '../range.js';
import { Acquirer } from './acquirer.js';
import { acquireMore, startRun } from './acquiring.js';
import { emptyPlan } from './plan.js';
import { finishRun, liveRun, type Presented, renewRun, runNotFound } from './reporting.js';
import { Aftermath } from './run-end-workflow.js';
import { runEndReply } from './runs.replies.js';
import {
  type AcquisitionReply,
  type AcquisitionRequest,
  DEFAULT_LEASE_SECONDS,
  type FinishRequest,
  type HeartbeatReply,
  type HeartbeatRequest,
  type RunEndReply,
  type RunRequest,
  type RunStartReply,
} from './runs.shapes.js';

export class StartRun extends Command<RunStartReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RunRequest,
  ) {
    super();
  }
}

@CommandHandler(StartRun)
export class StartRunHandler implements ICommandHandler<StartRun> {
  constructor(private readonly acquirer: Acquirer) {}

  async execute({ context, request }: StartRun): Promise<RunStartReply> {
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

export class AcquireResource extends Command<AcquisitionReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: AcquisitionRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(AcquireResource)
export class AcquireResourceHandler implements ICommandHandler<AcquireResource> {
  constructor(
    private readonly acquirer: Acquirer,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: AcquireResource): Promise<AcquisitionReply> {
    const { id } = request;
    const { member: home, now } = context;
    const accept = request.accept && normalRange(request.accept, 'accept');
    const acquired = await this.acquirer.acquire({
      name: 'AcquireResource',
      context,
      request,
      account: this.identity.accountOf(id) ?? fail(runNotFound),
      run: id,
      planIn(stream) {
        const run = liveRun(stream, id, home, now);
        return isProblem(run) ? run : run.plan;
      },
      decide: (stream, acquisition) => acquireMore(stream, { id, home, accept }, acquisition, now),
    });
    return this.acquirer.reply(acquired, context);
  }
}

function presentedIn({ charges = [] }: FinishRequest): Presented[] {
  return charges.map(({ resource, payer, amount, accept }, index) => {
    if (charges.findIndex((each) => each.resource === resource && each.payer === payer) < index) {
      fail(
        invalidField(
          `charges[${index}].resource`,
          'is that of an earlier item: send its whole charge once',
        ),
      );
    }
    return {
      resource,
      payer,
      amount: normalizeDecimal(amount),
      accept: accept && normalRange(accept, `charges[${index}].accept`),
    };
  });
}

export class RenewRun extends Command<HeartbeatReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: HeartbeatRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(RenewRun)
export class RenewRunHandler implements ICommandHandler<RenewRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: RenewRun): Promise<HeartbeatReply> {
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

export class FinishRun extends Command<RunEndReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: FinishRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(FinishRun)
export class FinishRunHandler implements ICommandHandler<FinishRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly aftermath: Aftermath,
  ) {}

  async execute({ context, request }: FinishRun): Promise<RunEndReply> {
    const report = { id: request.id, home: context.member, charges: presentedIn(request) };
    const ended = await this.ledger.execute({
      name: 'FinishRun',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(runNotFound)),
      context,
      request,
      decide: (stream) => finishRun(stream, report, context.now),
    });
    await this.aftermath.of(ended);
    return runEndReply(ended.data);
  }
}
