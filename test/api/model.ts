/**
 * What Farthing should do, written as plainly as possible and sharing no code with it. Amounts are
 * millionths. Each method gives `ok` or the code of the refusal.
 */
const times = (amount, rate) => (amount * rate + 500_000n) / 1_000_000n;

export const decimal = (amount) => {
  const size = amount < 0n ? -amount : amount;
  return `${amount < 0n ? '-' : ''}${size / 1_000_000n}.${String(size % 1_000_000n).padStart(6, '0')}`;
};

export class Model {
  now = 0;
  fees = { seller: 35_000n, home: 10_000n };
  accounts = new Map();
  sessions = [];
  charges = [];
  period = [];
  carried = new Map();

  open(home, user, prepaid) {
    const key = `${home} ${user}`;
    if (!this.accounts.has(key))
      this.accounts.set(key, { home, prepaid, balance: 0n, references: new Map() });
    return this.accounts.get(key);
  }

  topUp(account, reference, amount) {
    if (account.references.has(reference)) {
      return account.references.get(reference) === amount ? 'ok' : 'reference_reused';
    }
    account.references.set(reference, amount);
    account.balance += amount;
    return 'ok';
  }

  start(home, user, { markup, credit, maxUses }) {
    const session = {
      account: this.open(home, user, false),
      markup,
      credit,
      maxUses,
      spent: 0n,
      uses: 0,
    };
    session.expiresAt = this.now + 3600;
    this.sessions.push(session);
    return session;
  }

  end(session) {
    if (this.now < session.expiresAt) session.ended = true;
  }

  renew(session) {
    if (session.ended || this.now >= session.expiresAt) return 'session_over';
    session.expiresAt = this.now + 3600;
    return 'ok';
  }

  validity(session) {
    if (session.ended) return 'session_ended';
    if (this.now >= session.expiresAt) return 'session_expired';
    return session.uses === session.maxUses ? 'uses_exhausted' : 'ok';
  }

  creditLeft({ credit, spent, account }) {
    const limits = [
      ...(credit === undefined ? [] : [credit - spent]),
      ...(account.prepaid ? [account.balance] : []),
    ];
    return limits.length === 0 ? null : decimal(limits.reduce((a, b) => (a < b ? a : b)));
  }

  charge(session, seller, wholesale) {
    const { account, credit } = session;
    const retail = times(wholesale, session.markup);
    if (this.validity(session) !== 'ok') return this.validity(session);
    if (credit !== undefined && session.spent + retail > credit) return 'credit_exceeded';
    if (account.prepaid && retail > account.balance) return 'insufficient_funds';

    session.spent += retail;
    session.uses++;
    account.balance -= retail;
    this.charges.push({ account, seller, at: this.now, count: 0 });
    this.period.push(
      { member: seller, sales: wholesale, fees: times(wholesale, this.fees.seller) },
      {
        member: account.home,
        purchases: wholesale,
        retail,
        fees: times(wholesale, this.fees.home),
      },
    );
    return 'ok';
  }

  redeliver(session, seller, charge, { maxCount = Infinity, maxSeconds = Infinity }) {
    if (this.validity(session) !== 'ok') return this.validity(session);
    if (charge.account !== session.account || charge.seller !== seller) return 'right_not_found';
    if (charge.count >= maxCount) return 'redelivery_count_reached';
    if (this.now - charge.at >= maxSeconds) return 'redelivery_period_over';
    charge.count++;
    session.uses++;
    return 'ok';
  }

  settle() {
    const lines = this.period.splice(0);
    const members = new Set([...lines.map(({ member }) => member), ...this.carried.keys()]);
    return [...members].sort().map((member) => {
      const total = (column) =>
        lines.reduce((sum, line) => sum + (line.member === member ? (line[column] ?? 0n) : 0n), 0n);
      const [sales, purchases, retail, fees] = ['sales', 'purchases', 'retail', 'fees'].map(total);
      const [net, carriedIn] = [sales - purchases - fees, this.carried.get(member) ?? 0n];
      const payable = ((net + carriedIn) / 10_000n) * 10_000n;
      const carriedOut = net + carriedIn - payable;
      if (carriedOut === 0n) this.carried.delete(member);
      else this.carried.set(member, carriedOut);
      const amounts = {
        sales,
        purchases,
        retail,
        fees,
        adjustments: 0n,
        net,
        carriedIn,
        payable,
        carriedOut,
      };
      return {
        member,
        currency: 'USD',
        ...Object.fromEntries(Object.entries(amounts).map(([name, each]) => [name, decimal(each)])),
      };
    });
  }
}
