import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import { Ledger, type MemberContext, withVaultEntry } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { MeterUnits } from '../clearing/meter-units.js';
import { CATALOG } from './catalog.js';
import {
  defineResource,
  type Resource,
  resourceExists,
  resourceNotFound,
  resourceOf,
} from './resource.js';
import { resourceReply } from './resources.replies.js';
import {
  ResourceChange,
  resourceFrom,
  ResourceReply,
  ResourceRequest,
} from './resources.shapes.js';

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

@Controller()
export class SetResourceController extends BusController {
  @Route('POST /v1/resources', {
    summary: 'Define a resource',
    callers: ['seller'],
    reply: ResourceReply,
    creates: true,
  })
  defineResource(@Caller() context: MemberContext, @Body() request: ResourceRequest) {
    return this.commands.execute(new SetResource(context, request, 'define'));
  }

  @Route('PUT /v1/resources/:id', {
    summary: 'Define it anew, for runs that start from now on',
    callers: ['seller'],
    reply: ResourceReply,
  })
  changeResource(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() terms: ResourceChange,
  ) {
    return this.commands.execute(new SetResource(context, { ...terms, id }, 'change'));
  }
}
