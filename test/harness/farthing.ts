import { randomBytes } from 'node:crypto';
import { MongoClient } from 'mongodb';
import { Clock } from '#kernel/ledger';
import { closeStores, createLogger, History, openStores, readSettings, startServer } from '#server';
import { KeyRing } from '#stores/keys';
import { temporaryFolder } from '#testing';

export const OPERATOR_KEY = 'the-operator-key-of-these-tests';
export const START = Date.parse('2030-01-01T00:00:00Z');

const cleanups = [];

/** Runs after the test, latest first. */
export const cleanUp = (work) => cleanups.push(work);

afterEach(async () => {
  for (const work of cleanups.splice(0).reverse()) await work();
});

/** Settings for a ledger that no other test shares, on the real servers where their URLs are set. */
export function newLedgerEnvironment(urls = process.env) {
  const name = `test_${randomBytes(6).toString('hex')}`;
  const mongoUrl = urls.FARTHING_MONGODB_URL?.replace(
    /^(mongodb[^/]*\/\/[^/?]+)[^?]*/,
    `$1/${name}`,
  );
  if (mongoUrl && urls === process.env) cleanUp(() => dropDatabases(mongoUrl, name));
  return {
    FARTHING_OPERATOR_KEY: OPERATOR_KEY,
    FARTHING_KEY_RING: KeyRing.generate(),
    FARTHING_EVENTSTORE_URL: urls.FARTHING_EVENTSTORE_URL ?? '',
    FARTHING_EVENTSTORE_NAMESPACE: name,
    FARTHING_MONGODB_URL: mongoUrl ?? '',
  };
}

export async function dropDatabases(url, name) {
  const client = new MongoClient(url);
  for (const database of [name, `${name}_vault`]) await client.db(database).dropDatabase();
  await client.close();
}

/** Calls the API with one key. `send` gives the whole reply, and the verbs the body of a success. */
export function clientOf(baseUrl, key) {
  async function send(method, path, body, headers = {}) {
    const raw = typeof body === 'string' || Buffer.isBuffer(body);
    const response = await fetch(baseUrl() + path, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
  }
  const verb = (method) => async (path, body, idempotencyKey) => {
    const reply = await send(
      method,
      path,
      body,
      idempotencyKey && { 'idempotency-key': idempotencyKey },
    );
    if (reply.status < 300) return reply.body;
    throw Object.assign(new Error(`${method} ${path}: ${JSON.stringify(reply.body)}`), { reply });
  };
  return {
    key,
    send,
    get: verb('GET'),
    post: verb('POST'),
    put: verb('PUT'),
    delete: verb('DELETE'),
  };
}

/** `ok`, or the status and code of the problem. */
export const outcome = (call) =>
  call.then(
    () => 'ok',
    (error) =>
      error.reply ? `${error.reply.status} ${error.reply.body.code}` : Promise.reject(error),
  );

export function countOf(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

/** One ledger, served over real HTTP by nodes in this process, under a clock that tests move. */
export class Farthing {
  folder = temporaryFolder();
  now = START;
  logLines = [];
  operator = this.as(OPERATOR_KEY);

  constructor(environment = newLedgerEnvironment()) {
    this.environment = { FARTHING_LOG_LEVEL: 'debug', ...environment };
  }

  static async start(settings = {}, options = {}) {
    const farthing = new Farthing({ ...newLedgerEnvironment(), ...settings });
    await farthing.restart({}, options);
    return farthing;
  }

  get settings() {
    return readSettings(this.environment, this.folder);
  }

  /** Starts a further node on the same stores. */
  async startNode(options = {}) {
    const { settings } = this;
    const node = await startServer(settings, {
      host: '127.0.0.1',
      port: 0,
      clock: new Clock(() => this.now),
      logger: createLogger(settings.logLevel, { write: (line) => this.logLines.push(line) }),
      // Often, so that every test goes through snapshots and the index.
      snapshotEvery: 5,
      ...options,
    });
    cleanUp(() => node.close());
    return node;
  }

  async restart(settings = {}, options = {}) {
    await this.server?.close();
    Object.assign(this.environment, settings);
    this.server = await this.startNode(options);
  }

  as(key, node) {
    return clientOf(() => (node ?? this.server).url, key);
  }

  advance(seconds) {
    this.now += seconds * 1000;
  }

  async withStores(work) {
    const stores = openStores(this.settings);
    return work(stores).finally(() => closeStores(stores));
  }

  /** The whole history, or its events of one type. */
  events(type) {
    return this.withStores(async (stores) => {
      const history = new History(stores);
      await history.openLog();
      const events = [];
      for await (const page of history.log.pages(history.log.start, await history.log.head()))
        events.push(...page);
      return events.filter((event) => !type || event.type === type);
    });
  }

  async vaultIds(prefix) {
    const entries = await this.withStores(({ vault }) => vault.list('', 1000));
    return entries.map(({ id }) => id).filter((id) => id.startsWith(prefix));
  }
}

/**
 * A small network: `north` and `south` are homes, `gazette` and `atlas` sellers. A `basic` session
 * lasts an hour at a markup of 1.25, and a `plain` one has none. A page costs 0.10.
 */
export async function foundNetwork(farthing) {
  const { operator } = farthing;
  const network = { farthing, operator };
  for (const [id, role] of [
    ['north', 'home'],
    ['south', 'home'],
    ['gazette', 'seller'],
    ['atlas', 'seller'],
  ]) {
    const { apiKey } = await operator.post('/v1/members', { id, name: id, roles: [role] });
    network[id] = farthing.as(apiKey);
  }
  await operator.put('/v1/tariffs/USD', {
    sellerFee: '0.035',
    homeFee: '0.01',
    valueClasses: { page: '0.10' },
  });
  for (const home of [network.north, network.south]) {
    await home.put('/v1/service-classes/basic', {
      currency: 'USD',
      markup: '1.25',
      sessionSeconds: 3600,
    });
    await home.put('/v1/service-classes/plain', {
      currency: 'USD',
      markup: '1',
      sessionSeconds: 3600,
    });
  }
  network.login = (more = {}, home = network.north) =>
    home.post('/v1/sessions', { user: 'ann', serviceClass: 'basic', ...more });
  network.buy = ({ token }, more = { valueClass: 'page' }, seller = network.gazette) =>
    seller.post('/v1/charges', { token, resource: '/story', ...more });
  network.validate = ({ token }, more = {}, seller = network.gazette) =>
    seller.post('/v1/validations', { token, ...more });
  return network;
}

export const startNetwork = async (settings, options) =>
  foundNetwork(await Farthing.start(settings, options));

/** Follows `next` to the end of a list. */
export async function allItems(client, path) {
  const items = [];
  for (let cursor = ''; cursor !== undefined;) {
    const page = await client.get(
      cursor ? `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}` : path,
    );
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}
