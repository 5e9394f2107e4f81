import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireNotBoth } from '#api/http';
import {
  accountStream,
  fail,
  holdNotFound,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  ProblemError,
} from '#kernel/ledger';
import { type Amount, formatDecimal, parseDecimal } from '#kernel/money';
import {
  documentProblem,
  type DocumentTerms,
  Identifiers,
  type Payer,
  requirePrice,
  wholesaleOf,
} from '#payments/charges';
import { Directory, type Network } from '#payments/members';
import { invalidToken, TokenReader, Visitors } from '#payments/sessions';
import { type Denial, type Grant, HOLD_SECONDS, type Outcome, withParameter } from '#sdk/paywall';
import { type Asking, startDelivery } from './admission.js';
import { CommitmentPayer, isSignedWith, parseCommitment } from './commitment.js';
import type { DeliveryRequest, OutcomeReply, OutcomeRequest } from './deliveries.shapes.js';
import type { Admitted, Denied } from './delivery.js';
import { finishDelivery } from './outcome.js';

const noPayment = { reason: 'payment_required', detail: 'Send a session token, or pay by x402.' };
/** The same login would be denied again, so the visitor is to choose another. */
const OTHER_LOGIN_NEEDED = [
  'customer_not_admitted',
  'wrong_currency',
  'home_suspended',
  'account_closed',
];

export class StartDelivery extends Command<Grant | Denial> {
  constructor(
    readonly context: MemberContext,
    readonly request: DeliveryRequest,
    /** Where the gateway delivers. */
    readonly registered: { content?: string; payee?: string } = {},
  ) {
    super();
  }
}

@CommandHandler(StartDelivery)
export class StartDeliveryHandler implements ICommandHandler<StartDelivery> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly reader: TokenReader,
    private readonly visitors: Visitors,
    private readonly identifiers: Identifiers,
  ) {}

  execute(command: StartDelivery): Promise<Grant | Denial> {
    requirePrice(command.request);
    requireNotBoth(command.request, 'token', 'payment');
    return this.directory.using((network) => this.start(command, network));
  }

  private async start(command: StartDelivery, network: Network): Promise<Grant | Denial> {
    const { context, request, registered } = command;
    const { url } = request;
    const terms = this.identifiers.termsIn(request);
    const { currency } = terms ?? request;
    const price = wholesaleOf(network, currency, { ...request, terms });
    const wholesale = typeof price === 'bigint' ? price : fail(price);
    const payTo = registered.payee ?? context.member;
    const listing = {
      network: `farthing:${this.identity.installation}`,
      payTo,
      currency,
      wholesale: formatDecimal(wholesale),
    };

    const unsold = documentProblem(terms, network, context.now);
    if (unsold) {
      const { code: reason, detail, redirectUrl } = unsold;
      const loginUrl = this.visitors.loginUrl(undefined, url);
      return { granted: false, ...listing, reason, detail, redirectUrl, loginUrl };
    }

    const verdict = await this.judge(command, network, { payTo, currency, wholesale, terms }).catch(
      (error: unknown) => {
        if (!(error instanceof ProblemError) || error.problem !== invalidToken) throw error;
        return { reason: invalidToken.code, detail: invalidToken.detail };
      },
    );
    if (!('reason' in verdict)) {
      const { hold: id, home, serviceClass, retail } = verdict;
      const customer = {
        ...(await this.visitors.describe({ ...verdict, seller: context.member })),
        home,
        serviceClass,
      };
      return { granted: true, ...listing, id, wholesale: verdict.wholesale, retail, customer };
    }
    const { reason, detail, retail, home = '' } = verdict as Partial<Denied> & typeof noPayment;
    const loginUrl = OTHER_LOGIN_NEEDED.includes(reason)
      ? withParameter(this.visitors.loginUrl(undefined, url), 'choose', 'true')
      : this.visitors.loginUrl(network.members.get(home), url);
    return { granted: false, ...listing, reason, detail, retail, loginUrl };
  }

  private async judge(
    { context, request, registered }: StartDelivery,
    network: Network,
    {
      terms,
      ...listing
    }: { payTo: string; currency: string; wholesale: Amount; terms?: DocumentTerms },
  ): Promise<Admitted | Denied | typeof noPayment> {
    const { token, payment, address, url, resource, confirmed } = request;
    let payer: Payer & { session: string };
    let limit: Asking['confirmed'];
    if (payment !== undefined) {
      const signed = parseCommitment(payment) ?? fail(invalidToken);
      const holder = await this.reader.readProof(signed.session, address, (candidate) =>
        isSignedWith(signed, candidate),
      );
      payer = new CommitmentPayer(holder, signed, { ...listing, url });
      limit = { retail: BigInt(signed.maxRetail) };
    } else if (token !== undefined) {
      payer = await this.reader.read(token, address);
      limit = confirmed && {
        retail: parseDecimal(confirmed.retail),
        at: confirmed.at === undefined ? undefined : Date.parse(confirmed.at),
      };
    } else {
      return noPayment;
    }

    const asking: Asking = {
      id: this.identity.mint('hld', payer.account),
      owner: context.member,
      seller: listing.payTo,
      resource,
      content: registered.content,
      offer: { ...request, currency: listing.currency },
      terms,
      consent: request.consent ?? 'any',
      confirmed: limit,
      free: request.free,
      until: context.now + HOLD_SECONDS * 1000,
    };
    const { data } = await this.ledger.execute({
      name: 'StartDelivery',
      stream: accountStream(payer.account),
      context,
      request,
      decide: (stream) => startDelivery(stream, payer, network, asking, context.now),
    });
    return data;
  }
}

export class FinishDelivery extends Command<OutcomeReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly outcome: OutcomeRequest,
  ) {
    super();
  }
}

@CommandHandler(FinishDelivery)
export class FinishDeliveryHandler implements ICommandHandler<FinishDelivery> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id, outcome }: FinishDelivery): Promise<OutcomeReply> {
    if (outcome.result === 'abandoned' && outcome.sentBytes === undefined) {
      fail(invalidField('sentBytes', 'is required where the delivery was abandoned'));
    }
    const account = this.identity.accountOf(id) ?? fail(holdNotFound);
    const names = { id, owner: context.member, charge: this.identity.mint('chg', account) };
    const { data } = await this.ledger.execute({
      name: 'FinishDelivery',
      stream: accountStream(account),
      context,
      request: { id, outcome },
      decide: (stream) => finishDelivery(stream, names, outcome as Outcome, context.now),
    });
    return { status: data.status, charge: data.charge };
  }
}
