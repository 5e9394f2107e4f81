import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { Names } from '#http';
import {
  ACCOUNT,
  accountAt,
  accountNotFound,
  accountStream,
  type Context,
  eventType,
  Ledger,
  type MemberContext,
  type Slice,
  visibleAccount,
} from '#ledger';

const MAX_GROUPS = 20;

export class GroupsBody {
  @Names("Names of the home's own choosing, such as those of sites", MAX_GROUPS)
  groups!: readonly string[];
}

export const GroupsSet = eventType<GroupsBody & { account: string }>('GroupsSet');

/** An account knows its groups, and a group is no more than its name. */
export const groupsSlice: Slice<readonly string[]> = {
  category: ACCOUNT,
  name: 'groups',
  version: 1,
  initial: [],
  evolve: (groups, event) => (GroupsSet.is(event) ? event.data.groups : groups),
};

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

export class GetGroups extends Query<GroupsBody> {
  constructor(
    readonly context: Context,
    readonly account: string,
  ) {
    super();
  }
}

@QueryHandler(GetGroups)
export class GetGroupsHandler implements IQueryHandler<GetGroups> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, account }: GetGroups): Promise<GroupsBody> {
    return this.ledger.read(accountStream(account), (stream) => {
      visibleAccount(context, stream);
      return { groups: stream.state(groupsSlice) };
    });
  }
}
