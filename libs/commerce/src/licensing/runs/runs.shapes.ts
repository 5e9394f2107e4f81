import {
  Choice,
  JsonObject,
  Money,
  Name,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import { fail, invalidField } from '#kernel/ledger';
import { type Decimal, normalizeDecimal } from '#kernel/money';
import { MAX_RESOURCES_IN_A_RUN } from '../catalog/resource.js';
import { Bounds, normalRange } from '../range.js';
import { RULES } from './final-charges.js';
import type { Presented } from './reporting.js';

export const LEASE = { min: 1, max: 86_400, optional: true };
export const STATUSES = ['running', 'finished', 'expired'];

export class UsersRange {
  @Money('The least that the run is expected to cost', OPTIONAL) min?: Decimal;
  @Money('The most that the user pays for the whole run. With 0, no meter is allowed.')
  max!: Decimal;
}

export class AcquisitionReply {
  @Text('The run') id!: string;
  @Names('Those acquired that run on a license', MAX_RESOURCES_IN_A_RUN)
  licensed!: readonly string[];
  @Names('Those that may charge', MAX_RESOURCES_IN_A_RUN) metered!: readonly string[];
  @Money("What the whole run holds of the user's money") held!: Decimal;
  @JsonObject('The secret of each that has one', Infinity) secrets!: Record<string, string>;
}

export class PresentedCharge {
  @Name('A resource of the run') resource!: string;
  @Money('Its whole charge so far') amount!: Decimal;
  @Nested(
    'What the payer expected. Outside it, the resource gets only its minimum.',
    Bounds,
    OPTIONAL,
  )
  accept?: Bounds;
  @Name('One of its payers, a resource or the account. Where absent, each of them.', OPTIONAL)
  payer?: string;
}

export class FinishRequest {
  @NestedList('What was used', PresentedCharge, OPTIONAL) charges?: PresentedCharge[];
}

export class RunChargeReply {
  @Name('What is paid') resource!: string;
  @Name('The resource or the account that pays') payer!: string;
  @Money('What was presented') presented!: Decimal;
  @Money('What is paid') amount!: Decimal;
  @Choice('Why. All but `actual` give the minimum.', RULES) rule!: string;
}

export class RunEndReply {
  @Text('The run') id!: string;
  @Choice('How it stands', STATUSES) status!: string;
  @Money('What the user has paid') paid!: Decimal;
  @NestedList('What each resource got, once the run is over', RunChargeReply)
  charges!: RunChargeReply[];
}

export class RunReply extends RunEndReply {
  @Text("The user's account") account!: string;
  @Name('Its root') resource!: string;
  @Name('Its currency') currency!: string;
  @Money("What it holds of the user's money") held!: Decimal;
  @Time('When it started') startedAt!: string;
  @Time('The end of its lease') expiresAt!: string;
  @Time('When its end was recorded', OPTIONAL) endedAt?: string;
}

export function presentedIn({ charges = [] }: FinishRequest): Presented[] {
  return charges.map(({ resource, payer, amount, accept }, index) => {
    if (charges.findIndex((each) => each.resource === resource && each.payer === payer) < index) {
      fail(
        invalidField(
          `charges[${index}].resource`,
          'is that of an earlier item: send its whole charge once',
        ),
      );
    }
    return {
      resource,
      payer,
      amount: normalizeDecimal(amount),
      accept: accept && normalRange(accept, `charges[${index}].accept`),
    };
  });
}
