import { millionths, show } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { Fault, missing } from '../findings.js';

interface Session {
  readonly markup: bigint;
  credit?: bigint;
  /** What it has spent and what it holds, at retail. */
  used: bigint;
  ended?: boolean;
}

interface Hold {
  readonly session?: string;
  amount: bigint;
}

interface Terms {
  readonly id: string;
  readonly markup: string;
  readonly credit?: string;
}

interface Reserved {
  readonly id: string;
  readonly amount: string;
  readonly session?: string;
}

interface Sold {
  readonly session: string;
  readonly retail: string;
  readonly rates: { readonly markup: string };
  /** It was reported afterwards. Where the customer could not cover it, the home may have paid. */
  readonly accessedAt?: string;
  readonly borneByHome?: boolean;
}

const creditOf = ({ credit }: Terms) => (credit === undefined ? undefined : millionths(credit));

/** Nothing is spent beyond a session's credit, or a hold that was placed within it. */
export function credit({ notes }: AuditContext): Check {
  const sessions = notes.table<Session>('session');
  const holds = notes.table<Hold>('hold');
  /** By stream. What a capture pays follows it at once. */
  const captures = notes.table<Hold & { revision: number }>('capture');

  const sessionOf = (subject: ExaminedEvent<unknown>, id: string): Session =>
    sessions.get(subject.own(id)) ?? missing('session of that id');
  const openHold = (subject: ExaminedEvent<{ id: string }>): Hold =>
    holds.get(subject.own(subject.data.id)) ?? missing('open hold of that id');

  function spend(
    subject: ExaminedEvent<unknown>,
    id: string,
    retail: bigint,
    late = false,
  ): Session {
    if (subject.account.closed) subject.flag('account_closed', 'The account is closed');
    const session = sessionOf(subject, id);
    if (session.ended && !late) subject.flag('credit_exceeded', 'Its session has ended');
    session.used += retail;
    // A renewal may lower the credit below what is spent, and what is free can still be had then.
    if (retail > 0n && session.credit !== undefined && session.used > session.credit) {
      const [used, credit] = [show(session.used), show(session.credit)];
      subject.flag('credit_exceeded', `It brings its session to ${used} of a credit of ${credit}`);
    }
    return session;
  }

  function adjust(subject: ExaminedEvent<unknown>, id: string | undefined, by: bigint): void {
    if (id !== undefined) sessionOf(subject, id).used += by;
  }

  function endHold(subject: ExaminedEvent<Reserved>): Hold {
    const hold = openHold(subject);
    holds.delete(subject.own(subject.data.id));
    adjust(subject, hold.session, -hold.amount);
    subject.expectAmount('amount', subject.data.amount, hold.amount);
    return hold;
  }

  /** Whether a capture comes just before, which must then cover the amount. */
  function isCaptured(subject: ExaminedEvent<unknown>, amount: bigint): boolean {
    const capture = captures.get(subject.event.stream);
    if (capture?.revision !== subject.event.revision - 1) return false;
    if (amount > capture.amount)
      subject.flag(
        'hold_exceeded',
        `It takes ${show(amount)} of a hold of ${show(capture.amount)}`,
      );
    return true;
  }

  return {
    on: {
      SessionStarted(subject: ExaminedEvent<Terms>) {
        const [{ data }, key] = [subject, subject.own(subject.data.id)];
        if (sessions.get(key)) throw new Fault('duplicate', 'The session has started before');
        sessions.set(key, { markup: millionths(data.markup), credit: creditOf(data), used: 0n });
      },
      SessionRenewed(subject: ExaminedEvent<Terms>) {
        sessionOf(subject, subject.data.id).credit = creditOf(subject.data);
      },
      SessionEnded(subject: ExaminedEvent<Terms>) {
        sessionOf(subject, subject.data.id).ended = true;
      },

      HoldPlaced(subject: ExaminedEvent<Reserved>) {
        const { id, session } = subject.data;
        const amount = millionths(subject.data.amount);
        if (holds.get(subject.own(id))) throw new Fault('duplicate', 'The hold is open already');
        holds.set(subject.own(id), { amount, session });
        if (session !== undefined) spend(subject, session, amount);
      },
      HoldRaised(subject: ExaminedEvent<{ id: string; by: string }>) {
        openHold(subject).amount += millionths(subject.data.by);
      },
      HoldReleased: endHold,
      HoldExpired: endHold,
      HoldCaptured(subject: ExaminedEvent<Reserved>) {
        const { stream, revision } = subject.event;
        captures.set(stream, { ...endHold(subject), revision });
      },

      Charged(subject: ExaminedEvent<Sold>) {
        const { session, rates, accessedAt, borneByHome } = subject.data;
        const retail = millionths(subject.data.retail);
        if (isCaptured(subject, retail)) {
          adjust(subject, session, retail);
          return;
        }
        const { markup } = spend(subject, session, retail, accessedAt !== undefined);
        subject.expectAmount('The markup', rates.markup, borneByHome ? 0n : markup, 'rate_unknown');
      },
      Refunded(subject: ExaminedEvent<Sold>) {
        adjust(subject, subject.data.session, -millionths(subject.data.retail));
      },
      RunEnded(subject: ExaminedEvent<{ paid: string }>) {
        if (!isCaptured(subject, millionths(subject.data.paid))) missing('capture of its hold');
      },
    },
  };
}
