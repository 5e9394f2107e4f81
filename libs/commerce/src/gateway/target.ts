import type { Content } from './content.js';

const MAX_DECODINGS = 4;

/**
 * Whether a segment stays one harmless segment, however often an origin decodes it and whichever
 * marks it takes for separators: some servers read `\`, and some drop what follows `;`.
 */
function isPlainSegment(segment: string): boolean {
  let text = segment;
  for (let round = 0; round < MAX_DECODINGS; round++) {
    // eslint-disable-next-line no-control-regex
    if (/[/\\\x00-\x1f]|^[.\s]*\.[.\s]*(;|$)/.test(text.normalize('NFKC'))) return false;
    if (!/%[0-9a-f]{2}/i.test(text)) return true;
    try {
      text = decodeURIComponent(text.replace(/%(?![0-9a-f]{2})/gi, '%25'));
    } catch {
      // Bytes that are not UTF-8, such as an overlong spelling of a dot.
      return false;
    }
  }
  return false;
}

const nameOf = (pair: string): string => [...new URLSearchParams(pair).keys()].join().toLowerCase();

/**
 * The origin's URL for the part of a gateway URL that follows the content's id, or nothing where
 * that would leave the registration. Only a prefix passes a path or a query on.
 */
export function targetOf(
  content: Pick<Content, 'url' | 'prefix'>,
  path: string,
  query: string,
): URL | undefined {
  const base = new URL(content.url);
  if (!content.prefix) return path === '' ? base : undefined;
  const rest = path.replace(/^\//, '');
  if (!rest.split('/').every(isPlainSegment) || rest.startsWith('/')) return undefined;

  const target = new URL(base);
  target.pathname = base.pathname + rest;
  // The registration's own parameters are the seller's word, and a customer cannot overrule them.
  const fixed = base.search.slice(1).split('&').filter(Boolean);
  const passed = query
    .split('&')
    .filter(
      (pair) =>
        pair && !pair.split(';').some((part) => fixed.some((own) => nameOf(own) === nameOf(part))),
    );
  target.search = [...fixed, ...passed].join('&');
  return target.pathname.startsWith(base.pathname) ? target : undefined;
}

/** The part of an origin's URL that follows a prefix, if it lies under that prefix. */
export function pathWithin(content: Pick<Content, 'url' | 'prefix'>, url: URL): string | undefined {
  const base = new URL(content.url);
  // The registration's own query is not for customers to see.
  const within =
    content.prefix &&
    base.search === '' &&
    url.origin === base.origin &&
    url.pathname.startsWith(base.pathname);
  return within ? url.pathname.slice(base.pathname.length) + url.search : undefined;
}
