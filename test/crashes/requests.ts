import { diceFor } from './dice.js';
import { CENT, decimal, funding, movement, retailOf, sale } from './tally.js';

const WEIGHTS = {
  charge: 10,
  bill: 4,
  batch: 2,
  topUp: 4,
  transfer: 8,
  hold: 4,
  capture: 4,
  refund: 4,
  settlement: 1,
};
const BATCH = 10;

export const KINDS = Object.keys(WEIGHTS);

/**
 * Makes up requests. Each has one command, or as a batch several. A command says what its success
 * must leave: one `event`, these `postings`, this much more `held`. `done` is told of a success.
 */
export function requestsOf({ customers, cards, pauper }) {
  const { below, pick, take } = diceFor('requests');
  const cents = () => BigInt(2 + below(98)) * CENT;
  const anySeller = () => pick(['gazette', 'atlas']);
  const anyone = () => (below(8) ? pick(customers) : pauper);
  const [refundable, capturable] = [[], []];

  const selling = (payer, seller, price) => ({
    payer,
    event: 'Charged',
    postings: sale(payer, seller, price),
    done: ({ id }) => refundable.push({ id, payer, seller, price }),
  });
  const terms = (name, price) => ({ resource: `/${name}`, price: decimal(price) });
  const post = (caller, path, body, ...commands) => ({ caller, path, body, commands });

  const makers = {
    charge(key) {
      const [payer, seller, price] = [anyone(), anySeller(), cents()];
      const body = { token: payer.token, ...terms(key, price) };
      return post(seller, '/v1/charges', body, selling(payer, seller, price));
    },
    bill(key) {
      const [card, seller, price] = [pick(cards), anySeller(), cents()];
      const bill = card.session.signCharge({ seller, ...terms(key, price) });
      return post(
        seller,
        '/v1/charges',
        { bill, ...terms(key, price) },
        selling(card, seller, price),
      );
    },
    batch(key) {
      const seller = anySeller();
      // A refusal in the log names only its request, so only the item of that name may be refused.
      const sales = Array.from({ length: BATCH }, (_, index) =>
        index === 0 ? [key, anyone(), cents()] : [`${key}.${index}`, pick(customers), cents()],
      );
      const items = sales.map(([name, { token }, price]) => ({
        token,
        ...terms(name, price),
        idempotencyKey: name,
      }));
      const commands = sales.map(([name, payer, price]) => ({
        name,
        ...selling(payer, seller, price),
      }));
      return post(seller, '/v1/charges/batch', { items }, ...commands);
    },
    topUp(key) {
      const [payer, amount] = [anyone(), cents()];
      const body = { amount: decimal(amount), reference: key };
      const command = { event: 'ToppedUp', postings: funding(payer, amount) };
      return post(payer.home, `/v1/accounts/${payer.account}/top-ups`, body, command);
    },
    transfer() {
      const [from, amount] = [anyone(), cents()];
      const to = pick(customers.filter((each) => each !== from));
      const body = { from: from.account, to: to.account, amount: decimal(amount) };
      const command = { payer: from, event: 'TransferSent', postings: movement(from, to, amount) };
      return post(from.home, '/v1/transfers', body, command);
    },
    hold(key) {
      const [payer, seller, price] = [anyone(), anySeller(), cents()];
      const body = { token: payer.token, ...terms(key, price), seconds: 86_400 };
      return post(seller, '/v1/holds', body, {
        payer,
        event: 'HoldPlaced',
        held: retailOf(payer, price),
        done: ({ id }) => capturable.push({ id, payer, seller, price }),
      });
    },
    capture() {
      if (capturable.length === 0) return undefined;
      const { id, payer, seller, price } = take(capturable);
      const command = { ...selling(payer, seller, price - CENT), held: -retailOf(payer, price) };
      return post(seller, `/v1/holds/${id}/capture`, { price: decimal(price - CENT) }, command);
    },
    refund() {
      if (refundable.length === 0) return undefined;
      // Only a part, so that the ledger's own rules would not stop it from counting twice.
      const { id, payer, seller } = take(refundable);
      const command = { event: 'Refunded', postings: sale(payer, seller, -CENT) };
      return post(seller, `/v1/charges/${id}/refunds`, { amount: decimal(CENT) }, command);
    },
    settlement: () => post('operator', '/v1/settlements', {}, { event: 'PeriodClosed' }),
  };

  const kinds = KINDS.flatMap((kind) => Array(WEIGHTS[kind]).fill(kind));
  return function next(key) {
    const kind = pick(kinds);
    const request = makers[kind](key);
    if (!request) return next(key);
    return {
      ...request,
      kind,
      key,
      commands: request.commands.map((each) => ({ name: key, ...each })),
    };
  };
}
