import { Injectable } from '@nestjs/common';
import { accountStream, Clock, Ledger, type LoggedEvent, systemContext, timeOf } from '#ledger';
import { Background, ReadModels } from '#projections';
import { expireSessions } from './lifecycle.js';
import { Profiles } from './profiles.js';
import { SessionEnded } from './session.js';
import { sessions } from './sessions.projection.js';

const SWEEP_EVERY_MS = 1000;
const SESSIONS_IN_A_SWEEP = 200;

/** Records the ends of sessions whose time is up, and erases what ended sessions leave in the vault. */
@Injectable()
export class SessionSweeper {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
    private readonly profiles: Profiles,
    private readonly clock: Clock,
    background: Background,
  ) {
    background.tasks.push({
      name: 'session_expiry',
      restMs: SWEEP_EVERY_MS,
      step: () => this.sweep(),
    });
    background.processManagers.push({
      name: 'profile_erasure',
      react: (events) => this.erase(events),
    });
  }

  /** The projection only suggests where to look. Each account's stream decides. */
  private async sweep(): Promise<boolean> {
    const now = this.clock.now();
    const due = await this.readModels.page(
      sessions,
      { index: 'byExpiry', equal: ['live'], upTo: timeOf(now) },
      { limit: SESSIONS_IN_A_SWEEP, stale: true },
    );
    const ended = await Promise.all(
      Array.from(new Set(due.items.map(({ account }) => account)), (account) =>
        this.ledger.ensure(accountStream(account), systemContext(now), (stream) =>
          expireSessions(stream, now),
        ),
      ),
    );
    if (due.next === undefined || ended.flat().length === 0) return false;
    // The next sweep would find the same sessions, until the projection has seen their ends.
    await this.readModels.catchUp(sessions);
    return true;
  }

  private erase(events: readonly LoggedEvent[]): Promise<void> {
    const endings = events.filter((event) => SessionEnded.is(event)).map(({ data }) => data);
    return this.profiles.erase(endings.filter(({ hasProfile }) => hasProfile).map(({ id }) => id));
  }
}
