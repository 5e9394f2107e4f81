import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { Api } from './api.js';
import type { Lookups } from './replies.js';

export type Part = 'operator' | 'home' | 'seller';

export interface Session {
  readonly api: Api;
  /** Absent for the operator. */
  readonly member: Lookups.Caller['member'];
  readonly is: (...parts: Part[]) => boolean;
  /** By the ledger's clock, which decides what today is. */
  readonly now: () => number;
  /** Fires `change` after each command, so that whatever is shown is read again. */
  readonly commands: EventTarget;
  readonly signOut: () => void;
}

export async function signIn(key: string, onEnd: (notice?: string) => void): Promise<Session> {
  const api = new Api(key, () => onEnd('This key is not valid, or no longer.'));
  const { member, time } = await api.get<Lookups.Caller>('/v1/caller');
  const skew = Date.parse(time) - Date.now();
  const own: readonly Part[] = member?.roles ?? ['operator'];
  return {
    api,
    member,
    is: (...parts) => parts.some((part) => own.includes(part)),
    now: () => Date.now() + skew,
    commands: new EventTarget(),
    signOut: () => onEnd(),
  };
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error('Nobody has signed in');
  return session;
}
