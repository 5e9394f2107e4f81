import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountAt,
  accountNotFound,
  accountStream,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { GroupsSet } from './groups.js';
import type { GroupsBody } from './groups.shapes.js';

export class SetGroups extends Command<GroupsBody> {
  constructor(
    readonly context: MemberContext,
    readonly account: string,
    readonly request: GroupsBody,
  ) {
    super();
  }
}

@CommandHandler(SetGroups)
export class SetGroupsHandler implements ICommandHandler<SetGroups> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, account, request }: SetGroups): Promise<GroupsBody> {
    const groups = [...new Set(request.groups)];
    await this.ledger.execute({
      name: 'SetGroups',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) =>
        accountAt(context.member, stream) ? GroupsSet({ account, groups }) : accountNotFound,
    });
    return { groups };
  }
}
