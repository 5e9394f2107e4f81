import { readSettings, type ServerOptions, startServer } from '#server';

/** Serves until SIGINT or SIGTERM. */
export async function serve(
  options: Pick<ServerOptions, 'host' | 'port' | 'role'> & { data: string },
): Promise<void> {
  // `on` and not `once`: under npm, Ctrl-C arrives twice, and the second must not cut the stop short.
  const stopAsked = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const server = await startServer(readSettings(process.env, options.data), options);
  try {
    await Promise.race([stopAsked, server.opened.then(() => stopAsked)]);
  } finally {
    await server.close();
  }
}
