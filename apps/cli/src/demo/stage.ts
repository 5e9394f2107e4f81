import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Clock, type Instant, timeOf } from '#kernel/ledger';
import { type Admission, FarthingClient } from '#sdk/client';
import { findOperatorKey, readSettings, startServer } from '#server';
import { Dice } from './dice.js';

export const DAY_MS = 86_400_000;

/** One feature's part in the demo. */
export interface Scene {
  /** A few times a day. `age` goes from 0 on the first day towards 1. */
  play?(age: number): Promise<unknown>;
  endDay?(daysLeft: number): Promise<unknown>;
  /** Once, in the present. */
  finish?(): Promise<unknown>;
  /** Every few seconds from then on. */
  live?(): Promise<unknown>;
}

const MEMBERS = {
  coastnet: { name: 'Coastnet', roles: ['home'] },
  'town-library': { name: 'Town Library', roles: ['home'] },
  'quay-kiosk': { name: 'Quay Kiosk', roles: ['home'] },
  'harbour-post': { name: 'Harbour Post', roles: ['home', 'seller'] },
  draftworks: { name: 'Draftworks', roles: ['home', 'seller'] },
  'tide-tables': { name: 'Tide Tables', roles: ['seller'] },
  'field-notes': { name: 'Field Notes', roles: ['seller'] },
  'sound-archive': { name: 'Sound Archive', roles: ['seller'] },
} satisfies Record<string, Omit<Admission, 'id'>>;

export type MemberId = keyof typeof MEMBERS;

export const TARIFF = {
  sellerFee: '0.03',
  homeFee: '0.01',
  valueClasses: { image: '0.0025', story: '0.15', recording: '0.35', paper: '0.60', chart: '0.80' },
};

/** The ledger, its members and its clock. */
export class Stage {
  readonly dice = new Dice();
  readonly keys = new Map<'operator' | MemberId, string>();
  url = '';
  private behindMs: number;
  private readonly clock = new Clock(() => Date.now() - this.behindMs);
  private readonly closings: (() => unknown)[] = [];

  constructor(start: Instant) {
    this.behindMs = Date.now() - start;
  }

  async open(port: number): Promise<void> {
    const { url, key } = await this.startLedger(port);
    this.url = url;
    this.keys.set('operator', key);
    const operator = this.as('operator');
    for (const [id, terms] of Object.entries(MEMBERS))
      this.keys.set(id as MemberId, (await operator.admitMember({ id, ...terms })).apiKey);
    await operator.setTariff('USD', TARIFF);
    await operator.setTariff('EUR', { ...TARIFF, sellerFee: '0.025' });
  }

  /** It reads no setting of the user's, so that made-up money can never reach a real ledger. */
  async startLedger(port = 0): Promise<{ url: string; key: string }> {
    const folder = mkdtempSync(join(tmpdir(), 'farthing-demo-'));
    this.onClose(() => rmSync(folder, { recursive: true, force: true }));
    const environment = { FARTHING_GATEWAY_ALLOW: '127.0.0.1', FARTHING_LOG_LEVEL: 'error' };
    const settings = readSettings(environment, folder);
    const server = await startServer(settings, { host: '127.0.0.1', port, clock: this.clock });
    this.onClose(() => server.close());
    return { url: server.url, key: findOperatorKey(settings) };
  }

  as(caller: 'operator' | MemberId | 'anyone'): FarthingClient {
    const key = caller === 'anyone' ? undefined : this.keys.get(caller);
    return new FarthingClient({ url: this.url, key });
  }

  now(): Instant {
    return this.clock.now();
  }

  inDays(days: number): string {
    return timeOf(this.now() + days * DAY_MS);
  }

  /** The clock runs on from there. It stops at the present, and then this gives false. */
  moveTo(time: Instant): boolean {
    this.behindMs = Math.max(0, Math.min(this.behindMs, Date.now() - Math.floor(time)));
    return this.behindMs > 0;
  }

  pass(minutes: number): void {
    this.moveTo(this.now() + minutes * 60_000);
  }

  onClose(closing: () => unknown): void {
    this.closings.unshift(closing);
  }

  async close(): Promise<void> {
    for (const closing of this.closings) await closing();
  }
}
