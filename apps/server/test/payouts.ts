import nacha from '@midlandsbank/node-nacha';
import { FarthingClient } from '#client';
import { chain, chainStart, Log, systemContext } from '#ledger';
import { SettlementCompleted, settlementStream, StatementIssued } from '#settlement';
import { startNetwork } from './harness.js';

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

/** The entry records of a NACHA file. */
export const entriesIn = (file) => file.split('\n').filter((line) => line.startsWith('6'));

/** What a bank sends back for these pairs of an entry record and a code. */
export function returnFile(...returns) {
  const digits = (value, width) => String(value).padStart(width, '0');
  const cents = { debits: 0, credits: 0 };
  const records = returns.flatMap(([entry, code], index) => {
    const isChange = code.startsWith('C');
    const amount = isChange ? 0 : Number(entry.slice(29, 39));
    cents[entry[2] === '7' ? 'debits' : 'credits'] += amount;
    const trace = entry.slice(3, 11) + digits(500 + index, 7);
    const correction = isChange ? '4440002222' : '';
    return [
      `6${entry[1]}${entry[2] - 1}021000021${entry.slice(12, 29)}${digits(amount, 10)}${entry.slice(39, 78)}1${trace}`,
      `7${isChange ? 98 : 99}${code}${entry.slice(79)}      ${entry.slice(3, 11)}${correction.padEnd(44)}${trace}`,
    ];
  });
  const controls =
    digits(2100002 * returns.length, 10) + digits(cents.debits, 12) + digits(cents.credits, 12);
  const blocks = Math.ceil((records.length + 4) / 10);
  const lines = [
    '101 021000021 0110000153001040600A094101Farthing Clearing      Some Bank',
    '5200Farthing Clearin                    1987654321CCDSETTLEMENT      3001020041011000010000001',
    ...records,
    `8200${digits(records.length, 6)}${controls}1987654321${' '.repeat(25)}011000010000001`,
    `9000001${digits(blocks, 6)}${digits(records.length, 8)}${controls}`,
  ];
  while (lines.length < blocks * 10) lines.push('9'.repeat(94));
  return lines.map((line) => `${line.padEnd(94)}\n`).join('');
}
