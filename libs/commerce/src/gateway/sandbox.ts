import type { IncomingMessage } from 'node:http';
import type { PublicUrl } from '#api/http';

/**
 * Without `allow-same-origin`, a seller's page has an origin of its own that matches no other. It can
 * neither read Farthing's pages nor send its cookie, and its links count as another site's.
 */
const PAGE = {
  'content-security-policy':
    'sandbox allow-scripts allow-forms allow-popups allow-modals allow-downloads',
  'referrer-policy': 'no-referrer',
};

/**
 * A browser's player fetches a recording a second time, which from an origin of its own would come
 * without the cookie. So a recording keeps Farthing's, runs nothing, and is named in what it fetches.
 */
const RECORDING = {
  'content-security-policy':
    "sandbox allow-same-origin allow-downloads; default-src 'none'; media-src 'self'",
  'referrer-policy': 'same-origin',
};

/** Browsers take the last of several types, and show any `+xml` as a page. */
const RECORDING_TYPE = /^(audio|video)\/[\w.-]+(;[^,]*)?$/i;

/** The headers that keep a seller's content from acting in Farthing's name. */
export const sandboxFor = (contentType = ''): Record<string, string> =>
  RECORDING_TYPE.test(contentType) ? RECORDING : PAGE;

/** Whether one content asks for another, as a playlist does. That is no wish of the customer's. */
export function comesFromOtherContent(
  { headers: { referer = '' }, url = '' }: IncomingMessage,
  publicUrl: PublicUrl,
): boolean {
  return referer.startsWith(publicUrl.of('/c/')) && referer !== publicUrl.of(`/${url.slice(1)}`);
}
