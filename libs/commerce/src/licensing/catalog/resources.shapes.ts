import { Flag, Money, Name, Names, Nested, NestedList, OPTIONAL, Text } from '#api/http';
import { fail, invalidField } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { Bounds, normalRange, Range } from '../range.js';
import { GranteeField, parseGrantee } from './grantee.js';
import { MAX_RESOURCES_IN_A_RUN, type Resource } from './resource.js';

const MAX_LIST = 1000;
export const MAX_GRANTEE_CHARGES = 500;
const MAX_SECRET_LENGTH = 8192;

export class AcceptedRange extends Bounds {
  @Name('One of `uses` or `mayUse`') resource!: string;
}

export class GranteeCharge extends Range {
  @GranteeField('A resource above this one, an account or a group') grantee!: string;
}

class ResourceTerms {
  @Name('An ISO 4217 code or a meter unit, the same as that of all it uses') currency!: string;
  @Names('The resources that are acquired with it', MAX_RESOURCES_IN_A_RUN, OPTIONAL)
  uses?: readonly string[];
  @Names('Those that a run may acquire beneath it later', MAX_LIST, OPTIONAL)
  mayUse?: readonly string[];
  @NestedList('The range that it accepts from each', AcceptedRange, OPTIONAL)
  accepts?: readonly AcceptedRange[];
  @Nested('Its provisional charge. Where absent, it is not metered.', Range, OPTIONAL)
  charge?: Range;
  @NestedList('In the place of `charge`, for some', GranteeCharge, {
    max: MAX_GRANTEE_CHARGES,
    optional: true,
  })
  granteeCharges?: readonly GranteeCharge[];
  @Flag('With no charge, it needs a seat even before its first license is issued', OPTIONAL)
  licenseOnly?: boolean;
}

export class ResourceChange extends ResourceTerms {
  @Text('Shown only to a successful run. Where absent, an earlier one stays.', {
    maxLength: MAX_SECRET_LENGTH,
    optional: true,
  })
  secret?: string;
}

export class ResourceRequest extends ResourceChange {
  @Name('Unique in the whole network') id!: string;
}

export class ResourceReply extends ResourceTerms {
  @Name('The resource') id!: string;
  @Name('The member that is paid for it') owner!: string;
  @Flag('Whether it holds a secret') hasSecret!: boolean;
}

export class ResourceBalanceReply extends ResourceReply {
  @Money('What it has earned less what it has paid, since it was last cleared') balance!: Decimal;
}

/** A request as a resource, without its secret. `at` is the request's place in a larger one. */
export function resourceFrom(owner: string, request: ResourceRequest, at = ''): Resource {
  const {
    id,
    currency,
    uses = [],
    mayUse = [],
    accepts = [],
    charge,
    granteeCharges = [],
    licenseOnly = false,
  } = request;
  const refuse = (field: string, complaint: string) => fail(invalidField(at + field, complaint));
  if (parseGrantee(id).kind !== 'resource') refuse('id', 'must not be anyone, or start with acc_');
  if (licenseOnly && charge) refuse('licenseOnly', 'cannot be given together with charge');
  return {
    id,
    owner,
    currency,
    uses: [...new Set(uses)],
    mayUse: [...new Set(mayUse)],
    accepts: accepts.map((accepted, index) => {
      const [field, { resource }] = [`accepts[${index}]`, accepted];
      if (!uses.includes(resource) && !mayUse.includes(resource))
        refuse(`${field}.resource`, 'must be one of uses or mayUse');
      if (accepts.find((each) => each.resource === resource) !== accepted)
        refuse(`${field}.resource`, 'is that of an earlier item');
      return normalRange(accepted, at + field);
    }),
    charge: charge && normalRange(charge, `${at}charge`),
    granteeCharges: granteeCharges.map((special, index) => {
      const field = `granteeCharges[${index}]`;
      if (granteeCharges.find(({ grantee }) => grantee === special.grantee) !== special)
        refuse(`${field}.grantee`, 'is that of an earlier item');
      return normalRange(special, at + field);
    }),
    licenseOnly,
  };
}
