import { useEffect, useState } from 'preact/hooks';
import { type Api, type ApiError, asApiError, withQuery } from './api.js';
import type { List } from './replies.js';
import { useSession } from './session.js';

const LIVE_EVERY_MS = 3000;
/** A slow query is asked less often, so that an open console takes little of a node's time. */
const REST_PER_WORK = 10;
const MAX_REST_MS = 120_000;

export interface Answer<Data> {
  readonly data?: Data;
  readonly error?: ApiError;
  /** `data` still answers the question before. */
  readonly outdated: boolean;
  readonly retry: () => void;
}

export interface QueryOptions {
  readonly live?: boolean;
  /** Follows a list's `next` to its end. */
  readonly whole?: boolean;
}

export function useQuery<Data>(address: string, { live, whole }: QueryOptions = {}): Answer<Data> {
  const { api, commands } = useSession();
  const [latest, setLatest] = useState<{ address?: string; data?: Data; error?: ApiError }>({});
  const [round, setRound] = useState(0);
  const retry = () => setRound((count) => count + 1);

  useEffect(() => {
    const left = new AbortController();
    const { signal } = left;
    let timer: number | undefined;
    const whenSeen = () => {
      if (document.hidden)
        document.addEventListener('visibilitychange', retry, { once: true, signal });
      else retry();
    };
    const started = performance.now();
    void (whole ? wholeList(api, address, signal) : api.get(address, signal))
      .then((data) => ({ data: data as Data }))
      .catch((error: unknown) => ({ error: asApiError(error) }))
      .then((outcome) => {
        if (signal.aborted) return;
        // Through an outage the last figures stay, but never as the answer to another question.
        setLatest(({ address: before, data }) => ({
          address,
          data: before === address ? data : undefined,
          ...outcome,
        }));
        const rest = Math.min(REST_PER_WORK * (performance.now() - started), MAX_REST_MS);
        if (live) timer = window.setTimeout(whenSeen, Math.max(LIVE_EVERY_MS, rest));
      });
    commands.addEventListener('change', retry, { signal });
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [api, commands, address, live, whole, round]);

  const outdated = latest.address !== address;
  return { data: latest.data, error: outdated ? undefined : latest.error, outdated, retry };
}

async function wholeList(api: Api, address: string, signal: AbortSignal): Promise<List<unknown>> {
  const pageAt = (cursor?: string) =>
    api.get<List<unknown>>(withQuery(address, { limit: 1000, cursor }), signal);
  const list = await pageAt();
  while (list.next !== undefined) {
    const { items, next } = await pageAt(list.next);
    list.items.push(...items);
    list.next = next;
  }
  return list;
}
