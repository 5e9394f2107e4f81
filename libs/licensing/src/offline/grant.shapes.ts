import type { KeyObject } from 'node:crypto';
import {
  type checks,
  Count,
  Name,
  Nested,
  NestedList,
  OPTIONAL,
  PositiveMoney,
  requireShape,
  shapeFault,
  Text,
  Time,
} from '#http';
import { ProblemError } from '#ledger';
import type { Decimal } from '#money';
import { GranteeField } from '../catalog/grantee.js';
import { resourceFrom } from '../catalog/resources.commands.js';
import { ResourceRequest } from '../catalog/resources.shapes.js';
import { termOf } from '../licenses/licenses.commands.js';
import { MAX_DAYS, MAX_SEATS } from '../licenses/licenses.shapes.js';
import { normalRange, Range } from '../range.js';
import { type GrantRequest, sealFor, sign } from './papers.js';

const UP_TO_100 = { max: 100, optional: true };
const MAX_GRANT_BYTES = 128 * 1024;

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

/** All that a vendor can know to be wrong, before the grant has travelled to the site. */
export const grantFault: checks.Check = (value) => {
  const fault = shapeFault(GrantTerms, value);
  if (fault) return fault;
  const { resources = [], charges = [], licenses = [], refills = [] } = value as GrantTerms;
  if (resources.length + charges.length + licenses.length + refills.length === 0) {
    return { complaint: 'must have resources, charges, licenses or refills' };
  }
  if (Buffer.byteLength(JSON.stringify(value)) > MAX_GRANT_BYTES)
    return { complaint: `must be at most ${MAX_GRANT_BYTES} bytes of JSON` };
  try {
    resources.forEach((resource, index) => resourceFrom('', resource, `resources.${index}.`));
    charges.forEach((charge, index) => normalRange(charge, `charges.${index}`));
    licenses.forEach((license, index) => termOf(license, `licenses.${index}.`));
    return undefined;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const { field = '', detail } = error.problem;
    return { path: field.match(/\w+/g) ?? [], complaint: detail.slice(field.length + 1) };
  }
};

/** The vendor's end. It needs no ledger. */
export async function makeGrant(
  terms: GrantTerms,
  request: GrantRequest,
  vendorKey: KeyObject,
): Promise<string> {
  return sealFor(
    request.site,
    await sign('grant', requireShape(Grant, { ...request, terms }), vendorKey),
  );
}
