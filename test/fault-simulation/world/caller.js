import { expectSame, insist } from '../expect.js';
import { sleep } from './virtual-time.js';

const LONGEST_PAUSE_MS = 800;
/** These record nothing and can depend on a node's clock, so a copy of the request may fare better. */
const NOT_REMEMBERED = ['invalid_request', 'card_authentication_failed'];

/**
 * One party's use of the API. It sends a request again, under the same idempotency key and to any
 * node, until it has a definite answer. Each verb gives the body of a success, or nothing for a refusal.
 *
 * Options: `or` lists the refusals that the model allows, or gives them once the answer has come.
 * `fresh` marks a request whose repeat need not get the same answer. `onAttempt` is told of each try.
 * `headers` are sent too.
 */
export class Caller {
  #world;
  #key;

  constructor(world, house, id, key) {
    this.#world = world;
    this.#key = key;
    this.house = house;
    this.id = id;
  }

  get = (path, options) => this.#call('GET', path, undefined, options);
  put = (path, body, options) => this.#call('PUT', path, body, options);
  post = (path, body = {}, options) => this.#call('POST', path, body, options);
  delete = (path, options) => this.#call('DELETE', path, undefined, options);

  async list(path) {
    const { items, next } = await this.get(`${path}${path.includes('?') ? '&' : '?'}limit=1000`);
    insist('simulation', next === undefined, `${path} has more than one page`);
    return items;
  }

  async #call(method, url, body, options = {}) {
    const { or = [], fresh = method !== 'POST', onAttempt } = options;
    const { dice, faults, tally, repeats } = this.#world;
    const headers = {
      ...options.headers,
      ...(this.#key && { authorization: `Bearer ${this.#key}` }),
      ...(method === 'POST' && { 'idempotency-key': this.#world.unique('key') }),
      ...(body && { 'content-type': body.length ? 'text/plain' : 'application/json' }),
    };
    const request = { method, url, headers, body: body?.length ? body : JSON.stringify(body) };
    const name = `${method} ${url} by ${this.id} ${headers['idempotency-key'] ?? ''}`.trim();
    const send = () => this.#sendUntilAnswered(request, name, onAttempt);

    const twice = !fresh && faults.strikes('request sent twice', name);
    const copies = twice ? [send(), sleep(dice.between(0, 15)).then(send)] : [send()];
    const answers = await Promise.all(copies);
    const binding = answers.filter(({ body }) => !NOT_REMEMBERED.includes(body.code));
    const [answer] = [...binding, ...answers];
    const expectFirstAnswer = (again) =>
      expectSame('idempotency', `a repeat of ${name}`, again, answer);
    binding.forEach(expectFirstAnswer);
    if (!fresh && faults.raging && binding.length > 0)
      repeats.push(async () => expectFirstAnswer(await send()));

    if (answer.status < 300) return answer.body;
    const allowed = typeof or === 'function' ? or() : or;
    const { code } = answer.body;
    insist('replies', allowed.includes(code), `${name} got ${JSON.stringify(answer)}`);
    tally.count('refusals', code);
    return undefined;
  }

  async #sendUntilAnswered(request, name, onAttempt) {
    const { dice, faults, trace, tally } = this.#world;
    this.#world.callsUnderWay++;
    for (let pauseMs = 20; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      const node = this.house.anyNode();
      if (!node.serving) {
        await sleep(dice.between(1, pauseMs));
        continue;
      }
      onAttempt?.();
      tally.count('totals', 'requests');
      const response = await node.request(request);
      const lost = !response || faults.strikes('reply lost', name);
      trace.note(
        `${node.name} ${name} ${request.body ?? ''} -> ${response?.statusCode} ${response?.body}`,
      );
      const answer = lost ? undefined : answerOf(response);
      if (answer && isDefinite(answer)) {
        this.#world.callsUnderWay--;
        return answer;
      }
      tally.count('totals', 'unknown outcomes');
      // Meanwhile only the workflows can finish what the request began.
      if (request.method === 'POST' && faults.strikes('retry comes an hour late', name)) {
        this.#world.callsUnderWay--;
        await new Promise((resume) => this.#world.absentCallers.push(resume));
        this.#world.callsUnderWay++;
      }
      await sleep(dice.between(1, pauseMs));
    }
  }
}

/** A batch is answered even while some of its items are in doubt. */
const isDefinite = ({ status, body }) =>
  status !== 502 && status !== 503 && !body.items?.some((item) => item.status === 503);

function answerOf({ statusCode: status, headers, body }) {
  if (!headers['content-type']?.includes('json')) return { status, body: { body } };
  const parsed = JSON.parse(body);
  // They are erased when their session ends, and then no repeat may show them.
  delete parsed.customer?.preferences;
  return { status, body: parsed };
}
