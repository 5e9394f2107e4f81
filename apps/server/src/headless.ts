import { NestFactory } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { appModule } from './app.module.js';
import type { History } from './history.js';
import { createLogger } from './logger.js';
import { type Overrides, Runtime } from './runtime.js';
import { findKeyRing } from './secrets.js';
import type { Settings } from './settings.js';

export interface Headless {
  readonly commands: CommandBus;
  readonly queries: QueryBus;
  readonly runtime: Runtime;
  close(): Promise<void>;
}

/**
 * The real commands and queries with no HTTP before them. Nothing runs that acts on the passing of
 * time: each command brings its own. Beside a server, `projecting: false` leaves the lease to that.
 */
export async function startHeadless(
  settings: Settings,
  history: History,
  { projecting = true, ...overrides }: Overrides & { projecting?: boolean } = {},
): Promise<Headless> {
  const logger = createLogger('warn', process.stderr);
  const runtime = new Runtime(
    settings,
    history,
    await findKeyRing(settings, history.log),
    logger,
    overrides,
  );
  await runtime.open();
  const app = await NestFactory.createApplicationContext(appModule(runtime), {
    logger: false,
    abortOnError: false,
  });
  if (projecting) runtime.worker.start(history.projectors);
  return {
    commands: app.get(CommandBus),
    queries: app.get(QueryBus),
    runtime,
    async close() {
      await app.close();
      await runtime.close();
    },
  };
}
