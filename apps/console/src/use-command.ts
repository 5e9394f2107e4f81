import { useRef, useState } from 'preact/hooks';
import { type ApiError, asApiError, type Command } from './api.js';
import { useSession } from './session.js';

/** `crypto.randomUUID` is missing over plain HTTP. */
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Sends commands. After a lost reply the same one keeps its key, so that trying again has one effect. */
export function useCommand() {
  const { api, commands } = useSession();
  const [state, setState] = useState<{ busy?: boolean; error?: ApiError }>({});
  const unanswered = useRef(new Map<string, string>()).current;

  async function send<Reply>(command: Command): Promise<Reply | undefined> {
    const text = JSON.stringify(command);
    const key = unanswered.get(text) ?? newKey();
    unanswered.set(text, key);
    setState({ busy: true });
    try {
      const reply = await api.send<Reply>(command, key);
      unanswered.delete(text);
      setState({});
      return reply;
    } catch (thrown) {
      const error = asApiError(thrown);
      if (!error.outcomeUnknown && error.status !== 429) unanswered.delete(text);
      setState({ error });
      return undefined;
    } finally {
      commands.dispatchEvent(new Event('change'));
    }
  }

  return { ...state, send, forgetError: () => setState({}) };
}
