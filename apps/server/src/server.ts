import { type AddressInfo, isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import type { AnyProjection } from '#kernel/projections';
import { messageOf, SetupError, StoreUnavailable } from '#stores/drivers';
import { History } from './history.js';
import { createHttpApp } from './http/http-app.js';
import { createLogger } from './logger.js';
import { type Overrides, Runtime } from './runtime.js';
import { findKeyRing, findOperatorKey, operatorKeyFile } from './secrets.js';
import type { Settings } from './settings.js';
import { closeStores, openStores, type Stores } from './stores.js';

const REOPEN_EVERY_MS = 500;
const DRAIN_MS = 8000;
const STRONG_KEY_LENGTH = 24;

export interface ServerOptions extends Overrides {
  readonly host: string;
  readonly port: number;
  /** `api` leaves the background work to other nodes, and `worker` does nothing else. */
  readonly role?: 'api' | 'worker';
  readonly logger?: Logger;
  readonly stores?: Stores;
  /** Has embedded stores write on threads of their own, which needs the compiled code. */
  readonly threaded?: boolean;
  readonly projections?: readonly AnyProjection[];
}

export interface Server {
  readonly url: string;
  /** Ends once the ledger is open. It fails if the stores, when at last reached, must not be served. */
  readonly opened: Promise<void>;
  /** Answers the requests under way, finishes the background work in hand, and closes the stores. */
  close(): Promise<void>;
}

export async function startServer(settings: Settings, options: ServerOptions): Promise<Server> {
  const { logger = createLogger(settings.logLevel), role, threaded } = options;
  const stores =
    options.stores ??
    openStores(settings, { threaded, onSetAside: (message) => logger.error(message) });
  try {
    const history = new History(stores, options.projections);
    const runtime = new Runtime(
      settings,
      history,
      await findKeyRing(settings, history.log),
      logger,
      options,
    );
    const servesApi = role !== 'worker';
    const operatorKey = servesApi ? strongOperatorKey(settings, options.host, logger) : undefined;
    stores.events.scanForDamage();
    stores.vault.scanForDamage();
    // A wrong ring or store is refused before the port opens. A store that is down is waited for.
    await tryToOpen(runtime);

    const app = await createHttpApp(runtime, { ...settings, operatorKey, servesApi });
    const url = await listen(app, options);
    runtime.publicUrl.base = settings.publicUrl ?? url;
    const keyFile = servesApi && !settings.operatorKey ? operatorKeyFile(settings) : undefined;
    logger.info({ url, role, operatorKeyFile: keyFile }, `Farthing is listening on ${url}`);

    const closing = new AbortController();
    const opened = keepTryingToOpen(runtime, closing.signal).then(() => {
      if (role !== 'api' && !closing.signal.aborted) runtime.startWorker();
    });
    let closed: Promise<void> | undefined;
    const close = async (): Promise<void> => {
      closing.abort();
      await Promise.allSettled([opened, drain(app)]);
      await runtime.close();
      logger.info('Farthing has stopped');
    };
    return { url, opened, close: () => (closed ??= close()) };
  } catch (error) {
    await closeStores(stores);
    throw error;
  }
}

function strongOperatorKey(settings: Settings, host: string, logger: Logger): string {
  const key = findOperatorKey(settings);
  if (key.length >= STRONG_KEY_LENGTH) return key;
  const complaint = `FARTHING_OPERATOR_KEY has fewer than ${STRONG_KEY_LENGTH} characters`;
  if (!/^(localhost|127\.[\d.]+|::1)$/.test(host)) {
    throw new SetupError(`${complaint}, which is too few to serve beyond loopback.`);
  }
  logger.warn(`${complaint}, so it serves on loopback only`);
  return key;
}

async function tryToOpen(runtime: Runtime): Promise<void> {
  try {
    await runtime.open();
  } catch (error) {
    if (!(error instanceof StoreUnavailable)) throw error;
    runtime.logger.warn({ reason: error.message }, 'Waiting for a store');
  }
}

async function keepTryingToOpen(runtime: Runtime, closing: AbortSignal): Promise<void> {
  while (!runtime.opened && !closing.aborted) {
    await sleep(REOPEN_EVERY_MS);
    await tryToOpen(runtime);
  }
}

async function listen(app: NestFastifyApplication, { host, port }: ServerOptions): Promise<string> {
  try {
    await app.listen(port, host);
  } catch (error) {
    await app.close();
    throw new SetupError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
  }
  const bound = app.getHttpServer().address() as AddressInfo;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${bound.port}`;
}

async function drain(app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpServer();
  // A kept-alive connection that was busy at the start would otherwise stay open after its reply.
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const limit = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await app.close().finally(() => {
    clearInterval(sweep);
    clearTimeout(limit);
  });
}
