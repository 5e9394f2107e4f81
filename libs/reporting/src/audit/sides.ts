import { type Context, fail, maySee } from '#kernel/ledger';
import { type Charge, chargeNotFound } from '#payments/charges';
import { type Role, ROLES } from '#sdk/seals';

/** The sides of a charge that a caller is on, each with the member whose statement has that side. */
export type Sides = ReadonlyMap<Role, string>;

/** The operator is on every side, and a stranger learns of no charge. A peer stands in for its seller. */
export function sidesOf(context: Context, { home, owner, seller, via = seller }: Charge): Sides {
  const members = { seller: via, home, owner };
  const sides = new Map<Role, string>();
  for (const role of ROLES) {
    const member = members[role];
    if (member !== undefined && maySee(context, member)) sides.set(role, member);
  }
  return sides.size > 0 ? sides : fail(chargeNotFound);
}
