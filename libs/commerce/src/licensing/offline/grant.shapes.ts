import { Count, Name, Nested, NestedList, OPTIONAL, PositiveMoney, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { GranteeField } from '../catalog/grantee.js';
import { ResourceRequest } from '../catalog/resources.shapes.js';
import { MAX_DAYS, MAX_SEATS } from '../licenses/licenses.shapes.js';
import { Range } from '../range.js';

const UP_TO_100 = { max: 100, optional: true };

class GrantedCharge extends Range {
  @Name("One of the vendor's resources at the site") resource!: string;
  @GranteeField('Where absent, it is the charge for all others', OPTIONAL) grantee?: string;
}

class GrantedLicense {
  @Name("One of the vendor's resources at the site") grantor!: string;
  @GranteeField('A resource, an account or a group at the site, or anyone') grantee!: string;
  @Count('Where absent, any number', { min: 1, max: MAX_SEATS, optional: true }) seats?: number;
  @Count('From its installation', { min: 1, max: MAX_DAYS, optional: true }) days?: number;
  @Time('Its end', OPTIONAL) endsAt?: string;
  @PositiveMoney('Recorded as paid outside', OPTIONAL) fee?: Decimal;
}

export class Refill {
  @Text('An account at the site') account!: string;
  @PositiveMoney("In the account's currency") amount!: Decimal;
}

/** A grant is installed in this order, whole or not at all. */
export class GrantTerms {
  @NestedList('To define, each after those that it uses', ResourceRequest, UP_TO_100)
  resources?: ResourceRequest[];
  @NestedList('To set', GrantedCharge, UP_TO_100) charges?: GrantedCharge[];
  @NestedList('To install', GrantedLicense, UP_TO_100) licenses?: GrantedLicense[];
  @NestedList('Meters to refill', Refill, UP_TO_100) refills?: Refill[];
}

export class Grant {
  @Text("The key in the site's request") site!: string;
  @Text('The nonce in that request', { maxLength: 16 }) nonce!: string;
  @Nested('What is granted', GrantTerms) terms!: GrantTerms;
}
