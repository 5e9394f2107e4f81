import { CHECKPOINTS } from '#kernel/projections';
import { StoreUnavailable } from '#stores/drivers';
import { never, sleep } from './virtual-time.js';

const STORE_NAMES = { events: 'event store', readStore: 'read store', vault: 'vault' };
const READS = [
  'readStream',
  'readAll',
  'head',
  'get',
  'scan',
  'names',
  'list',
  'sealedBy',
  'place',
];
export const LATEST_LANDING_MS = 1500;

/** All that lies between one process and the stores. It is slow at random, and it is where faults strike. */
export class Connection {
  alive = true;
  /** How far off this process's wall clock is, for a moment. */
  excursionMs = 0;
  #stalledUntil = 0;
  #cutUntil = 0;
  /** The requests that have appended, by correlation id. */
  #begun = new Set();
  /** Appends whose every resend fails too, so that the caller is left in doubt. */
  #doomed = new Set();
  #world;
  #node;

  constructor(world, node) {
    this.#world = world;
    this.#node = node;
  }

  /** The stores as this process sees them. */
  to(stores) {
    const connect = (port, store) => {
      const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(store));
      const through =
        (method) =>
        (...args) =>
          this.#call({ port, method, args, perform: () => store[method](...args) });
      return Object.fromEntries(methods.map((method) => [method, through(method)]));
    };
    return Object.fromEntries(
      Object.entries(stores).map(([port, store]) => [port, connect(port, store)]),
    );
  }

  stall(milliseconds) {
    this.#stalledUntil = performance.now() + milliseconds;
  }

  cut(milliseconds) {
    this.#cutUntil = performance.now() + milliseconds;
  }

  get sound() {
    return performance.now() >= Math.max(this.#stalledUntil, this.#cutUntil);
  }

  async #call(call) {
    if (!this.alive) return never();
    const { dice } = this.#world;
    // Most calls to the other stores take no time, since each timer costs more than the call.
    const slow = dice.chance(call.port === 'events' ? 0.7 : 0.03);
    const stalledMs = this.#stalledUntil - performance.now();
    if (slow || stalledMs > 0) await sleep(Math.max(stalledMs, dice.between(0, 4)));
    try {
      if (performance.now() < this.#cutUntil) throw unavailable(call);
      if (call.method === 'append') return await this.#append(call);
      return await (READS.includes(call.method) ? this.#read(call) : this.#write(call));
    } finally {
      if (slow) await sleep(dice.between(0, 4));
      if (!this.alive) await never();
    }
  }

  #read(call) {
    if (this.#strikes('read fails', call.method)) throw unavailable(call);
    return call.perform();
  }

  #write(call) {
    const name = call.args[0]?.name ?? call.port;
    if (name === CHECKPOINTS.name && this.#strikes('checkpoint not saved', call.args[1]._id))
      throw unavailable(call);
    return this.#writeInDoubt(call, 'write', `${call.method} ${name}`);
  }

  async #append(call) {
    const { events } = call.args[0];
    const [{ id, metadata }, { type }] = [events[0], events.at(-1)];
    if (this.#doomed.has(id)) throw unavailable(call);

    const isLaterStep = this.#begun.has(metadata.correlationId);
    this.#begun.add(metadata.correlationId);
    if (isLaterStep && this.#crashes('crash between steps', type)) return never();
    if (this.#crashes('crash before an append', type)) return never();
    try {
      await this.#writeInDoubt(call, 'append', type);
    } catch (error) {
      if (error instanceof StoreUnavailable && this.#world.dice.chance(0.4)) this.#doomed.add(id);
      throw error;
    }
    return this.#crashes('crash after an append', type) ? never() : undefined;
  }

  /** The three things that a store's silence can mean. */
  async #writeInDoubt(call, kind, detail) {
    if (this.#strikes(`${kind} fails`, detail)) throw unavailable(call);
    if (this.#strikes(`${kind} lands late`, detail)) {
      void sleep(this.#world.dice.between(1, LATEST_LANDING_MS))
        .then(call.perform)
        .catch(() => undefined);
      throw unavailable(call);
    }
    const result = await call.perform();
    if (this.#strikes(`${kind} reply lost`, detail)) throw unavailable(call);
    return result;
  }

  #crashes(fault, type) {
    if (!this.#strikes(fault, type)) return false;
    this.#node.crash();
    return true;
  }

  #strikes(fault, detail) {
    return this.alive && this.#world.faults.strikes(fault, `${this.#node.name} ${detail}`);
  }
}

const unavailable = ({ port }) => new StoreUnavailable(STORE_NAMES[port], 'an injected fault');
