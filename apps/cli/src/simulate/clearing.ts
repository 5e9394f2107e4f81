import type { CommandBus } from '@nestjs/cqrs';
import { message } from '#api/http';
import { ClosePeriod } from '#clearing/settlement';
import {
  chunksOf,
  type Instant,
  memberContext,
  operatorContext,
  ProblemError,
} from '#kernel/ledger';
import { ChargeCustomer, Redeliver } from '#payments/charges';
import { AdmitMember, type Role, SetServiceClass, SetTariff } from '#payments/members';
import { EndSession, StartSession, ValidateToken } from '#payments/sessions';
import { type Group, groupOf, type Tariff } from './tariff.js';
import type { Billable } from './traffic.js';

/** Requests under way at once, so that they share commits. One visitor's always run in order. */
const IN_FLIGHT = 64;

interface Visitor {
  /** What its home calls it. The address goes nowhere near the ledger. */
  readonly user: string;
  readonly group: Group;
  readonly latestCharges: Map<string, string>;
  session?: { readonly id: string; readonly token: string; readonly expiresAt: Instant };
  lastRequest: Promise<void>;
}

/** Plays the operator, the homes and the sellers. Every answer comes from the ledger's own commands. */
export class Clearing {
  readonly counts = { sessions: 0, validations: 0, charges: 0, redeliveries: 0, refused: 0 };
  private readonly visitors = new Map<string, Visitor>();
  private readonly inSession = new Set<Visitor>();

  constructor(
    private readonly commands: CommandBus,
    private readonly tariff: Tariff,
  ) {}

  async foundNetwork(now: Instant): Promise<void> {
    const { currency, sellerFee, homeFee, valueClasses, rules, audience } = this.tariff;
    const holders: Record<Role, Set<string>> = {
      home: new Set(audience.map(({ home }) => home)),
      seller: new Set(rules.map(({ seller }) => seller)),
    };
    for (const id of new Set([...holders.home, ...holders.seller])) {
      const roles = (['home', 'seller'] as const).filter((role) => holders[role].has(id));
      await this.commands.execute(
        message(AdmitMember, { context: operatorContext(now), id, name: id, roles }),
      );
    }
    await this.commands.execute(
      message(SetTariff, {
        context: operatorContext(now),
        currency,
        sellerFee,
        homeFee,
        valueClasses,
      }),
    );
    for (const { home, serviceClass: name, markup, sessionSeconds } of audience) {
      const terms = { name, currency, markup, sessionSeconds };
      await this.commands.execute(
        message(SetServiceClass, { context: memberContext(home, now), ...terms }),
      );
    }
  }

  /** `onProgress` may throw, to stop. */
  async clear(requests: readonly Billable[], onProgress: () => void): Promise<void> {
    for (const chunk of chunksOf(requests, IN_FLIGHT)) {
      const outcomes = await Promise.allSettled(
        chunk.map((request) => {
          const visitor = this.visitor(request.visitor);
          return (visitor.lastRequest = visitor.lastRequest.then(() =>
            this.serve(visitor, request),
          ));
        }),
      );
      const failure = outcomes.find((outcome) => outcome.status === 'rejected');
      if (failure) throw failure.reason;
      onProgress();
    }
  }

  /** Records the ends of the sessions that are over by now, and closes the period. */
  async settle(now: Instant): Promise<string> {
    const endings: Promise<void>[] = [];
    for (const visitor of this.inSession) {
      const { session, group } = visitor;
      if (!session || now < session.expiresAt) continue;
      this.inSession.delete(visitor);
      endings.push(
        this.commands.execute(
          message(EndSession, {
            context: memberContext(group.home, session.expiresAt),
            id: session.id,
          }),
        ),
      );
      if (endings.length === IN_FLIGHT) await Promise.all(endings.splice(0));
    }
    await Promise.all(endings);
    return (await this.commands.execute(message(ClosePeriod, { context: operatorContext(now) })))
      .id;
  }

  private async serve(visitor: Visitor, { time, path, rule }: Billable): Promise<void> {
    const token = await this.liveToken(visitor, time);
    const context = memberContext(rule.seller, time);
    const { valueClass } = rule;

    const { valid, reason } = await this.commands.execute(
      new ValidateToken(context, { token, valueClass }),
    );
    if (!valid) throw new Error(`A live session's token was not valid: ${String(reason)}`);
    this.counts.validations++;

    const charge = visitor.latestCharges.get(path);
    const { redelivery } = this.tariff;
    if (charge && redelivery) {
      const request = { token, charge, maxCount: redelivery.count, maxSeconds: redelivery.seconds };
      if (await unlessRefused(409, this.commands.execute(new Redeliver(context, request)))) {
        this.counts.redeliveries++;
        return;
      }
    }
    const request = { token, resource: path, valueClass };
    const charged = await unlessRefused(
      402,
      this.commands.execute(new ChargeCustomer(context, request)),
    );
    if (charged) visitor.latestCharges.set(path, charged.id);
    this.counts[charged ? 'charges' : 'refused']++;
  }

  private async liveToken(visitor: Visitor, now: Instant): Promise<string> {
    if (visitor.session && now < visitor.session.expiresAt) return visitor.session.token;
    const { home, serviceClass, credit } = visitor.group;
    const {
      id,
      token = '',
      expiresAt,
    } = await this.commands.execute(
      message(StartSession, {
        context: memberContext(home, now),
        user: visitor.user,
        serviceClass,
        credit,
      }),
    );
    visitor.session = { id, token, expiresAt: Date.parse(expiresAt) };
    this.inSession.add(visitor);
    this.counts.sessions++;
    return token;
  }

  private visitor(address: string): Visitor {
    let visitor = this.visitors.get(address);
    if (!visitor) {
      visitor = {
        user: `visitor-${this.visitors.size + 1}`,
        group: groupOf(this.tariff, address),
        latestCharges: new Map(),
        lastRequest: Promise.resolve(),
      };
      this.visitors.set(address, visitor);
    }
    return visitor;
  }
}

/** Nothing, where the ledger refuses with this status. */
async function unlessRefused<Reply>(
  status: number,
  reply: Promise<Reply>,
): Promise<Reply | undefined> {
  try {
    return await reply;
  } catch (error) {
    if (error instanceof ProblemError && error.problem.status === status) return undefined;
    throw error;
  }
}
