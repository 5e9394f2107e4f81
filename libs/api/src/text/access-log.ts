export interface LoggedRequest {
  readonly visitor: string;
  /** In milliseconds since 1970, but only to the second. */
  readonly time: number;
  readonly method: string;
  /** Without the query. */
  readonly path: string;
  readonly status: number;
  /** What follows the Common Log Format part. */
  readonly rest: string;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** No server logs a request line this long. It bounds the pattern's work on malformed input. */
const MAX_COMMON_LENGTH = 32 * 1024;
const MAX_REST_LENGTH = 64 * 1024;

// host ident user [time] "request" status bytes. A user's name may hold spaces, so only one is
// matched before it: `\s+` there would try every way of sharing a long run of them.
const COMMON = /^\s*(\S+)\s+\S+\s[^[]+\[([^\]]{26})\]\s+"((?:[^"\\]|\\.)*)"\s+(\d{3})\s+(?:\d+|-)/;
/** Apache's `vhost_combined` puts the site first, which must not be taken for the visitor. */
const SITE = /^\s*[^\s:]+:\d+\s+(?=[^\s-]\S*\s+\S+\s+\S+\s+\[)/;
const WORD = /(?:(\w+)=)?(?:"((?:[^"\\]|\\.)*)"|(\S+))/g;
const TIME = /^(\d\d)\/([a-z]{3})\/(\d{4}):(\d\d:\d\d:\d\d) ([+-]\d\d)(\d\d)$/i;

/** Reads the Common Log Format part of a line, whatever follows it. */
export function parseLogLine(line: string): LoggedRequest | undefined {
  const start = line.slice(0, MAX_COMMON_LENGTH).replace(SITE, '');
  const [common = '', visitor, stamp = '', request = '', status] = COMMON.exec(start) ?? [];
  const time = parseTime(stamp);
  if (visitor === undefined || time === undefined) return undefined;
  const [method = '', target = ''] = request.split(' ');
  const path = target.replace(/\?.*/s, '');
  const rest = start.slice(common.length) + line.slice(MAX_COMMON_LENGTH);
  return { visitor, time, method, path, status: Number(status), rest };
}

/**
 * The `key=value` fields in the rest of a line. What is inside the quotes of a referrer or a user
 * agent is the visitor's own writing, and no field. Servers log an absent value as `-`.
 */
export function fieldsIn(rest: string): [name: string, value: string][] {
  if (rest.length > MAX_REST_LENGTH) return [];
  return Array.from(rest.matchAll(WORD)).flatMap(([, name, quoted, bare]) => {
    const value = quoted?.replace(/\\(["\\])/g, '$1') ?? bare ?? '';
    return name === undefined || value === '' || value === '-' ? [] : [[name, value]];
  });
}

function parseTime(stamp: string): number | undefined {
  const [, day = '', name = '', year = '', clock = '', zoneHours = '', zoneMinutes = ''] =
    TIME.exec(stamp) ?? [];
  const month = String(MONTHS.indexOf(name.toLowerCase()) + 1).padStart(2, '0');
  const date = `${year}-${month}-${day}`;
  const time = Date.parse(`${date}T${clock}${zoneHours}:${zoneMinutes}`);
  // The parser takes 31 April for 1 May.
  return Number.isNaN(time) || new Date(date).getUTCDate() !== Number(day) ? undefined : time;
}
