import { inspect } from 'node:util';
import {
  eachItem,
  FarthingClient,
  SoftwareCard,
  Terminal,
} from '../../libs/sdk/src/client/index.js';
import { Farthing, OPERATOR_KEY, startNetwork } from '../harness/farthing.js';

const payment = { amount: '1', reference: 'r' };

test('every route of the ledger has a method of its name, which the server accepts', async () => {
  const farthing = await Farthing.start();
  const called = new Set();
  const as = (key) =>
    new Proxy(new FarthingClient({ url: `${farthing.server.url}/`, key }), {
      get: (client, name) => (called.add(name), client[name]),
    });
  const operator = as(OPERATOR_KEY);
  const { keyId } = await operator.admitMember({
    id: 'mill',
    name: 'Mill',
    roles: ['home', 'seller'],
  });
  await operator.revokeKey('mill', (await operator.issueKey('mill')).keyId);
  const mill = as((await operator.rotateKey('mill', keyId)).apiKey);
  await operator.suspendMember('mill');
  await operator.reinstateMember('mill');
  await operator.setRateLimit('mill', { requestsPerSecond: 1 });
  await operator.liftRateLimit('mill');
  await operator.setTariff('USD', { sellerFee: '0', homeFee: '0', valueClasses: { page: '0.1' } });
  await mill.setServiceClass('basic', { currency: 'USD', markup: '1', sessionSeconds: 60 });
  await mill.setLoginUrl('https://mill.example/login');

  const account = await mill.openAccount({ user: 'a&b=c', currency: 'USD', prepaid: true });
  await mill.topUp(account.id, payment);
  const { id, token } = await mill.startSession({ user: 'a&b=c', serviceClass: 'basic' });
  await mill.renewSession(id);
  await mill.validateToken({ token });
  const charge = await mill.charge({ token, resource: '/a', valueClass: 'page' });
  expect(await mill.chargeBatch([])).toEqual({ items: [] });
  await mill.redeliver({ token, charge: (await mill.listRights({ token }))[0].charge });
  const [kept, dropped] = [
    await mill.placeHold({ token, resource: '/b', price: '0' }),
    await mill.placeHold({ token, resource: '/b', price: '0' }),
  ];
  expect((await mill.listHolds((await mill.listAccounts()).items[0].id)).items).toEqual(
    expect.any(Array),
  );
  await mill.extendHold(kept.id, { seconds: 600 });
  await mill.releaseHold(dropped.id);
  const delivery = await mill.startDelivery({
    token,
    resource: '/c',
    url: 'https://mill.example/c',
    price: '0.1',
    currency: 'USD',
  });
  await mill.finishDelivery(delivery.id, { result: 'failed' });
  await mill.setSites(['https://mill.example']);
  await mill.checkReturnUrl('https://mill.example/c');
  const link = { url: 'https://mill.example/', access: 'redirect' };
  const [content, removed] = [await mill.registerContent(link), await mill.registerContent(link)];
  await mill.changeContent(content.id, { ...link, description: 'Home' });
  await mill.removeContent(removed.id);
  await fetch(`${content.link}?ref=mill`, { redirect: 'manual' });
  const voucher = await mill.issueVoucher({ amount: '1', currency: 'USD' });
  await mill.redeemVoucher({ code: voucher.code, user: 'other' });
  await mill.cancelVoucher((await mill.issueVoucher({ amount: '1', currency: 'USD' })).id);
  await mill.endSession(id);

  const [source, destination] = [
    await mill.issueCard({ value: '1', currency: 'USD' }),
    await mill.issueCard({ value: '0', currency: 'USD' }),
  ];
  await mill.issueCardBatch(Buffer.from('value,currency\n1,USD'));
  await mill.topUpCard(source.id, payment);
  await mill.transfer({ from: account.id, to: source.account, amount: '0.5' });
  await mill.blockCard(source.id);
  await mill.unblockCard(source.id);
  const enrolment = await mill.enrolTerminal({ name: 'Till' });
  const terminal = new Terminal(as(), enrolment);
  await terminal.insert(new SoftwareCard(destination));
  const registration = await terminal.register();
  await terminal.pull();
  await terminal.insert(new SoftwareCard(source));
  await terminal.transferTo(registration);
  await mill.revokeTerminal(enrolment.id);
  await operator.closePeriod();

  const replies = await Promise.all([
    mill.captureHold(kept.id),
    mill.getHold(dropped.id),
    mill.getVoucher(voucher.id),
    mill.getContent(content.id),
    mill.getPrice(content.id),
    operator.getMember('mill'),
    operator.getTariff('USD'),
    mill.getAccount(account.id),
    mill.getSession(id),
    mill.getCharge(charge.id),
    mill.getCard(destination.id),
    mill.getSettlement('1'),
    mill.getStatementsFile('1'),
    operator.getLinesFile('1', { member: 'mill' }),
  ]);
  expect(replies).toMatchObject([
    { resource: '/b' },
    { status: 'released' },
    { status: 'redeemed' },
    { accessCount: 1 },
    { description: 'Home' },
    { suspended: false },
    { currency: 'USD' },
    { balance: '0.400000' },
    { status: 'ended' },
    charge,
    { balance: '2.500000' },
    { statements: [{ sales: '0.100000' }] },
    expect.stringContaining('mill,USD'),
    expect.stringContaining(charge.id),
  ]);
  const lists = await Promise.all([
    operator.listMembers(),
    operator.getTrialBalance(),
    mill.listSettlements(),
    mill.listLines('1'),
    mill.listServiceClasses(),
    mill.listAccounts({ user: 'a&b=c' }),
    mill.listPurchases(account.id, { period: '1' }),
    mill.listSessions({ account: account.id }),
    mill.listTerminals(),
    mill.searchContents({ q: 'home' }),
    mill.listReferrals(),
    mill.listBalances({ limit: 1 }),
  ]);
  expect(lists.map(({ items }) => items.length)).toEqual(Array(12).fill(1));
  const cards = [];
  for await (const card of eachItem((paging) => mill.listCards({ ...paging, limit: 2 })))
    cards.push(card);
  expect(cards).toHaveLength(3);

  const { paths } = await farthing.as().get('/openapi.json');
  const uncalled = Object.entries(paths)
    .filter(([path]) => path.startsWith('/v1') && !/projections|ring-keys/.test(path))
    .flatMap(([, methods]) => Object.values(methods).map(({ operationId }) => operationId))
    // The methods in groups are what their own tests call.
    .filter((name) => !called.has(name) && !Object.values(mill).some((group) => name in group));
  expect(uncalled).toEqual([]);
});

describe('retries', () => {
  /** A client whose tries meet these faults in turn, and then none. */
  async function withFaults(faults, options) {
    const { farthing, gazette, login } = await startNetwork();
    const { token } = await login({ credit: '10' });
    const tries = [];
    const faultyFetch = (url, request) => {
      tries.push(request.headers.get('idempotency-key'));
      return (faults.shift() ?? fetch)(url, request);
    };
    const client = new FarthingClient({
      url: farthing.server.url,
      key: gazette.key,
      fetch: faultyFetch,
      ...options,
    });
    const charge = (price, more) => client.charge({ token, resource: '/a', price }, more);
    return { farthing, gazette, token, tries, charge };
  }
  const lostReply = (url, request) =>
    fetch(url, request).then(() => Promise.reject(new TypeError('fetch failed')));
  const badGateway = async () => new Response('<h1>Bad Gateway</h1>', { status: 502 });
  const silence = (_, { signal }) =>
    new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

  test('lost replies, a bad gateway and silence are tried again under one key, and charge once', async () => {
    const { farthing, tries, charge } = await withFaults([lostReply, badGateway, silence], {
      timeoutMs: 1500,
    });
    const { id } = await charge('1');

    expect([tries.length, new Set(tries).size]).toEqual([4, 1]);
    expect((await farthing.events('Charged')).map(({ data }) => data.id)).toEqual([id]);
  });

  test('a refusal is not tried again', async () => {
    const { tries, charge } = await withFaults([]);
    await expect(charge('100')).rejects.toMatchObject({
      name: 'FarthingError',
      status: 402,
      code: 'credit_exceeded',
      outcomeUnknown: false,
    });
    await expect(charge(1)).rejects.toMatchObject({ status: 400, field: 'price' });
    await expect(charge(1n)).rejects.toThrow('BigInt');
    expect(tries).toHaveLength(2);
  });

  test('when the tries run out, the error has the key with which to learn the outcome', async () => {
    const { farthing, charge } = await withFaults([lostReply, lostReply], { retries: 1 });
    const error = await charge('1').catch((thrown) => thrown);

    expect(error).toMatchObject({ code: 'no_reply', outcomeUnknown: true });
    await charge('1', { idempotencyKey: error.idempotencyKey });
    expect(await farthing.events('Charged')).toHaveLength(1);
  });

  test('an aborted call also gives the key with which to learn the outcome', async () => {
    const aborting = new AbortController();
    const abortedLate = (url, request) =>
      fetch(url, request).then(() => (aborting.abort(), request.signal.throwIfAborted()));
    const { charge } = await withFaults([abortedLate]);
    await expect(
      charge('1', { signal: aborting.signal, idempotencyKey: 'k' }),
    ).rejects.toMatchObject({ code: 'aborted', outcomeUnknown: true, idempotencyKey: 'k' });
  });

  test('a node that has stopped is passed over for the next', async () => {
    const { farthing, gazette, token } = await withFaults([]);
    const stopped = await farthing.startNode();
    await stopped.close();
    const client = new FarthingClient({
      url: [stopped.url, farthing.server.url],
      key: gazette.key,
    });
    expect((await client.validateToken({ token })).valid).toBe(true);
  });
});

test('printing a client, a card or a terminal shows no key', () => {
  const key = 'ab'.repeat(32);
  const client = new FarthingClient({ url: 'http://127.0.0.1', key });
  expect(
    inspect([new SoftwareCard({ id: 'crd', key }), new Terminal(client, { id: 'trm', key })], {
      depth: 9,
    }),
  ).not.toContain(key);
});
