import { randomUUID } from 'node:crypto';
import { billText, type CardInSlot, CardSession, sign } from './card.js';
import type { FarthingClient } from './client.js';
import { FarthingError } from './transport.js';
import type { CardOrder, CardTransfer, Destination, Enrolment, Portion } from './types.js';

/** A terminal with one card slot. Use it one step at a time, as a person would. */
export class Terminal {
  #slot: CardSession | undefined;
  /** Sessions that are still open, of cards that have left the slot. */
  readonly #kept = new Set<CardSession>();
  readonly #unanswered = new Map<string, { request: CardOrder; idempotencyKey: string }>();
  readonly #enrolment: Enrolment | undefined;

  /** Only `register` needs the enrolment, which a home gets from `enrolTerminal`. */
  constructor(
    private readonly client: FarthingClient,
    enrolment?: Enrolment,
  ) {
    this.#enrolment = enrolment;
  }

  /** Authenticates a card. */
  async insert(card: CardInSlot): Promise<CardSession> {
    if (this.#slot) throw new Error('The slot holds a card: pull it first');
    const { challenge } = await this.client.challengeCard(card.id);
    const response = await card.respond(challenge);
    this.#slot = new CardSession(
      await this.client.startCardSession({ card: card.id, challenge, response, guarded: true }),
    );
    return this.#slot;
  }

  /** Frees the slot and ends the card's session. If Farthing cannot be told, `finish` tries again. */
  async pull(): Promise<void> {
    await this.#end([this.pullKeepingSession()]);
  }

  /** Frees the slot and keeps the session open, for a transfer. */
  pullKeepingSession(): CardSession {
    const session = this.#inserted();
    this.#kept.add(session);
    this.#slot = undefined;
    return session;
  }

  /** Moves value and rights from the card in the slot, to a kept session or to a registration. */
  transferTo(
    destination: CardSession | { registration: string },
    portion: Portion = {},
  ): Promise<CardTransfer> {
    const to =
      destination instanceof CardSession
        ? destination.asDestination()
        : { registration: destination.registration };
    return this.#transfer([this.#inserted()], to, portion);
  }

  /**
   * Moves value and rights from these kept sessions to the card in the slot, and then ends them. After
   * a refusal they stay open, so that the person can try another destination or cancel.
   */
  async collect(sources: readonly CardSession[], portion: Portion = {}): Promise<CardTransfer> {
    const result = await this.#transfer(sources, this.#inserted().asDestination(), portion);
    // The money has moved, so a session that cannot be ended now must not look like a failed transfer.
    await this.#end(sources).catch(() => undefined);
    return result;
  }

  /** Registers the card in the slot as a destination, which it remains for a while after it is pulled. */
  async register(): Promise<{ registration: string; expiresAt: string }> {
    if (!this.#enrolment) throw new Error('Only an enrolled terminal can register a card');
    const { id: terminal, key } = this.#enrolment;
    const bill = this.#inserted().signRegistration({ terminal });
    const signature = sign(key, billText(bill, 'registration', terminal));
    const { id, expiresAt } = await this.client.registerDestination({ terminal, bill, signature });
    return { registration: id, expiresAt };
  }

  /** Ends every session that is open here: when the person is done, or cancels. */
  async finish(): Promise<void> {
    if (this.#slot) this.pullKeepingSession();
    await this.#end([...this.#kept]);
  }

  /** New bills would move the money a second time, so a transfer of unknown outcome is sent again as it was. */
  async #transfer(
    sources: readonly CardSession[],
    to: Destination,
    { amount, rights }: Portion,
  ): Promise<CardTransfer> {
    const order = JSON.stringify([sources.map(({ id }) => id), to, amount, rights]);
    const call = this.#unanswered.get(order) ?? {
      request: {
        bills: sources.map((source) => source.signTransfer(to, { amount, rights })),
        to,
        amount,
        rights,
      },
      idempotencyKey: randomUUID(),
    };
    const resending = this.#unanswered.delete(order);
    try {
      return await this.client.transferBetweenCards(call.request, {
        idempotencyKey: call.idempotencyKey,
      });
    } catch (error) {
      if (
        error instanceof FarthingError &&
        (error.outcomeUnknown || (resending && error.status === 429))
      )
        this.#unanswered.set(order, call);
      throw error;
    }
  }

  async #end(sessions: readonly CardSession[]): Promise<void> {
    const endings = await Promise.allSettled(
      sessions.map(async (session) => {
        await this.client.endCardSession(session.id, session.signEnd());
        this.#kept.delete(session);
      }),
    );
    const failure = endings.find((ending) => ending.status === 'rejected');
    if (failure) throw failure.reason;
  }

  #inserted(): CardSession {
    if (!this.#slot) throw new Error('The slot is empty');
    return this.#slot;
  }
}
