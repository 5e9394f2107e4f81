import type { Instant } from '#ledger';

export interface Request {
  readonly visitor: string;
  readonly time: Instant;
  readonly method: string;
  /** Without the query. */
  readonly path: string;
  readonly status: number;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** No server logs a request line this long. It bounds the pattern's work on junk. */
const MAX_COMMON_LENGTH = 32 * 1024;

// host ident user [time] "request" status bytes. A user's name may hold spaces.
const COMMON = /^\s*(\S+)\s+\S+\s+[^[]+\[([^\]]{26})\]\s+"((?:[^"\\]|\\.)*)"\s+(\d{3})\s+(?:\d+|-)/;
/** Apache's `vhost_combined` puts the site first, which must not be taken for the visitor. */
const SITE = /^\s*[^\s:]+:\d+\s+(?=[^\s-]\S*\s+\S+\s+\S+\s+\[)/;
const TIME = /^(\d\d)\/([a-z]{3})\/(\d{4}):(\d\d:\d\d:\d\d) ([+-]\d\d)(\d\d)$/i;

/** Reads the Common Log Format part of a line, whatever follows it. */
export function parseLogLine(line: string): Request | undefined {
  const [, visitor, stamp = '', request = '', status] =
    COMMON.exec(line.slice(0, MAX_COMMON_LENGTH).replace(SITE, '')) ?? [];
  const time = parseTime(stamp);
  if (visitor === undefined || time === undefined) return undefined;
  const [method = '', target = ''] = request.split(' ');
  return { visitor, time, method, path: target.replace(/\?.*/s, ''), status: Number(status) };
}

function parseTime(stamp: string): Instant | undefined {
  const [, day = '', name = '', year = '', clock = '', zoneHours = '', zoneMinutes = ''] =
    TIME.exec(stamp) ?? [];
  const month = String(MONTHS.indexOf(name.toLowerCase()) + 1).padStart(2, '0');
  const date = `${year}-${month}-${day}`;
  const time = Date.parse(`${date}T${clock}${zoneHours}:${zoneMinutes}`);
  // The parser takes 31 April for 1 May.
  return Number.isNaN(time) || new Date(date).getUTCDate() !== Number(day) ? undefined : time;
}
