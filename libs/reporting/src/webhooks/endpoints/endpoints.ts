import { Injectable } from '@nestjs/common';
import { type Decision, fail, Ledger, type LedgerEvent, type MemberContext } from '#kernel/ledger';
import type { Endpoint } from './endpoint.js';
import { endpointsSlice, webhooksStream } from './endpoints.slice.js';
import { endpointNotFound, withEndpoint } from './management.js';

/** The caller's own endpoints. The caller names the stream, so no id can lead to another's. */
@Injectable()
export class Endpoints {
  constructor(private readonly ledger: Ledger) {}

  all({ member }: MemberContext): Promise<ReadonlyMap<string, Endpoint>> {
    return this.ledger.read(webhooksStream(member), (stream) => stream.state(endpointsSlice));
  }

  async get(context: MemberContext, id: string): Promise<Endpoint> {
    return (await this.all(context)).get(id) ?? fail(endpointNotFound);
  }

  execute<Outcome>(
    name: string,
    { context, id, request }: { context: MemberContext; id: string; request?: object },
    decide: (endpoint: Endpoint) => Decision<Outcome>,
  ): Promise<LedgerEvent<Outcome>> {
    return this.ledger.execute({
      name,
      stream: webhooksStream(context.member),
      context,
      request: { id, ...request },
      decide: (stream) => withEndpoint(stream, id, decide),
    });
  }
}
