import { readFileSync } from 'node:fs';
import { eventType } from '#kernel/ledger';
import { on, viewsOf } from '#kernel/projections';
import { FEATURES } from '#server';

const PUBLIC_EVENTS = FEATURES.all('publicEvents');
const INTERNAL = ['postings', 'hash', 'ringKeyId', 'erases', 'entry', 'secrets', 'cargo', 'bill'];
const OF_THE_CUSTOMER = ['account', 'customer', 'session', 'balance', 'rates', 'markup', 'homeFee'];

const showing = (party, facts) =>
  PUBLIC_EVENTS.flatMap(({ type, audiences }) =>
    Object.entries(audiences)
      .filter(([name]) => party.test(name))
      .flatMap(([, shown]) => shown.filter((fact) => facts.includes(fact)))
      .map((fact) => `${type} ${fact}`),
  );

test("no row shows anybody Farthing's own facts, nor a seller those of the customer", () => {
  expect(showing(/./, INTERNAL)).toEqual([]);
  expect(showing(/seller/, OF_THE_CUSTOMER)).toEqual([]);
  expect(showing(/home/, ['sellerFee'])).toEqual([]);
});

test('the manual has each row, with just the fields that each member sees', () => {
  const manual = readFileSync(new URL('../../docs/webhooks.md', import.meta.url), 'utf8');
  const lines = manual.split('\n').map((line) => line.split(/ ?\| ?/));
  const undocumented = PUBLIC_EVENTS.flatMap(({ type, audiences }) =>
    Object.entries(audiences).map(([party, facts]) => [`\`${type}\``, party, facts.join(', ')]),
  ).filter(
    ([type, party, facts]) =>
      !lines.some(
        ([, types, to, fields]) =>
          types?.includes(type) && to.split(', ').includes(party) && fields === facts,
      ),
  );
  expect(undocumented).toEqual([]);
});

describe('a row', () => {
  const Opened = eventType('Opened');
  const Sold = eventType('Sold');
  const rows = [
    on(Sold)
      .where(({ price }) => price === 0)
      .publish('given', { seller: ['item'] }),
    on(Sold)
      .within(Opened)
      .publish('sold', { seller: ['item'], home: ['price', 'account'] }),
  ];
  const views = (data, home) =>
    viewsOf(rows, {
      ...Sold({ item: 'hat', hidden: 1, ...data }),
      opening: Opened({ home, account: 'a' }),
    });

  test('shows each member its own list, from the event and from the opening of its stream', () => {
    expect(views({ seller: 'mill', price: 2 }, 'north')).toEqual([
      { member: 'mill', type: 'sold', data: { item: 'hat' } },
      { member: 'north', type: 'sold', data: { price: 2, account: 'a' } },
    ]);
  });

  test('gives a member in two roles one event', () => {
    expect(views({ seller: 'mill', price: 2 }, 'mill')).toEqual([
      { member: 'mill', type: 'sold', data: { item: 'hat', price: 2, account: 'a' } },
    ]);
  });

  test('yields to an earlier one that applies, and passes over a role that nobody has', () => {
    expect(views({ seller: 'mill', price: 0 }, 'north')).toMatchObject([{ type: 'given' }]);
    expect(views({ price: 2 }, 'north')).toMatchObject([{ member: 'north' }]);
  });
});
