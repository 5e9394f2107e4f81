import { eventType, fail, problem, type Slice, type StreamView } from '#kernel/ledger';
import { type Network, suspensionProblem } from '#payments/members';

export interface Terminal {
  readonly id: string;
  readonly home: string;
  readonly name: string;
  /** The ring key from which its key derives. */
  readonly keyId: string;
}

export const TerminalEnrolled = eventType<Terminal>('TerminalEnrolled');
export const TerminalRevoked = eventType<{ id: string }>('TerminalRevoked');

export const terminalNotFound = problem('terminal_not_found', 404, 'There is no such terminal.');

export function terminalStream(id: string): string {
  return /^trm_[0-9a-f]{32}$/.test(id) ? `terminal-${id}` : fail(terminalNotFound);
}

export const terminalSlice: Slice<(Terminal & { readonly revoked: boolean }) | null> = {
  category: 'terminal',
  name: 'terminal',
  version: 1,
  initial: null,
  evolve(terminal, event) {
    if (TerminalEnrolled.is(event)) return { ...event.data, revoked: false };
    return terminal && TerminalRevoked.is(event) ? { ...terminal, revoked: true } : terminal;
  },
};

export function isEnrolled(stream: StreamView, network: Network): boolean {
  const terminal = stream.state(terminalSlice);
  return !!terminal && !terminal.revoked && !suspensionProblem(network, terminal.home);
}
