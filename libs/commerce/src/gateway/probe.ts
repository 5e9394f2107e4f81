import { type Outbound, OutboundError } from '#api/outbound';
import { findIdentifier, isMarkup, type KnownIdentifier } from '#sdk/paywall';
import { fetchFromOrigin, type Fetching } from './origin.js';

/** With these an origin would answer with a part of the document, or with none. */
const NARROWING = /^(range|if-.*)$/;

/** Reads the start of what a fetch would give, to find its identifier, and then hangs up. */
export async function probe(
  outbound: Outbound,
  fetching: Omit<Fetching, 'signal'>,
): Promise<KnownIdentifier> {
  const headers = Object.fromEntries(
    Object.entries(fetching.headers).filter(([name]) => !NARROWING.test(name)),
  );
  const signal = AbortSignal.timeout(outbound.timeoutMs);
  const reply = await fetchFromOrigin(outbound, { ...fetching, headers, signal });
  if ('redirect' in reply) throw new OutboundError('failed');
  try {
    if (reply.statusCode !== 200) throw new OutboundError('failed');
    if (!isMarkup(reply.headers['content-type'])) return { markup: false };
    return {
      markup: true,
      identifier: await findIdentifier(reply, reply.headers['content-encoding']),
    };
  } finally {
    reply.destroy();
  }
}
