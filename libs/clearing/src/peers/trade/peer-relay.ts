import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MAX_URL_LENGTH } from '#api/http';
import { type Context, fail, Ledger, systemContext } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { Relay, type RelayedCall } from '#payments/charges';
import type { Network } from '#payments/members';
import { installationOf } from '#payments/sessions';
import type { House } from '../directory/directory.shapes.js';
import { Houses, isCounterparty } from '../directory/houses.js';
import type { PeerIndex } from '../directory/peer-index.js';
import { PeerLink, peerUnavailable } from '../peer-link.js';
import { type Asked, isAnswerTo } from './answers.js';
import { bookedSale, bookingsStream, bookRedelivery } from './booking.js';
import { PeerBookings } from './peer-bookings.js';
import { notListed, requireRelayable } from './relayed-requests.js';
import { isMintedId, RelayAnswer, type RelayRequest } from './trade.shapes.js';

/** Takes a seller's request to the house that issued its token or its charge. */
@Injectable()
export class PeerRelay implements Relay {
  constructor(
    private readonly ledger: Ledger,
    private readonly houses: Houses,
    private readonly link: PeerLink,
    private readonly bookings: PeerBookings,
  ) {}

  async or(
    call: RelayedCall,
    context: Context,
    request: object,
    here: () => Promise<object>,
  ): Promise<object> {
    const index = await this.houses.recent();
    const issuer =
      index.peers.length > 0 ? await this.issuerOf(index, call, context, request) : undefined;
    return issuer ? this.relay(issuer, call, context, request) : here();
  }

  private async issuerOf(
    index: PeerIndex,
    call: RelayedCall,
    { member }: Context,
    { token, charge = '' }: Asked,
  ): Promise<House | undefined> {
    if (call !== 'refund' && call !== 'getCharge') {
      // A validation takes any text. A message too long for the peer would count as its failure.
      return token === undefined || token.length > MAX_URL_LENGTH
        ? undefined
        : index.peerWith('installation', installationOf(token));
    }
    const sale = isMintedId(charge)
      ? await this.ledger.read(bookingsStream(charge), (stream) => bookedSale(stream, charge))
      : undefined;
    return sale && sale.seller === member ? index.peerWith('id', sale.house) : undefined;
  }

  private async relay(
    issuer: House,
    call: RelayedCall,
    context: Context,
    request: Asked,
  ): Promise<object> {
    const { member: seller = '', correlationId, now } = context;
    requireRelayable(request);
    const index = await this.houses.listing(seller);
    const network = await this.houses.openBooksFor([issuer]);
    if (!index?.own || index.holderOf(seller) !== index.own || !isCounterparty(network, issuer.id))
      return fail(notListed);

    const relayed: RelayRequest = {
      call,
      seller,
      request,
      // The link may send a message twice, so one that changes something always has a key.
      idempotencyKey: context.idempotencyKey ?? (call === 'validate' ? undefined : randomUUID()),
      correlationId,
      barred:
        context.barred !== undefined ||
        issuer.removed ||
        network.members.get(issuer.id)?.suspended === true,
      currencies: [...network.tariffs.keys()],
      prices: pricesOf(network, request.valueClass),
    };
    const answer = await this.link.ask(issuer, 'relay', relayed, RelayAnswer);
    if (!isAnswerTo(call, seller, request, answer))
      fail(peerUnavailable(issuer.id, 'gave an answer that does not fit the request'));

    const { reply, entries, by } = answer;
    const own = systemContext(now, correlationId);
    await this.bookings.book(issuer, entries, network, own);
    if (call === 'redeliver' && by) {
      const { charge = '' } = request;
      await this.ledger.ensure(bookingsStream(charge), own, (stream) =>
        bookRedelivery(stream, charge, Number(reply.count), by),
      );
    }
    if (call !== 'validate' || !reply.valid) return reply;
    // Sellers admit customers by their home, so a house cannot speak for another's.
    const home = String(reply.home);
    const usurps = network.members.has(home) || (index.holderOf(home) ?? issuer).id !== issuer.id;
    return usurps ? { valid: false, reason: notListed.code } : reply;
  }
}

function pricesOf({ tariffs }: Network, valueClass = ''): RelayRequest['prices'] {
  return [...tariffs.values()].flatMap(({ currency, valueClasses }) => {
    const price = valueClasses.get(valueClass);
    return price === undefined ? [] : { currency, valueClass, price: formatDecimal(price) };
  });
}
