import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireUniqueIds } from '#api/http';
import {
  accountStream,
  fail,
  Identity,
  Ledger,
  type MemberContext,
  paymentReference,
} from '#kernel/ledger';
import { normalizeDecimal, parseDecimal } from '#kernel/money';
import { NETWORK } from '#payments/members';
import { customerSlice } from '../customers/customer.js';
import {
  buyTokens,
  decidePurchase,
  purchaseIn,
  purchaseKey,
  purchaseNotFound,
} from './purchase.js';
import { defineToken, type Token, TokenDefined, tokenNotFound, tokenOf } from './token.js';
import { Tokens } from './tokens.js';
import {
  purchaseReply,
  type PurchaseRequest,
  requireTokensOrPacks,
  type TokenBody,
  type TokenPurchaseReply,
} from './tokens.shapes.js';

export class SetToken extends Command<TokenBody> {
  constructor(
    readonly context: MemberContext,
    readonly request: TokenBody,
    readonly mode: 'define' | 'change',
  ) {
    super();
  }
}

@CommandHandler(SetToken)
export class SetTokenHandler implements ICommandHandler<SetToken> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request, mode }: SetToken): Promise<TokenBody> {
    const token = tokenFrom(context.member, request);
    const { data } = await this.ledger.execute({
      name: 'SetToken',
      stream: NETWORK,
      context,
      request,
      decide(stream) {
        if (mode === 'define') return defineToken(stream, token);
        return tokenOf(stream, token.vendor, token.code) ? TokenDefined(token) : tokenNotFound;
      },
    });
    return data;
  }
}

function tokenFrom(vendor: string, request: TokenBody): Token {
  const {
    code,
    price,
    minimumPurchase,
    signUpGrant,
    packs = [],
    volumeDiscounts = [],
    preferredDiscount = '0',
    auctionCommission = '0',
  } = request;
  requireUniqueIds('packs', packs);
  return {
    code,
    vendor,
    price: { amount: normalizeDecimal(price.amount), currency: price.currency },
    minimumPurchase: minimumPurchase && normalizeDecimal(minimumPurchase),
    signUpGrant: signUpGrant && normalizeDecimal(signUpGrant),
    packs: packs.map((pack) => ({
      id: pack.id,
      tokens: normalizeDecimal(pack.tokens),
      price: normalizeDecimal(pack.price),
    })),
    volumeDiscounts: volumeDiscounts
      .map(({ from, discount }) => ({
        from: normalizeDecimal(from),
        discount: normalizeDecimal(discount),
      }))
      .sort((a, b) => Number(parseDecimal(a.from) - parseDecimal(b.from))),
    preferredDiscount: normalizeDecimal(preferredDiscount),
    auctionCommission: normalizeDecimal(auctionCommission),
  };
}

export class BuyTokens extends Command<TokenPurchaseReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: PurchaseRequest,
  ) {
    super();
  }
}

@CommandHandler(BuyTokens)
export class BuyTokensHandler implements ICommandHandler<BuyTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request }: BuyTokens): Promise<TokenPurchaseReply> {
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

export class DecidePurchase extends Command<TokenPurchaseReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; status: 'confirmed' | 'rejected' },
  ) {
    super();
  }
}

@CommandHandler(DecidePurchase)
export class DecidePurchaseHandler implements ICommandHandler<DecidePurchase> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: DecidePurchase): Promise<TokenPurchaseReply> {
    const { data } = await this.ledger.execute({
      name: 'DecidePurchase',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(purchaseNotFound)),
      context,
      request,
      decide(stream) {
        const purchase = purchaseIn(stream.recall(purchaseKey(request.id)));
        return purchase?.vendor === context.member
          ? decidePurchase(stream, purchase, request.status, context.now)
          : purchaseNotFound;
      },
    });
    return purchaseReply(data);
  }
}
