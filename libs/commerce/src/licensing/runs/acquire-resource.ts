import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Name, Nested, OPTIONAL } from '#api/http';
import { fail, Identity, isProblem, type MemberContext } from '#kernel/ledger';
import { normalRange } from '../range.js';
import { Acquirer } from './acquirer.js';
import { acquireMore } from './acquiring.js';
import { liveRun, runNotFound } from './reporting.js';
import { AcquisitionReply, UsersRange } from './runs.shapes.js';

export class AcquireResource extends Command<AcquisitionReply> {
  context!: MemberContext;
  id!: string;
  @Name('What to acquire, with all that it uses') resource!: string;
  @Name('The resource of the run that wants it. Where absent, the user does.', OPTIONAL)
  parent?: string;
  @Nested('In the place of what the user accepted so far', UsersRange, OPTIONAL)
  accept?: UsersRange;
}

@CommandEndpoint(AcquireResource, 'POST /v1/runs/:id/acquisitions', {
  summary: 'Acquire a further resource',
  callers: ['home'],
  reply: AcquisitionReply,
  creates: true,
})
export class AcquireResourceHandler implements ICommandHandler<AcquireResource> {
  constructor(
    private readonly acquirer: Acquirer,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: AcquireResource): Promise<AcquisitionReply> {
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
