import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '#testing';
import { foundMarket } from './market.js';
import { requestsOf } from './requests.js';

const CALLERS = 16;
const PAUSE_MS = 200;
const PATIENCE_MS = 120_000;

/** Whether an answer says what became of its command. */
export const isFinal = (answer) => answer !== undefined && ![429, 503].includes(answer.status);

/**
 * A mixed load that remembers every request. A command has an `answer` once it is acknowledged, and
 * is unknown until then. The load sends nothing twice: a retry would hide a loss from the verdict.
 */
export class Load {
  requests = [];
  acknowledged = 0;
  /** How often each sort of failure came: `no reply`, or a status and a code. */
  failures = {};

  constructor(market) {
    this.market = market;
    this.next = requestsOf(market);
  }

  static async start(url) {
    const load = new Load(await foundMarket(url));
    await load.insertCards();
    return load;
  }

  get commands() {
    return this.requests.flatMap(({ commands }) => commands);
  }

  /** A card's session is shorter than a long run. */
  async insertCards() {
    for (const card of this.market.cards)
      card.session = await this.market.network.insert(card.chip);
  }

  /** Keeps every caller busy until the scene ends, and then waits for the requests under way. */
  async during(scene) {
    let over = false;
    const callers = Array.from({ length: CALLERS }, async () => {
      while (!over) {
        const request = this.next(`k${this.requests.length}`);
        this.requests.push(request);
        if (!(await this.attempt(request))) await sleep(PAUSE_MS);
      }
    });
    try {
      return await scene();
    } finally {
      over = true;
      await Promise.all(callers);
    }
  }

  /** Ends when this many more commands are acknowledged. */
  acknowledges(count) {
    return this.grows(() => this.acknowledged, count);
  }

  /** Ends when this many more commands have met that failure. */
  meets(failure, count) {
    return this.grows(() => this.failures[failure] ?? 0, count);
  }

  /** Sends a request and notes what it learns. It says whether all of it was acknowledged. */
  async attempt(request) {
    const answers = await this.send(request);
    request.commands.forEach((command, index) => {
      const answer = answers[index];
      if (!isFinal(answer)) {
        const failure = answer ? `${answer.status} ${answer.body.code}` : 'no reply';
        this.failures[failure] = (this.failures[failure] ?? 0) + 1;
      } else if (!command.answer) {
        command.answer = answer;
        this.acknowledged++;
        if (answer.status === 201) command.done?.(answer.body);
      }
    });
    return request.commands.every(({ answer }) => answer);
  }

  /** The answer to each command of a request, where there is one. */
  async send({ caller, path, body, key, kind, commands }) {
    const headers = { 'idempotency-key': key, 'x-correlation-id': key };
    const reply = await this.market.network[caller]
      .send('POST', path, body, headers)
      .catch(() => undefined);
    if (!reply) return [];
    if (kind === 'batch' && reply.status === 201)
      return reply.body.items.map((item) => ({
        status: item.code ? item.status : 201,
        body: item,
      }));
    return commands.map(() => ({ status: reply.status, body: reply.body }));
  }

  async grows(measure, count) {
    const goal = measure() + count;
    await eventually(() => {
      if (measure() < goal)
        throw new Error(`The load is stuck, after ${JSON.stringify(this.failures)}`);
    }, PATIENCE_MS);
  }
}
