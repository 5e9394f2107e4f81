import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { PageQuery, requireShape, Text } from '#api/http';
import {
  fail,
  type Instant,
  invalidField,
  memberContext,
  type MemberContext,
  problem,
} from '#kernel/ledger';
import {
  ChargeCustomer,
  ChargeFinder,
  ChargeRequest,
  GetCharge,
  ListRights,
  Redeliver,
  RedeliveryRequest,
  type RelayedCall,
  RightsRequest,
} from '#payments/charges';
import { RefundCharge, RefundRequest } from '#payments/refunds';
import { TokenReader, ValidateToken, ValidationRequest } from '#payments/sessions';
import type { House } from '../directory/directory.shapes.js';
import { Houses, isCounterparty } from '../directory/houses.js';
import { AnyObject } from '../wire.shapes.js';
import { PeerEntries } from './entries.js';
import { type Recorded, recordedIn } from './entries.projection.js';
import type { Entry, RelayAnswer, RelayRequest } from './trade.shapes.js';

export const notListed = problem(
  'member_not_listed',
  403,
  "The directory does not list the seller as its clearing house's own, or the peer has its id too.",
);
const peerBarred = problem(
  'peer_suspended',
  403,
  "The seller, its clearing house or the customer's is suspended or removed.",
);

class ChargeId {
  @Text('The charge') charge!: string;
}

class RelayedRefund extends RefundRequest {
  @Text('The charge') charge!: string;
}

class RelayedRights extends RightsRequest {
  @AnyObject('Its query') paging!: object;
}

/** A card's bill names no issuer, and a document's owner may be at any house. Neither crosses. */
export function requireRelayable(request: object): void {
  const field = ['bill', 'identifier'].find((name) => name in request);
  if (field) fail(invalidField(field, "cannot be used with another clearing house's token"));
}

/**
 * Answers a peer's seller with the very commands that answer this house's own. The seller's id is
 * unique across all houses, so its idempotency keys, pseudonyms and rights need nothing further.
 */
@Injectable()
export class RelayedRequests {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly houses: Houses,
    private readonly entries: PeerEntries,
    private readonly charges: ChargeFinder,
    private readonly tokens: TokenReader,
  ) {}

  async answer(house: House, relayed: RelayRequest, now: Instant): Promise<RelayAnswer> {
    const { call, seller, request, idempotencyKey, correlationId } = relayed;
    const index = await this.houses.listing(seller);
    const network = await this.houses.openBooksFor([house]);
    // A member here with the same id would share the seller's charges.
    if (
      index?.holderOf(seller)?.id !== house.id ||
      network.members.has(seller) ||
      !isCounterparty(network, house.id)
    )
      fail(notListed);
    requireRelayable(request);

    const stopped =
      relayed.barred ||
      house.removed ||
      index.own?.removed ||
      network.members.get(house.id)?.suspended;
    if (stopped && call === 'listRights') fail(peerBarred);
    const context = {
      ...memberContext(seller, now, correlationId),
      idempotencyKey,
      barred: stopped ? peerBarred : undefined,
    };
    const {
      reply,
      entries = [],
      by,
    } = await this.calls[call](context, { ...relayed, house: house.id });
    return { reply: { ...reply }, entries, by };
  }

  private readonly calls: Record<
    RelayedCall,
    (
      context: MemberContext,
      relayed: RelayRequest & { house: string },
    ) => Promise<{ reply: object } & Partial<Omit<RelayAnswer, 'reply'>>>
  > = {
    validate: async (context, relayed) => ({
      reply: await this.commands.execute(
        new ValidateToken(context, requireShape(ValidationRequest, relayed.request), relayed),
      ),
    }),

    charge: async (context, relayed) => {
      const reply = await this.commands.execute(
        new ChargeCustomer(context, requireShape(ChargeRequest, relayed.request), relayed),
      );
      return { reply, entries: [await this.entryFor(reply.id)] };
    },

    refund: async (context, { request }) => {
      const reply = await this.commands.execute(
        new RefundCharge(context, requireShape(RelayedRefund, request)),
      );
      const { id, time, charge, home, seller, resource, currency, wholesale } = reply;
      return {
        reply,
        entries: [
          { kind: 'refund', id, time, charge, home, seller, resource, currency, wholesale },
        ],
      };
    },

    redeliver: async (context, { request }) => {
      const wanted = requireShape(RedeliveryRequest, request);
      const reply = await this.commands.execute(new Redeliver(context, wanted));
      const { account, session } = await this.tokens.read(wanted.token ?? '', undefined);
      const entry = await this.entryFor(reply.charge);
      const by = await this.entries.visitOf(
        { account, session, serviceClass: entry.by?.serviceClass },
        context.member,
      );
      // The reply to the charge may have been lost, and the seller's house not have fetched it yet.
      return { reply, entries: [entry], by };
    },

    listRights: async (context, { request }) => {
      const { paging, ...wanted } = requireShape(RelayedRights, request);
      return {
        reply: await this.queries.execute(
          new ListRights(context, wanted, requireShape(PageQuery, paging)),
        ),
      };
    },

    getCharge: async (context, { request }) => ({
      reply: await this.queries.execute(
        new GetCharge(context, requireShape(ChargeId, request).charge),
      ),
    }),
  };

  private async entryFor(charge: string): Promise<Entry> {
    return this.entries.entryOf(recordedIn(await this.charges.find(charge)) as Recorded);
  }
}
