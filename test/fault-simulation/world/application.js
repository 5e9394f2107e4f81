import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { FEATURES } from '#server';
import { kernelProviders } from '../../../dist/apps/server/src/app.module.js';
import { createHttpApp } from '../../../dist/apps/server/src/http/http-app.js';
import { never } from './virtual-time.js';

const PROVIDERS = [...FEATURES.providers, ...FEATURES.controllers];
/** By the token under which each is asked for. */
const CLASSES = new Map(
  PROVIDERS.filter(({ useValue }) => !useValue).map((each) => [
    each.provide ?? each,
    each.useClass ?? each,
  ]),
);
const VALUES = PROVIDERS.filter(({ useValue }) => useValue).map(({ provide, useValue }) => [
  provide,
  useValue,
]);

/**
 * The real HTTP application, with room for one process after another behind it.
 *
 * Composing it takes as long as a whole seed may, so Nest does that once. Each start of a node then
 * constructs the kernel and every provider anew, and the objects that Nest holds forward to those.
 * The new objects refer only to each other, so nothing that a node had in memory outlives its crash.
 */
export class Application {
  #app;
  /** What Nest composed, until the first start turns it into stand-ins. */
  #originals;
  #instances = new Map();

  static async compose(runtime, settings) {
    // Work takes no virtual time, and no request may wait for a turn that an earlier seed's clock owed.
    const app = await createHttpApp(runtime, { ...settings, servesApi: true, sliceMs: Infinity });
    await app.getHttpAdapter().getInstance().ready();
    return new Application(app, runtime);
  }

  constructor(app, runtime) {
    this.#app = app;
    this.#originals = [
      ...kernelOf(runtime),
      ...[...CLASSES.keys()].map((type) => [type, app.get(type, { strict: false })]),
    ];
  }

  /** Puts a new process behind the routes. */
  start(runtime, isAlive) {
    const instances = new Map([...kernelOf(runtime), ...VALUES]);
    // The buses are shared, so a dead process must not reach its successor through them.
    for (const type of [CommandBus, QueryBus]) {
      const bus = this.#app.get(type);
      instances.set(type, { execute: (message) => (isAlive() ? bus.execute(message) : never()) });
    }
    const resolve = (type) => {
      if (instances.has(type)) return instances.get(type);
      if (!CLASSES.has(type)) throw new Error(`No feature provides ${type.name}`);
      const needs = Reflect.getMetadata('design:paramtypes', CLASSES.get(type)) ?? [];
      instances.set(type, new (CLASSES.get(type))(...needs.map(resolve)));
      return instances.get(type);
    };
    for (const type of CLASSES.keys()) resolve(type);
    runtime.collectBackgroundWork(resolve);
    this.#instances = instances;
    for (const [token, original] of this.#originals.splice(0)) {
      // A constant, such as the catalog of events, is the same object in every process.
      if (original !== instances.get(token)) forward(original, () => this.#instances.get(token));
    }
  }

  close() {
    return this.#app.getHttpAdapter().getInstance().close();
  }

  inject(request) {
    return this.#app.inject(request);
  }
}

const kernelOf = (runtime) =>
  kernelProviders(runtime).map(({ provide, useValue }) => [provide, useValue]);

/** Empties an object, and has it stand for whichever is current. */
function forward(object, current) {
  for (const key of Reflect.ownKeys(object)) delete object[key];
  const standIn = new Proxy(Object.getPrototypeOf(object), {
    get(_, key) {
      const target = current();
      const value = target[key];
      return typeof value === 'function' ? value.bind(target) : value;
    },
    set: (_, key, value) => Reflect.set(current(), key, value),
  });
  Object.setPrototypeOf(object, standIn);
}
