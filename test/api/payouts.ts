import nacha from '@midlandsbank/node-nacha';
import { SettlementCompleted, settlementStream, StatementIssued } from '#clearing/settlement';
import { chain, chainStart, Log, systemContext } from '#kernel/ledger';
import { FarthingClient } from '#sdk/client';
import { startNetwork } from '../harness/farthing.js';

export const OPERATOR_BANK = {
  name: 'Farthing Clearing',
  routingNumber: '021000021',
  accountNumber: '5550001111',
  companyId: '1987654321',
  iban: 'DE89370400440532013000',
  bic: 'COBADEFFXXX',
  creditorId: 'DE98ZZZ09999999999',
};

const mandate = (mandateId) => ({ mandateId, mandateDate: '2029-06-01' });
export const ACH = {
  gazette: { routingNumber: '011000015', accountNumber: '7001234567' },
  north: { routingNumber: '121000248', accountNumber: '8009876543' },
};
export const SEPA = {
  gazette: { iban: 'FR1420041010050500013M02606', bic: 'PSSTFRPP', ...mandate('G-1') },
  north: { iban: 'NL91ABNA0417164300', bic: 'ABNANL2A', ...mandate('N-1') },
};

/** The usual network with no fees, in which `gazette`, `north` and the operator have banks. */
export async function startPayouts({ banks = true, settings } = {}) {
  const network = await startNetwork(settings);
  const { farthing, operator, north, login, buy } = network;
  for (const currency of ['USD', 'EUR', 'JPY']) {
    const tariff = { sellerFee: '0', homeFee: '0', valueClasses: {} };
    await operator.put(`/v1/tariffs/${currency}`, tariff);
    const terms = { currency, markup: '1', sessionSeconds: 60 };
    await north.put(`/v1/service-classes/${currency}`, terms);
  }
  const payoutsOf = ({ key }) => new FarthingClient({ url: farthing.server.url, key }).payouts;
  if (banks) {
    await operator.put('/v1/operator/bank', OPERATOR_BANK);
    for (const id of ['gazette', 'north']) {
      await operator.put(`/v1/members/${id}/bank`, { ...ACH[id], ...SEPA[id] });
    }
  }
  const sell = async (price, currency = 'USD', seller = network.gazette) =>
    buy(await login({ serviceClass: currency }), { price }, seller);
  const settle = async () => (await operator.post('/v1/settlements', {})).id;
  return {
    ...network,
    payoutsOf,
    sell,
    settle,
    /** Closes the period, and starts a run for it. */
    pay: async (terms = {}) =>
      operator.post(`/v1/settlements/${await settle()}/payment-runs`, terms),
  };
}

/** Puts statements into the log as a settlement would have. */
export function issue(farthing, settlement, statements) {
  const facts = [
    ...statements.map((each) => StatementIssued({ settlement, currency: 'USD', ...each })),
    SettlementCompleted({ settlement, statements: statements.length, operator: [] }),
  ];
  const events = [];
  for (const fact of facts) {
    const end = events.at(-1) ?? chainStart(settlementStream(settlement));
    events.push(chain(end, fact, systemContext(farthing.now)).event);
  }
  return farthing.withStores((stores) => new Log(stores.events).append(events));
}

/** Payments or unpaid amounts, a line each. */
export const linesOf = (items) =>
  items.map(({ member, currency, amount, file, reason }) =>
    [member, currency, amount.replace(/\.?0+$/, ''), file ?? reason].filter(Boolean).join(' '),
  );

/** As a parser that shares nothing with Farthing reads it. */
export const parseNacha = (text) => nacha.from(text).data;
