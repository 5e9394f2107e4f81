import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { problem } from '#kernel/ledger';
import { closeWith } from './problem-filter.js';

/** Closing many at a time spares a search for each new connection. */
const KEPT_SHARE = 0.9;

const crowded = problem(
  'overloaded',
  503,
  'This node has too many connections. Nothing was done: send the request again.',
);

/**
 * Beyond the limit, closes the oldest connections that have no request under way. Node's own limit
 * drops the newest without a word, so idle connections would lock out every caller and every probe.
 */
export function limitConnections(
  server: Server,
  limit: number,
  busySockets: () => ReadonlySet<Socket>,
  onProblem: (code: string) => void,
): void {
  const open = new Set<Socket>();
  server.on('connection', (newest: Socket) => {
    open.add(newest.on('close', () => open.delete(newest)));
    if (open.size <= limit) return;
    const busy = busySockets();
    for (const socket of open) {
      if (open.size <= (socket === newest ? limit : limit * KEPT_SHARE)) return;
      if (busy.has(socket)) continue;
      open.delete(socket);
      onProblem(crowded.code);
      closeWith(crowded, socket);
    }
  });
}
