import { hash } from 'node:crypto';
import {
  type checks,
  Count,
  Currency,
  Markup,
  Money,
  Name,
  Nested,
  NestedList,
  OPTIONAL,
  shapeFault,
  Text,
} from '#api/http';
import { type Decimal, parseDecimal } from '#kernel/money';
import { SESSION_SECONDS, TariffRequest } from '#payments/members';

export class Rule {
  @Text('The start of the path', OPTIONAL) prefix?: string;
  @Text('The end of the path', OPTIONAL) suffix?: string;
  @Name('Who sells what matches') seller!: string;
  @Name('At what price') valueClass!: string;
}

export class Group {
  @Count('Its part of the visitors', { max: 1_000_000 }) share!: number;
  @Name('Their home') home!: string;
  @Name('Their service class') serviceClass!: string;
  @Markup('Its markup') markup!: Decimal;
  @Count('Its session length', SESSION_SECONDS) sessionSeconds!: number;
  @Money('What a session may spend', OPTIONAL) credit?: Decimal;
}

class RedeliveryTerms {
  @Count('Free redeliveries of one charge', OPTIONAL) count?: number;
  @Count('For how long', OPTIONAL) seconds?: number;
}

/** A whole network in one file: the operator's tariff, who sells what, and who the visitors are. */
export class Tariff extends TariffRequest {
  @Currency('The currency of every price') currency!: string;
  @NestedList('The first that matches wins', Rule, { min: 1, max: 10_000 }) rules!: Rule[];
  @NestedList('The visitors', Group, { min: 1 }) audience!: Group[];
  @Nested('Where absent, every request is charged', RedeliveryTerms, OPTIONAL)
  redelivery?: RedeliveryTerms;
}

export function tariffFault(value: unknown): checks.Fault | undefined {
  const fault = shapeFault(Tariff, value);
  if (fault) return fault;
  const { rules, audience, valueClasses } = value as Tariff;

  for (const [index, { valueClass }] of rules.entries()) {
    if (Object.hasOwn(valueClasses, valueClass)) continue;
    const complaint = `is ${valueClass}, which is not in valueClasses`;
    return { path: ['rules', String(index), 'valueClass'], complaint };
  }
  for (const [index, group] of audience.entries()) {
    const first =
      audience.find(
        ({ home, serviceClass }) => home === group.home && serviceClass === group.serviceClass,
      ) ?? group;
    if (
      first.sessionSeconds !== group.sessionSeconds ||
      parseDecimal(first.markup) !== parseDecimal(group.markup)
    ) {
      const complaint = 'is defined earlier with another markup or session length';
      return { path: ['audience', String(index), 'serviceClass'], complaint };
    }
  }
  if (audience.some(({ share }) => share > 0)) return undefined;
  return { path: ['audience'], complaint: 'needs a group whose share is above 0' };
}

export function ruleFor({ rules }: Tariff, path: string): Rule | undefined {
  return rules.find(
    ({ prefix = '', suffix = '' }) => path.startsWith(prefix) && path.endsWith(suffix),
  );
}

/** Deals visitors into groups by a hash, so that one log and tariff always give one result. */
export function groupOf({ audience }: Tariff, visitor: string): Group {
  const shares = audience.reduce((sum, { share }) => sum + share, 0);
  let ticket = hash('sha256', visitor, 'buffer').readUInt32BE() % shares;
  return audience.find(({ share }) => (ticket -= share) < 0) as Group;
}
