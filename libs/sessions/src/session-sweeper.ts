import { Injectable } from '@nestjs/common';
import { Sweeper } from '#accounts';
import type { LoggedEvent } from '#ledger';
import { Background } from '#projections';
import { expireSessions } from './lifecycle.js';
import { Profiles } from './profiles.js';
import { SessionEnded } from './session.js';
import { sessions } from './sessions.projection.js';

/** Records the ends of sessions whose time is up, and erases what ended sessions leave in the vault. */
@Injectable()
export class SessionSweeper {
  constructor(
    private readonly profiles: Profiles,
    sweeper: Sweeper,
    background: Background,
  ) {
    sweeper.watch(
      'session_expiry',
      sessions,
      { index: 'byExpiry', equal: ['live'] },
      expireSessions,
    );
    background.processManagers.push({
      name: 'profile_erasure',
      react: (events) => this.erase(events),
    });
  }

  private erase(events: readonly LoggedEvent[]): Promise<void> {
    const endings = events.filter((event) => SessionEnded.is(event)).map(({ data }) => data);
    return this.profiles.erase(endings.filter(({ hasProfile }) => hasProfile).map(({ id }) => id));
  }
}
