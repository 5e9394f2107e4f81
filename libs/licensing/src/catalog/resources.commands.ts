import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { fail, invalidField, Ledger, type MemberContext, withVaultEntry } from '#ledger';
import { Vault } from '#vault';
import { MeterUnits } from '../clearing/units.js';
import { normalRange } from '../range.js';
import { CATALOG } from './catalog.js';
import { parseGrantee } from './grantee.js';
import {
  defineResource,
  type Resource,
  resourceExists,
  resourceNotFound,
  resourceOf,
} from './resource.js';
import { resourceReply } from './resources.queries.js';
import type { ResourceReply, ResourceRequest } from './resources.shapes.js';

export class SetResource extends Command<ResourceReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ResourceRequest,
    readonly mode: 'define' | 'change',
  ) {
    super();
  }
}

@CommandHandler(SetResource)
export class SetResourceHandler implements ICommandHandler<SetResource> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly units: MeterUnits,
  ) {}

  async execute({ context, request, mode }: SetResource): Promise<ResourceReply> {
    const resource = resourceFrom(context.member, request);
    await this.units.require(resource.currency, 'currency');
    const { data } = await withVaultEntry<Resource>(
      this.vault,
      'resource',
      request.secret === undefined ? undefined : { secret: request.secret },
      (secret) =>
        this.ledger.execute({
          name: 'SetResource',
          stream: CATALOG,
          context,
          request,
          decide(catalog) {
            const owner = resourceOf(catalog, resource.id)?.owner;
            if (mode === 'define' && owner !== undefined) return resourceExists;
            if (mode === 'change' && owner !== resource.owner) return resourceNotFound;
            return defineResource(catalog, { ...resource, secret });
          },
        }),
      ({ secret }) => secret,
    );
    return resourceReply(data);
  }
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
