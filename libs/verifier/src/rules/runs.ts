import { millionths, sum } from '../arithmetic.js';
import type { Account, AuditContext, Check, ExaminedEvent } from '../check.js';
import { MINOR_UNITS } from '../currencies.js';
import { missing } from '../findings.js';
import { memberBook, type Posting, resourceBook } from '../postings.js';

interface Metered {
  readonly resource: string;
  /** The resource that pays. Where absent, the user does. */
  readonly payer?: string;
}

interface RunCharge extends Metered {
  readonly presented: string;
  readonly amount: string;
  readonly rule: string;
}

interface Plan {
  readonly parts: readonly { readonly resource: string; readonly owner: string }[];
  readonly meters: readonly (Metered & { readonly min: string; readonly max?: string })[];
}

interface License {
  readonly id: string;
  readonly grantor: string;
  readonly owner: string;
  readonly grantee: string;
  readonly holder: string;
  readonly currency: string;
  readonly fee?: { readonly amount: string; readonly account?: string };
}

/** The home bills its customer, and owes the resource. */
function paidByUser({ book, home, currency }: Account, payee: string, amount: bigint): Posting[] {
  return [
    [book, memberBook(home, MINOR_UNITS.has(currency) ? 'retail' : 'spent'), amount, currency],
    [memberBook(home, 'metered'), payee, amount, currency],
  ];
}

function bookIn({ parts }: Plan, name: string): string {
  const { owner } = parts.find(({ resource }) => resource === name) ?? missing(`plan with ${name}`);
  return resourceBook(owner, name);
}

/** A resource gets what it presented, if that is within its range, and otherwise its minimum. */
function postingsFor(subject: ExaminedEvent<unknown>, plan: Plan, charge: RunCharge): Posting[] {
  const { resource, payer, rule, presented } = charge;
  const { min, max = presented } =
    plan.meters.find((meter) => meter.resource === resource && meter.payer === payer) ??
    missing(`plan that meters ${resource}`);
  const [least, actual] = [millionths(min), millionths(presented)];
  const amount = rule === 'actual' && least <= actual && actual <= millionths(max) ? actual : least;
  subject.expectAmount(`The charge of ${resource}`, charge.amount, amount);
  return payer === undefined
    ? paidByUser(subject.account, bookIn(plan, resource), amount)
    : [[bookIn(plan, payer), bookIn(plan, resource), amount, subject.account.currency]];
}

/** A run pays once, within the terms on which it began, and a license's fee is what was offered. */
export function runs({ notes }: AuditContext): Check {
  const plans = notes.table<Plan>('run');
  const fees = notes.table<{ payee: string; amount: bigint }>('fee');

  const planOf = (subject: ExaminedEvent<{ id: string }>): Plan =>
    plans.get(subject.own(subject.data.id)) ?? missing('open run of that id');

  function takeFee(license: string): { payee: string; amount: bigint } {
    const fee = fees.get(license) ?? missing('unpaid fee for its license');
    fees.delete(license);
    return fee;
  }

  return {
    on: {
      RunStarted(subject: ExaminedEvent<{ id: string; plan: Plan }>) {
        const { parts, meters } = subject.data.plan;
        plans.set(subject.own(subject.data.id), { parts, meters });
      },

      ResourcesAcquired(subject: ExaminedEvent<{ id: string; added: Plan }>) {
        const [{ parts, meters }, { id, added }] = [planOf(subject), subject.data];
        plans.set(subject.own(id), {
          parts: [...parts, ...added.parts],
          meters: [...meters, ...added.meters],
        });
      },

      RunEnded(
        subject: ExaminedEvent<{ id: string; paid: string; charges: readonly RunCharge[] }>,
      ) {
        const [plan, { id, paid, charges }] = [planOf(subject), subject.data];
        plans.delete(subject.own(id));
        const users = charges.filter(({ payer }) => payer === undefined);
        subject.expectAmount('paid', paid, sum(users.map(({ amount }) => millionths(amount))));
        subject.expectPostings(charges.flatMap((charge) => postingsFor(subject, plan, charge)));
      },

      LicenseIssued({ data: { id, owner, grantor, fee } }: ExaminedEvent<License>) {
        const payee = resourceBook(owner, grantor);
        if (fee) fees.set(id, { payee, amount: millionths(fee.amount) });
      },

      LicenseFeePaid(subject: ExaminedEvent<{ id: string; amount: string }>) {
        const { payee, amount } = takeFee(subject.data.id);
        subject.expectAmount('amount', subject.data.amount, amount);
        subject.expectPostings(paidByUser(subject.account, payee, amount));
      },

      LicenseAccepted(subject: ExaminedEvent<License>) {
        const { id, holder, grantee, currency, fee } = subject.data;
        if (fee?.account !== undefined) {
          subject.expectPostings([]);
          return;
        }
        const { payee, amount } = takeFee(id);
        subject.expectPostings([[resourceBook(holder, grantee), payee, amount, currency]]);
      },
    },
  };
}
