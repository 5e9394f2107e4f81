import { ACCOUNT, eventType, type Slice } from '#kernel/ledger';

export const GroupsSet = eventType<{ account: string; groups: readonly string[] }>('GroupsSet');

/** An account knows its groups, and a group is no more than its name. */
export const groupsSlice: Slice<readonly string[]> = {
  category: ACCOUNT,
  name: 'groups',
  version: 1,
  initial: [],
  evolve: (groups, event) => (GroupsSet.is(event) ? event.data.groups : groups),
};
