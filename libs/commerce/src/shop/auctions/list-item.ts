import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import {
  Identity,
  inactiveProblem,
  invalidField,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Tokens } from '../tokens/tokens.js';
import { AuctionListed, auctionStream } from './auction.js';
import { AuctionReply, auctionReply, ListingRequest } from './auctions.shapes.js';

const MAX_AUCTION_MS = 366 * 24 * 60 * 60 * 1000;

export class ListItem extends IntersectionType(Command<AuctionReply>, ListingRequest) {
  context!: MemberContext;
}

@CommandEndpoint(ListItem, 'POST /v1/auctions', {
  summary: "List a customer's item",
  callers: ['seller'],
  reply: AuctionReply,
  creates: true,
  operationId: 'openAuction',
})
export class ListItemHandler implements ICommandHandler<ListItem> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, ...request }: ListItem): Promise<AuctionReply> {
    const { account, token } = await this.tokens.ofAccount(context.member, request.account);
    const closesAt = Date.parse(request.closesAt);
    const timely = closesAt > context.now && closesAt <= context.now + MAX_AUCTION_MS;
    const listing = {
      ...request,
      id: this.identity.deriveNew('auc', context),
      vendor: token.vendor,
      currency: token.code,
      reserve: normalizeDecimal(request.reserve),
      closesAt: timeOf(closesAt),
      commission: token.auctionCommission,
    };
    const { data } = await this.ledger.execute({
      name: 'ListItem',
      stream: auctionStream(listing.id),
      context,
      request,
      decide: () =>
        timely
          ? (inactiveProblem(account) ?? AuctionListed(listing))
          : invalidField('closesAt', 'must be in the future, and within a year'),
    });
    return auctionReply({ ...data, status: 'open' });
  }
}
