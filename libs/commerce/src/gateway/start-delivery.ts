import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  BusController,
  Caller,
  Choice,
  Currency,
  Flag,
  IpAddress,
  JsonObject,
  MAX_URL_LENGTH,
  Money,
  Name,
  Nested,
  OPTIONAL,
  requireNotBoth,
  Route,
  Text,
  Time,
  Url,
} from '#api/http';
import {
  accountStream,
  fail,
  Identity,
  Ledger,
  type MemberContext,
  ProblemError,
} from '#kernel/ledger';
import { type Amount, type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { type Payer, requirePrice, wholesaleOf } from '#payments/charges';
import { Directory, type Network } from '#payments/members';
import { documentProblem, type DocumentTerms, Identifier, Identifiers } from '#payments/royalties';
import { invalidToken, TokenReader, Visitors } from '#payments/sessions';
import { type Consent, type Denial, type Grant, HOLD_SECONDS, withParameter } from '#sdk/paywall';
import { type Asking, startDelivery } from './admission.js';
import { CommitmentPayer, isSignedWith, parseCommitment } from './commitment.js';
import { OfferFields } from './deliveries.shapes.js';
import type { Admitted, Denied } from './delivery.js';

const noPayment = { reason: 'payment_required', detail: 'Send a session token, or pay by x402.' };

/** The same login would be denied again, so the visitor is to choose another. */
const OTHER_LOGIN_NEEDED = [
  'customer_not_admitted',
  'wrong_currency',
  'home_suspended',
  'account_closed',
];

export class ConfirmationRequest {
  @Money('The most that the customer agreed to pay') retail!: Decimal;
  @Time('When the price was shown. A purchase since then has used the agreement up.', OPTIONAL)
  at?: string;
}

export class DeliveryRequest extends OfferFields {
  @Currency('The currency of the price') currency!: string;
  @Text('What is delivered. What follows a `#` tells variants of one thing apart.', {
    maxLength: MAX_URL_LENGTH,
  })
  resource!: string;
  @Identifier() identifier?: string;
  @Url('The address that the visitor asked for') url!: string;
  @Text('The session token, if the visitor has one', OPTIONAL) token?: string;
  @Text('Or the x402 `PAYMENT-SIGNATURE` header', { maxLength: 16_384, optional: true })
  payment?: string;
  @IpAddress("The visitor's address", OPTIONAL) address?: string;
  @Choice(
    'Whether the request may pay unasked: always, for a first purchase only, or never',
    ['any', 'first', 'none'],
    OPTIONAL,
  )
  consent?: Consent;
  @Nested('The customer has agreed to a price', ConfirmationRequest, OPTIONAL)
  confirmed?: ConfirmationRequest;
  @Flag('Only check the customer, and hold nothing', OPTIONAL) free?: boolean;
}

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

export class CustomerReply {
  @Text('A pseudonym, the same as a validation gives') user!: string;
  @Name('Its home') home!: string;
  @Name('Its service class') serviceClass!: string;
  @JsonObject('What it agreed to share', Infinity) preferences!: object;
}

export class DeliveryReply {
  @Flag('Whether to serve the content') granted!: boolean;
  @Text('The delivery. It is a hold, which lasts two minutes unless it is extended.', OPTIONAL)
  id?: string;
  @Nested('Where it is granted', CustomerReply, OPTIONAL) customer?: CustomerReply;
  @Text('Why it is not: the code of a problem', OPTIONAL) reason?: string;
  @Text('The same for people', OPTIONAL) detail?: string;
  @Url('Where the visitor can log in or add funds', OPTIONAL) loginUrl?: string;
  @Url('Where to send the visitor, if the document has expired', OPTIONAL) redirectUrl?: string;
  @Text('This installation, as an x402 network') network!: string;
  @Name('The member who is paid') payTo!: string;
  @Currency('The currency') currency!: string;
  @Money('The wholesale price') wholesale!: Decimal;
  @Money('What it costs this customer', OPTIONAL) retail?: Decimal;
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

@Controller()
export class StartDeliveryController extends BusController {
  @Route('POST /v1/deliveries', {
    summary:
      'For a seller that serves content itself: admit a visitor, and hold the price unless it is free again',
    callers: ['seller'],
    reply: DeliveryReply,
  })
  startDelivery(@Caller() context: MemberContext, @Body() request: DeliveryRequest) {
    return this.commands.execute(new StartDelivery(context, request));
  }
}
