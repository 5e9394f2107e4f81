import { StoreUnavailable } from './errors.js';
import type { Sqlite } from './sqlite.js';

/** The ways in which a store changes its file. Parameters and results must be able to cross threads. */
export type Writes = Readonly<Record<string, (sqlite: Sqlite, ...parameters: never[]) => unknown>>;

export type Call = readonly [name: string, parameters: readonly unknown[]];

export type Outcome = PromiseSettledResult<unknown>;

/** Makes the calls in order and in one transaction, so that they share a sync and each changed page. */
export function commitGroup(sqlite: Sqlite, writes: Writes, calls: readonly Call[]): Outcome[] {
  try {
    return sqlite.transaction(() =>
      calls.map(([name, parameters]) => ({
        status: 'fulfilled',
        value: (writes[name] as Writes[string])(sqlite, ...(parameters as never[])),
      })),
    );
  } catch (reason) {
    if (reason instanceof StoreUnavailable || calls.length === 1)
      return calls.map(() => ({ status: 'rejected', reason }));
    // Nothing was written, and one call's own fault must not fail the others.
    return calls.flatMap((call) => commitGroup(sqlite, writes, [call]));
  }
}
