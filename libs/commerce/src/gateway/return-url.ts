import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { PublicUrl, QueryEndpoint, Url } from '#api/http';
import { fail, problem } from '#kernel/ledger';
import { Directory, type Network } from '#payments/members';
import { LOGIN_PATH, withReturnUrl } from '#payments/sessions';

const unregistered = problem(
  'unregistered_return_url',
  422,
  "returnUrl is neither the gateway's nor on a site that a seller has registered.",
  'returnUrl',
);

/** A token is money, so it is only ever sent to a site of a seller in good standing. */
export function kindOfReturn(
  { members }: Network,
  publicUrl: PublicUrl,
  returnUrl: string,
): 'gateway' | 'seller' | undefined {
  const { origin, href } = new URL(returnUrl);
  if (href.startsWith(publicUrl.of('/c/'))) return 'gateway';
  return [...members.values()].some(({ sites, suspended }) => !suspended && sites?.includes(origin))
    ? 'seller'
    : undefined;
}

class ReturnReply {
  @Url('Where to send the user, with the token added as `token`') url!: string;
}

export class CheckReturnUrl extends Query<ReturnReply> {
  @Url("The `returnUrl` that the home's login page was given") returnUrl!: string;
}

@QueryEndpoint(CheckReturnUrl, 'GET /v1/login-return', {
  summary: 'Check that a login may send its user back to a page, and learn the way there',
  callers: ['home'],
  reply: ReturnReply,
})
export class CheckReturnUrlHandler implements IQueryHandler<CheckReturnUrl> {
  constructor(
    private readonly directory: Directory,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ returnUrl }: CheckReturnUrl): Promise<ReturnReply> {
    if (!kindOfReturn(await this.directory.current(), this.publicUrl, returnUrl))
      fail(unregistered);
    return { url: withReturnUrl(this.publicUrl.of(LOGIN_PATH), returnUrl) };
  }
}
