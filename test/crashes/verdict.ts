import { eventually } from '#testing';
import { run, succeed } from '../harness/cli.js';
import { allItems } from '../harness/farthing.js';
import { isFinal } from './load.js';
import { balancesAfter, bookOf, funding, millionths, totals } from './tally.js';

const AT_ONCE = 16;
const PATIENCE_MS = 120_000;
/** A command leaves exactly one of these. */
const OUTCOMES = new Set([
  'Charged',
  'ToppedUp',
  'TransferSent',
  'HoldPlaced',
  'Refunded',
  'PeriodClosed',
  'Refused',
  'Repeated',
]);

/**
 * Holds the log to what was acknowledged, and only then sends again whatever is unknown. It gives
 * how many commands were unknown, and how many of those had been carried out.
 */
export async function resolveUnknown(load, ledger) {
  const outcomes = await checkLog(load, ledger);
  const unknown = load.commands.filter(({ answer }) => !answer);
  await forEach(
    load.requests.filter(({ commands }) => commands.some(({ answer }) => !answer)),
    (request) =>
      eventually(async () => expect(await load.attempt(request)).toBe(true), PATIENCE_MS),
  );
  return {
    unknown: unknown.length,
    written: unknown.filter(({ name }) => outcomes.has(name)).length,
  };
}

/** Nothing acknowledged is lost, nothing is doubled, and all that is derived from the log agrees. */
export async function verdict(load, ledger) {
  const resolved = await resolveUnknown(load, ledger);
  await checkRepeats(load);
  await checkLog(load, ledger);
  await checkBooks(load);
  const { stdout, stderr } = await run(['audit', '--json', '--data', ledger.data], ledger.settings);
  expect(JSON.parse(stdout || JSON.stringify({ stderr }))).toMatchObject({
    passed: true,
    findings: [],
    underWay: 0,
  });
  return resolved;
}

async function checkLog(load, { data, settings }) {
  const exported = await succeed(['export', '--format', 'events', '--data', data], settings);
  const events = exported
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const outcomes = groupBy(
    events.filter(({ type }) => OUTCOMES.has(type)),
    commandOf,
  );
  const receipts = groupBy(
    events.filter(({ type }) => type === 'TransferReceived'),
    ({ data }) => data.id,
  );

  function faultOf({ name, payer, event, answer }) {
    const [outcome, ...more] = outcomes.get(name) ?? [];
    if (more.length > 0) return 'doubled';
    if (!answer) return undefined;
    const refused = answer.status === 402 && payer === load.market.pauper;
    if (answer.status !== 201 && !refused) return `answered with ${JSON.stringify(answer)}`;
    if (!outcome) return 'lost';
    if (outcome.type !== (refused ? 'Refused' : event)) return `recorded as ${outcome.type}`;
    const id = outcome.data.id ?? outcome.data.settlement?.toString();
    if (id !== answer.body.id) return 'recorded under another id';
    if (outcome.type === 'TransferSent' && receipts.get(id)?.length !== 1)
      return 'not received once';
    return undefined;
  }
  const faults = load.commands.flatMap((command) => {
    const fault = faultOf(command);
    return fault ? [`${command.name} (${command.event}) was ${fault}`] : [];
  });
  expect(faults).toEqual([]);
  return outcomes;
}

/** A request's key is its correlation id, and an item of a batch has its own in its resource. */
function commandOf({ correlationId, data: { resource } }) {
  return resource?.startsWith(`/${correlationId}.`) ? resource.slice(1) : correlationId;
}

function checkRepeats(load) {
  return forEach(load.requests, async (request) => {
    const answers = await eventually(async () => {
      const sent = await load.send(request);
      expect(sent.filter(isFinal)).toHaveLength(request.commands.length);
      return sent;
    }, PATIENCE_MS);
    expect(answers).toEqual(request.commands.map(({ answer }) => answer));
  });
}

async function checkBooks({ commands, market: { network, payers } }) {
  const { operator } = network;
  const done = commands.filter(({ answer }) => answer.status === 201);
  const tally = balancesAfter([
    ...payers.flatMap((payer) => funding(payer, payer.funds)),
    ...done.flatMap(({ postings = [] }) => postings),
  ]);
  const tallied = (pattern) =>
    Object.fromEntries(Object.entries(tally).filter(([book]) => pattern.test(book)));
  // A query answers 503 while its projection is catching up.
  const list = (path) => eventually(() => allItems(operator, path), PATIENCE_MS);

  const accounts = await Promise.all(
    payers.map(({ account }) => operator.get(`/v1/accounts/${account}`)),
  );
  const ofAccounts = (field) =>
    totals(accounts.map((account, index) => [bookOf(payers[index]), millionths(account[field])]));
  expect(ofAccounts('balance')).toEqual(tallied(/^customer:/));
  expect(ofAccounts('held')).toEqual(
    totals(done.filter(({ held }) => held).map(({ payer, held }) => [bookOf(payer), held])),
  );

  const balances = await list('/v1/balances');
  expect(totals(balances.map(({ book, balance }) => [book, millionths(balance)]))).toEqual(tally);

  await operator.post('/v1/settlements', {});
  const settlements = await list('/v1/settlements');
  expect(settlements).toHaveLength(done.filter(({ event }) => event === 'PeriodClosed').length + 1);
  const sales = [];
  await forEach(settlements, async ({ id }) => {
    const { statements } = await eventually(
      () => operator.get(`/v1/settlements/${id}`),
      PATIENCE_MS,
    );
    sales.push(
      ...statements.map((each) => [`member:${each.member}:sales`, millionths(each.sales)]),
    );
  });
  expect(totals(sales)).toEqual(tallied(/:sales$/));
}

async function forEach(items, work) {
  const remaining = items.values();
  const workers = Array.from({ length: AT_ONCE }, async () => {
    for (const item of remaining) await work(item);
  });
  await Promise.all(workers);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
