import { readSettings, type ServerOptions, startServer } from '#server';

/** Serves until SIGINT or SIGTERM. */
export async function serve(
  options: Pick<ServerOptions, 'host' | 'port' | 'role'> & { data: string },
): Promise<void> {
  const stopAsked = whenStopAsked();
  const settings = readSettings(process.env, options.data);

  const server = await startServer(settings, { ...options, threaded: true });
  try {
    await Promise.race([stopAsked, server.opened.then(() => stopAsked)]);
  } finally {
    await server.close();
  }
}

export function whenStopAsked(): Promise<unknown> {
  return new Promise((resolve) => {
    // `on` and not `once`: under npm, Ctrl-C arrives twice, and the second must not cut the stop short.
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
    // npm passes SIGTERM to the shell between us, which dies without passing it on.
    if (!['start', 'demo', 'npx'].includes(process.env.npm_lifecycle_event ?? '')) return;
    const shell = process.ppid;
    setInterval(() => {
      if (process.ppid !== shell) resolve('orphaned');
    }, 200).unref();
  });
}
