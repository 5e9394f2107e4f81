import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { PublicUrl } from '#api/http';
import { accountStream, type Context, isProblem, Ledger, ProblemError } from '#kernel/ledger';
import { authorize } from '#payments/charges';
import { Directory, type Network } from '#payments/members';
import { LOGIN_PATH, TokenReader, withReturnUrl } from '#payments/sessions';
import {
  movedToken,
  sendPage,
  sendRedirect,
  splitQuery,
  TOKEN_PARAMETER,
  tokenInCookie,
  withParameter,
} from '#sdk/paywall';
import type { LoginQuery } from './login.shapes.js';
import { kindOfReturn } from './return-url.js';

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
    const kind =
      returnUrl === undefined ? undefined : kindOfReturn(network, this.publicUrl, returnUrl);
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
