import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { isCreditCard } from 'class-validator';
import { checks, CommandEndpoint, Field, Flag, MAX_TEXT_LENGTH, OPTIONAL } from '#api/http';
import {
  accountStream,
  Identity,
  Ledger,
  type MemberContext,
  paymentReference,
} from '#kernel/ledger';
import { customerSlice } from '../customers/customer.js';
import { buyTokens } from './purchase.js';
import { Tokens } from './tokens.js';
import {
  purchaseReply,
  requireTokensOrPacks,
  TokenPurchaseReply,
  TokenQuoteRequest,
} from './tokens.shapes.js';

/** Only the common brands' own forms, since one in ten numbers of any kind has a right check digit. */
const CARD_NUMBER = /^((4\d|5[1-5]|6[05])\d{14}|3[47]\d{13})$/;

const noCardNumber: checks.Check = (value) => {
  const digits = String(value).replace(/[ -]/g, '');
  const isCard = typeof value === 'string' && CARD_NUMBER.test(digits) && isCreditCard(digits);
  return isCard
    ? { complaint: 'looks like a card number, which must never be sent here' }
    : checks.text(MAX_TEXT_LENGTH)(value);
};

export class BuyTokens extends IntersectionType(Command<TokenPurchaseReply>, TokenQuoteRequest) {
  context!: MemberContext;
  @Field('Names the payment. It credits this account once.', noCardNumber, { type: 'string' })
  reference!: string;
  @Flag('The payment has yet to clear, as a check or a purchase order has', OPTIONAL)
  pending?: boolean;
}

@CommandEndpoint(BuyTokens, 'POST /v1/token-purchases', {
  summary: 'Record a purchase of tokens, paid or pending',
  callers: ['seller'],
  reply: TokenPurchaseReply,
  creates: true,
})
export class BuyTokensHandler implements ICommandHandler<BuyTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, ...request }: BuyTokens): Promise<TokenPurchaseReply> {
    requireTokensOrPacks(request);
    const buyer = await this.tokens.ofAccount(context.member, request.account);
    const id = this.identity.mint('tkp', request.account, request.reference);
    const { data } = await this.ledger.execute({
      name: 'BuyTokens',
      stream: accountStream(request.account),
      context,
      request,
      decide: (stream) =>
        buyTokens(
          stream,
          { ...buyer, preferred: stream.state(customerSlice).preferred },
          { ...request, id, reference: paymentReference(request.reference, this.identity) },
          context.now,
        ),
    });
    return purchaseReply(data);
  }
}
