import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { authorize } from '#charges';
import { PublicUrl } from '#http';
import {
  accountStream,
  type Context,
  fail,
  isProblem,
  Ledger,
  problem,
  ProblemError,
} from '#ledger';
import { Directory, type Network } from '#members';
import {
  movedToken,
  sendPage,
  sendRedirect,
  splitQuery,
  TOKEN_PARAMETER,
  tokenInCookie,
  withParameter,
} from '#paywall';
import { LOGIN_PATH, TokenReader, withReturnUrl } from '#sessions';
import type { LoginQuery, ReturnReply } from './login.shapes.js';

const unregistered = problem(
  'unregistered_return_url',
  422,
  "returnUrl is neither the gateway's nor on a site that a seller has registered.",
  'returnUrl',
);

/**
 * The operator's login page. It keeps the token in a cookie, and so can send a visitor on to every
 * later seller without another visit to the home.
 */
@Injectable()
export class Login {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly reader: TokenReader,
    private readonly publicUrl: PublicUrl,
  ) {}

  /** A token is money, so it is only ever sent to a site of a seller in good standing. */
  kindOf({ members }: Network, returnUrl: string): 'gateway' | 'seller' | undefined {
    const { origin, href } = new URL(returnUrl);
    if (href.startsWith(this.publicUrl.of('/c/'))) return 'gateway';
    return [...members.values()].some(
      ({ sites, suspended }) => !suspended && sites?.includes(origin),
    )
      ? 'seller'
      : undefined;
  }

  async serve(
    context: Context,
    request: IncomingMessage,
    response: ServerResponse,
    address: string,
    { returnUrl, choose }: LoginQuery,
  ): Promise<void> {
    const query = /\?(.*)/s.exec(request.url ?? '')?.[1] ?? '';
    if (movedToken(response, { address: this.publicUrl.of(LOGIN_PATH), query })) return;

    const network = await this.directory.current();
    const token = tokenInCookie(request.headers);
    const kind = returnUrl === undefined ? undefined : this.kindOf(network, returnUrl);
    if (
      returnUrl &&
      kind &&
      token &&
      !choose &&
      (await this.isUsable(token, address, network, context))
    ) {
      const back = new URL(returnUrl);
      back.search = splitQuery(back.search.slice(1)).rest;
      sendRedirect(
        response,
        kind === 'gateway' ? back.href : withParameter(back.href, TOKEN_PARAMETER, token),
      );
      return;
    }
    const links = [...network.members.values()]
      .sort((a, b) => a.name.localeCompare(b.name, 'en'))
      .flatMap(({ name, loginUrl, suspended }) =>
        loginUrl === undefined || suspended
          ? []
          : [{ label: name, href: withReturnUrl(loginUrl, returnUrl) }],
      );
    const text =
      links.length > 0
        ? 'Choose where you have your account.'
        : 'No provider offers a login here yet.';
    sendPage(response, 200, { title: 'Log in', text, links });
  }

  private async isUsable(
    token: string,
    address: string,
    network: Network,
    { now }: Context,
  ): Promise<boolean> {
    try {
      const payer = await this.reader.read(token, address);
      return await this.ledger.read(
        accountStream(payer.account),
        (stream) => !isProblem(authorize(stream, payer, network, now)),
      );
    } catch (error) {
      if (error instanceof ProblemError && error.problem.status === 403) return false;
      throw error;
    }
  }
}

export class CheckReturnUrl extends Query<ReturnReply> {
  constructor(readonly returnUrl: string) {
    super();
  }
}

@QueryHandler(CheckReturnUrl)
export class CheckReturnUrlHandler implements IQueryHandler<CheckReturnUrl> {
  constructor(
    private readonly directory: Directory,
    private readonly login: Login,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ returnUrl }: CheckReturnUrl): Promise<ReturnReply> {
    if (!this.login.kindOf(await this.directory.current(), returnUrl)) fail(unregistered);
    return { url: withReturnUrl(this.publicUrl.of(LOGIN_PATH), returnUrl) };
  }
}
