import {
  Choice,
  Count,
  JsonObject,
  Money,
  Name,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { MAX_RESOURCES_IN_A_RUN } from '../catalog/resource.js';
import { Bounds } from '../range.js';
import { RULES } from './final-charges.js';

export const DEFAULT_LEASE_SECONDS = 300;
const LEASE = { min: 1, max: 86_400, optional: true };
const STATUSES = ['running', 'finished', 'expired'];

export class UsersRange {
  @Money('The least that the run is expected to cost', OPTIONAL) min?: Decimal;
  @Money('The most that the user pays for the whole run. With 0, no meter is allowed.')
  max!: Decimal;
}

export class RunRequest {
  @Name('The root of the graph') resource!: string;
  @Text("The user's account") account!: string;
  @Nested('What the user accepts', UsersRange) accept!: UsersRange;
  @Count(
    `The run dies after so long with no heartbeat; ${DEFAULT_LEASE_SECONDS} where absent`,
    LEASE,
  )
  leaseSeconds?: number;
}

export class AcquisitionRequest {
  @Name('What to acquire, with all that it uses') resource!: string;
  @Name('The resource of the run that wants it. Where absent, the user does.', OPTIONAL)
  parent?: string;
  @Nested('In the place of what the user accepted so far', UsersRange, OPTIONAL)
  accept?: UsersRange;
}

export class AcquisitionReply {
  @Text('The run') id!: string;
  @Names('Those acquired that run on a license', MAX_RESOURCES_IN_A_RUN)
  licensed!: readonly string[];
  @Names('Those that may charge', MAX_RESOURCES_IN_A_RUN) metered!: readonly string[];
  @Money("What the whole run holds of the user's money") held!: Decimal;
  @JsonObject('The secret of each that has one', Infinity) secrets!: Record<string, string>;
}

export class RunStartReply extends AcquisitionReply {
  @Count('The length of its lease') leaseSeconds!: number;
  @Time('When it dies, unless a heartbeat comes') expiresAt!: string;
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

export class HeartbeatRequest extends FinishRequest {
  @Count('A new length for the lease', LEASE) leaseSeconds?: number;
}

export class HeartbeatReply {
  @Text('The run') id!: string;
  @Count('The length of its lease') leaseSeconds!: number;
  @Time('When it dies, unless another heartbeat comes') expiresAt!: string;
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

export class RunsQuery extends PageQuery {
  @Text("Only this account's", OPTIONAL) account?: string;
  @Choice('Only those that stand so', STATUSES, OPTIONAL) status?: string;
}
