import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import {
  CommandEndpoint,
  Currency,
  Flag,
  Money,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  requireOneOf,
  Text,
} from '#api/http';
import {
  type Account,
  accountStream,
  type Context,
  fail,
  Identity,
  type Instant,
  invalidField,
  isProblem,
  Ledger,
  type Problem,
  ProblemError,
  type Receipt,
  rejectionOf,
  REJECTIONS,
  systemContext,
  Transfers,
} from '#kernel/ledger';
import { type Decimal, parseDecimal } from '#kernel/money';
import { BillRequest, MAX_RIGHTS_IN_A_TRANSFER, noRight, rightTo } from '#payments/charges';
import { Directory, type Network } from '#payments/members';
import { Bills } from './bills.js';
import { type CardOrder, destinationOf, sendFromCard } from './card-transfer.js';
import { isEnrolled, terminalStream } from './terminal.js';

const MAX_SOURCES = 100;

export class DestinationRequest {
  @Text("The receiving card's live session. Give this or `registration`.", OPTIONAL)
  session?: string;
  @Text('Of ["receive", session] under its bill key. A guarded session needs it.', OPTIONAL)
  signature?: string;
  @Text('Its registration at a terminal', OPTIONAL) registration?: string;
}

export class CardTransferRequest {
  @NestedList('One from each source card', BillRequest, { min: 1, max: MAX_SOURCES })
  bills!: BillRequest[];
  @Nested('The receiving card', DestinationRequest) to!: DestinationRequest;
  @Money('From each source; its whole balance where absent', OPTIONAL) amount?: Decimal;
  @Names('The charges whose rights move; all where absent', MAX_RIGHTS_IN_A_TRANSFER, OPTIONAL)
  rights?: string[];
}

export class SourceReply {
  @Flag('False only where something else reached the source or the destination at the same moment')
  moved!: boolean;
  @Text('The transfer', OPTIONAL) id?: string;
  @Money('What it moved', OPTIONAL) amount?: Decimal;
  @Text('Why it did not move: the code of a problem', OPTIONAL) code?: string;
}

export class CardTransferReply {
  @Money("The destination's, just afterwards") balance!: Decimal;
  @Currency('Its currency') currency!: string;
  @NestedList('For each bill, in order', SourceReply) transfers!: SourceReply[];
}

export class TransferBetweenCards extends IntersectionType(
  Command<CardTransferReply>,
  CardTransferRequest,
) {
  context!: Context;
}

/**
 * Each source is a stream of its own, so several cannot move as one. The request is therefore tried
 * out on all of them first, and one that would fail anywhere moves nothing. Only a race can then
 * leave a source behind, and the reply says which.
 */
@CommandEndpoint(TransferBetweenCards, 'POST /v1/card-transfers', {
  summary: 'Move balance and rights from one or more cards to another',
  callers: ['anyone'],
  reply: CardTransferReply,
  creates: true,
})
export class TransferBetweenCardsHandler implements ICommandHandler<TransferBetweenCards> {
  constructor(
    private readonly ledger: Ledger,
    private readonly transfers: Transfers,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly bills: Bills,
  ) {}

  async execute({ context, ...request }: TransferBetweenCards): Promise<CardTransferReply> {
    const network = await this.directory.recent();
    const [first, ...others] = (await this.ordersOf(request, network, context.now)) as [
      CardOrder,
      ...CardOrder[],
    ];
    const verdict = await this.tryOut([first, ...others], request.rights, network, context.now);

    const move = async (order: CardOrder, objection?: Problem): Promise<Receipt | Problem> => {
      const { data: sent } = await this.ledger.execute({
        name: 'TransferBetweenCards',
        stream: accountStream(order.payer.account),
        context,
        request,
        decide: (stream) => objection ?? sendFromCard(stream, order, network, context.now),
      });
      return this.transfers.finish(sent, context);
    };
    // The first source records the verdict, so a repeat gets the first answer and not a new verdict.
    const outcomes = [await move(first, verdict)];
    for (const order of others) outcomes.push(await move(order).catch(finalProblem));

    const last = outcomes.findLast((outcome): outcome is Receipt => !isProblem(outcome));
    if (!last) return fail(outcomes[0] as Problem);
    const transfers = outcomes.map((outcome) =>
      isProblem(outcome)
        ? { moved: false, code: outcome.code }
        : { moved: true, id: outcome.id, amount: outcome.amount },
    );
    return { balance: last.balance, currency: last.currency, transfers };
  }

  private async ordersOf(
    request: CardTransferRequest,
    network: Network,
    now: Instant,
  ): Promise<CardOrder[]> {
    const { to, amount, rights } = request;
    requireOneOf(to, 'session', 'registration', 'to.');
    const target = to.session ?? to.registration ?? '';
    const purpose = ['transfer', target, amount ?? 'all', rights?.join(',') ?? 'all'] as const;
    const payers = request.bills.map((bill) => this.bills.read(bill, purpose));
    const account = this.identity.accountOf(target);
    if (new Set([account, ...payers.map((payer) => payer.account)]).size <= payers.length) {
      fail(invalidField('bills', 'must each be from another card, and none from the destination'));
    }

    const destination =
      account === undefined
        ? undefined
        : await this.findDestination(account, request, network, now);
    const chosen = rights && [...new Set(rights)];
    return Promise.all(
      payers.map(async (payer) => ({
        id: this.identity.mint('trf', payer.account),
        payer,
        destination,
        amount: amount === undefined ? undefined : parseDecimal(amount),
        // Each source sends those of the chosen rights that it holds.
        rights:
          chosen &&
          (await this.ledger.read(accountStream(payer.account), (stream) =>
            chosen.filter((charge) => rightTo(stream, charge)),
          )),
      })),
    );
  }

  private async findDestination(
    account: string,
    { to }: CardTransferRequest,
    network: Network,
    now: Instant,
  ): Promise<Account | undefined> {
    const { session = '', signature } = to;
    const signer =
      signature === undefined
        ? undefined
        : this.bills.signer(session, JSON.stringify(['receive', session]), signature);
    const found = await this.ledger.read(accountStream(account), (stream) =>
      destinationOf(stream, { ...to, signedUnder: signer?.keyId }, now),
    );
    if (found?.terminal === undefined) return found?.account;
    const enrolled = await this.ledger.read(terminalStream(found.terminal), (stream) =>
      isEnrolled(stream, network),
    );
    return enrolled ? found.account : undefined;
  }

  /** Why the request would fail just now, if it would. */
  private async tryOut(
    orders: readonly CardOrder[],
    chosen: readonly string[] = [],
    network: Network,
    now: Instant,
  ): Promise<Problem | undefined> {
    let total = 0n;
    for (const order of orders) {
      const decision = await this.ledger.readAt(
        accountStream(order.payer.account),
        systemContext(now),
        (stream) => sendFromCard(stream, order, network, now),
      );
      if (isProblem(decision)) return decision;
      total += parseDecimal(decision[1].data.amount);
    }
    const held = new Set(orders.flatMap(({ rights = [] }) => rights));
    if (chosen.some((charge) => !held.has(charge))) return noRight;
    const reason = rejectionOf(orders[0]?.destination as Account, total, now);
    return reason && REJECTIONS[reason];
  }
}

/** A problem that sending the request again would not change. Any other fails the whole request. */
function finalProblem(error: unknown): Problem {
  if (error instanceof ProblemError && error.problem.status < 500) return error.problem;
  throw error;
}
