import { fail, invalidField } from '#kernel/ledger';
import { messageOf } from '#stores/drivers';

export const MAX_BODY_BYTES = 1024 * 1024;
const MAX_DEPTH = 32;

/** It drops a byte-order mark, and refuses bad bytes, which would otherwise merge distinct names. */
const utf8 = new TextDecoder('utf-8', { fatal: true });

export function parseJsonBody(bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  const body = parse(decode(bytes));
  if (typeof body !== 'object' || body === null) return body;
  for (const [field, value] of Object.entries(body)) {
    if (isDeeperThan(MAX_DEPTH - 1, value)) {
      fail(invalidField(field.slice(0, 100), `is nested more than ${MAX_DEPTH} levels deep`));
    }
  }
  return body;
}

function decode(bytes: Buffer): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return fail(invalidField('body', 'must be encoded as UTF-8'));
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the body, and so a token.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    return fail(
      invalidField('body', `is not valid JSON${position ? ` at position ${position}` : ''}`),
    );
  }
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((each) => isDeeperThan(levels - 1, each));
}
