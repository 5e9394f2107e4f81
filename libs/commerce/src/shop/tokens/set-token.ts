import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, requireUniqueIds, Route } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal, parseDecimal } from '#kernel/money';
import { NETWORK } from '#payments/members';
import { defineToken, type Token, TokenDefined, tokenNotFound, tokenOf } from './token.js';
import { TokenBody, TokenTermsRequest } from './tokens.shapes.js';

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

@Controller()
export class SetTokenController extends BusController {
  @Route('POST /v1/currencies', {
    summary: "Define a token of the vendor's own",
    callers: ['seller'],
    reply: TokenBody,
    creates: true,
  })
  defineToken(@Caller() context: MemberContext, @Body() request: TokenBody) {
    return this.commands.execute(new SetToken(context, request, 'define'));
  }

  @Route('PUT /v1/currencies/:code', {
    summary: "Replace a token's terms, for purchases, accounts and auctions to come",
    callers: ['seller'],
    reply: TokenBody,
  })
  changeToken(
    @Caller() context: MemberContext,
    @Param('code') code: string,
    @Body() terms: TokenTermsRequest,
  ) {
    return this.commands.execute(new SetToken(context, { ...terms, code }, 'change'));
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
