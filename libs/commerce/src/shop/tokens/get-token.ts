import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, type MemberContext } from '#kernel/ledger';
import { tokenNotFound } from './token.js';
import { Tokens } from './tokens.js';
import { TokenBody } from './tokens.shapes.js';

export class GetToken extends ItemQuery<TokenBody> {
  context!: MemberContext;
  code!: string;
}

@QueryEndpoint(GetToken, 'GET /v1/currencies/:code', {
  summary: 'Get a token',
  callers: ['seller'],
  reply: TokenBody,
})
export class GetTokenHandler implements IQueryHandler<GetToken> {
  constructor(private readonly tokens: Tokens) {}

  async execute({ context, code }: GetToken): Promise<TokenBody> {
    return (await this.tokens.find(context.member, code)) ?? fail(tokenNotFound);
  }
}
