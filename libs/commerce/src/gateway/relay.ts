import type { IncomingMessage, ServerResponse } from 'node:http';
import { OutboundError } from '#api/outbound';
import { type Problem, problem } from '#kernel/ledger';
import { LINGER_MS } from '#sdk/paywall';
import { headersForCustomer } from './origin.js';
import { sandboxFor } from './sandbox.js';

/** How long a customer may read nothing. */
const STALL_MS = 60_000;

const TROUBLES: Record<OutboundError['kind'], Problem> = {
  forbidden: problem(
    'origin_forbidden',
    502,
    "The seller's server has an address that the gateway may not call. Nothing was charged.",
  ),
  timeout: problem(
    'origin_timeout',
    504,
    "The seller's server took too long. Nothing was charged.",
  ),
  failed: problem('origin_failed', 502, "The seller's server failed. Nothing was charged."),
};

export const troubleOf = (error: unknown): Problem =>
  TROUBLES[error instanceof OutboundError ? error.kind : 'failed'];

/** Why a reply is not passed on, if it is not. An error's body stays behind, since it was not paid for. */
export function replyProblem({ statusCode: status = 0 }: IncomingMessage): Problem | undefined {
  if ((status >= 200 && status < 300) || status === 304) return undefined;
  // These would be about the gateway's own credentials or payment, which the customer cannot mend.
  const aboutTheRequest = status >= 400 && status < 500 && ![401, 402, 403, 407].includes(status);
  const detail = `The seller's server answered ${status}. Nothing was charged.`;
  return aboutTheRequest ? problem('origin_refused', status, detail) : TROUBLES.failed;
}

/** Streams a reply no faster than the customer reads it, so that memory does not grow with its size. */
export async function relay(
  reply: IncomingMessage,
  response: ServerResponse,
  timeoutMs: number,
): Promise<void> {
  response.statusCode = reply.statusCode as number;
  const headers = {
    ...headersForCustomer(reply.headers),
    ...sandboxFor(reply.headers['content-type']),
  };
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);

  // After the customer has left, only a body of unknown length is read on, to learn how long it was.
  let leaving: NodeJS.Timeout | undefined;
  const onClose = (): void => {
    leaving = setTimeout(
      () => reply.destroy(),
      reply.headers['content-length'] === undefined ? LINGER_MS : 0,
    );
  };
  if (response.destroyed) onClose();
  else response.once('close', onClose);

  let waitingForCustomer = false;
  const silence = setTimeout(() => {
    if (!waitingForCustomer) reply.destroy(new OutboundError('timeout'));
  }, timeoutMs);
  try {
    for await (const chunk of reply) {
      if (!response.write(chunk)) {
        waitingForCustomer = true;
        await drained(response);
        waitingForCustomer = false;
      }
      silence.refresh();
    }
    response.end();
  } finally {
    clearTimeout(silence);
    clearTimeout(leaving);
    response.off('close', onClose);
  }
}

function drained(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const stalled = setTimeout(() => response.destroy(), STALL_MS);
    const done = (): void => {
      clearTimeout(stalled);
      response.off('drain', done).off('close', done);
      resolve();
    };
    if (response.destroyed) done();
    else response.on('drain', done).on('close', done);
  });
}
