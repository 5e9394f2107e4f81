import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireOneOf } from '#api/http';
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
import { parseDecimal } from '#kernel/money';
import { noRight, rightTo } from '#payments/charges';
import { Directory, type Network } from '#payments/members';
import { Bills } from './bills.js';
import { type CardOrder, destinationOf, sendFromCard } from './card-transfer.js';
import type { CardTransferReply, CardTransferRequest } from './holders.shapes.js';
import { isEnrolled, terminalStream } from './terminal.js';

export class TransferBetweenCards extends Command<CardTransferReply> {
  constructor(
    readonly context: Context,
    readonly request: CardTransferRequest,
  ) {
    super();
  }
}

/**
 * Each source is a stream of its own, so several cannot move as one. The request is therefore tried
 * out on all of them first, and one that would fail anywhere moves nothing. Only a race can then
 * leave a source behind, and the reply says which.
 */
@CommandHandler(TransferBetweenCards)
export class TransferBetweenCardsHandler implements ICommandHandler<TransferBetweenCards> {
  constructor(
    private readonly ledger: Ledger,
    private readonly transfers: Transfers,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly bills: Bills,
  ) {}

  async execute({ context, request }: TransferBetweenCards): Promise<CardTransferReply> {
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
