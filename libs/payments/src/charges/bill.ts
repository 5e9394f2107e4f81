import { ACCOUNT, type Problem, refusal, type Slice, type StreamView } from '#kernel/ledger';

const billUsed = refusal('bill_used', 409, 'A bill with this number was used in this session.');

const billKey = (session: string, bill: number): string => `bill:${session}:${bill}`;

/**
 * Any event with a `session` and a `bill` uses that number up. Bills may come in any order and
 * quantity, so the used ones are in the index and not in the state.
 */
export const billsSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'bills',
  version: 1,
  initial: null,
  evolve: () => null,
  keys({ data }) {
    const { session, bill } = data as { session?: string; bill?: number };
    return session !== undefined && bill !== undefined ? [billKey(session, bill)] : [];
  },
};

export function billProblem(
  stream: StreamView,
  session: string,
  bill: number,
): Problem | undefined {
  return stream.recall(billKey(session, bill)) && billUsed;
}
