import { Clock, steadyClock } from '#kernel/ledger';
import { createLogger, History, readSettings } from '#server';
import { StoreUnavailable } from '#stores/drivers';
import { KeyRing } from '#stores/keys';
import { Runtime } from '../../../dist/apps/server/src/runtime.js';
import { memoryStores } from '../stores/index.js';
import { Application } from './application.js';
import { Connection } from './connection.js';
import { never, sleep } from './virtual-time.js';

export const OPERATOR_KEY = 'the-operator-key-of-the-simulation';
const SETTINGS = readSettings(
  { FARTHING_OPERATOR_KEY: OPERATOR_KEY, FARTHING_STRANGER_RATE: '999999999' },
  'unused',
);
/** What background work may fail with, when all that is wrong is a fault. */
const EXCUSES = [
  /an injected fault/,
  /is unavailable, and the request may or may not have taken effect/,
  /Other nodes kept writing/,
  /projection (has not caught up|is being built anew)/,
  /house \w+ (does not answer|answered with status 503)/,
  /clocks differ by more than five minutes/,
];

/** An application for a node to run in. Compose it outside virtual time, and use it for any number of seeds. */
export function composeApplication() {
  const ring = KeyRing.parse(KeyRing.generate());
  const runtime = new Runtime(SETTINGS, new History(memoryStores()), ring, createLogger('silent'), {
    clock: new Clock(),
  });
  return Application.compose(runtime, SETTINGS);
}

/** One machine of a house. It runs one process after another, each until it crashes. */
export class Node {
  skewMs = 0;
  /** The running process's way to the stores. */
  connection;
  #serving = false;
  #waiting = new Set();
  #world;
  #house;
  #application;

  constructor(world, house, name, application) {
    this.name = name;
    this.#world = world;
    this.#house = house;
    this.#application = application;
  }

  async start() {
    const { internet, dice, trace } = this.#world;
    const connection = (this.connection = new Connection(this.#world, this));
    const runtime = new Runtime(
      SETTINGS,
      new History(connection.to(this.#house.stores)),
      this.#house.ring,
      this.#logger(),
      {
        // The simulation's own jumps stand for time that passes, and the longest is an hour.
        clock: steadyClock({
          wall: () => Date.now() + this.skewMs + connection.excursionMs,
          largestStepMs: 2 * 3_600_000,
        }),
        snapshotEvery: dice.pick([2, 5, 16, 64]),
      },
    );
    runtime.outbound.send = (request) => (connection.alive ? internet.send(request) : never());
    while (!runtime.opened) {
      await runtime.open().catch((error) => {
        if (!(error instanceof StoreUnavailable)) throw error;
        return sleep(100);
      });
    }
    this.#application.start(runtime, () => connection.alive);
    void this.#world.curtain.then(() => runtime.startWorker());
    this.#serving = true;
    trace.note(`${this.name} is up`);
  }

  /** The process gets no further answer from anything, and so never acts again. */
  crash(downUntil = sleep(this.#world.dice.between(10, 600))) {
    this.connection.alive = this.#serving = false;
    for (const hangUp of this.#waiting) hangUp();
    this.#waiting.clear();
    void downUntil.then(() => this.start());
  }

  get serving() {
    return this.#serving;
  }

  /** The response, or nothing if the node is down or dies first. */
  request(request) {
    return new Promise((resolve) => {
      const hangUp = () => resolve(undefined);
      if (!this.#serving) return hangUp();
      this.#waiting.add(hangUp);
      this.#application
        .inject(request)
        .then(resolve, hangUp)
        .finally(() => this.#waiting.delete(hangUp));
    });
  }

  /** A fault may make work fail for a while. Anything else that a node complains of is a bug. */
  #logger() {
    const write = (line) => {
      const { level, reason, consumer, message, projections, msg } = JSON.parse(line);
      // What the faults of restores and of the vault are meant to bring about.
      if (projections || /^The vault lacks \d+ entr\w+ that the log names \(user: \d+\)/.test(msg))
        return;
      if (level === 'warn' && EXCUSES.some((excuse) => excuse.test(reason))) return;
      // A node that is folding a copy which has been replaced misses its documents, says so, and then
      // has its checkpoint refused. A consumer that has really stopped is found at the end.
      if (consumer && /^Document .* is missing$/.test(message)) return;
      // No one awaits this, so it ends the run wherever that is.
      void Promise.reject(new Error(`node's log: ${this.name} says ${line.trim()}`));
    };
    return createLogger('warn', { write });
  }
}
