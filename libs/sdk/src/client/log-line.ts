import { isIP } from 'node:net';

type Fields = Record<string, string | number | undefined>;

/** A line of an access log, for a delivery that was complete. Its fields say what was delivered. */
export function logLine(address: string | undefined, time: number, fields: Fields): string {
  const [, day, month, year, clock] = new Date(time).toUTCString().split(' ');
  const stamp = `${[day, month, year].join('/')}:${String(clock)} +0000`;
  const host = address !== undefined && isIP(address) ? address : '-';
  const pairs = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${JSON.stringify(String(value))}`);
  return `${host} - - [${stamp}] "GET / HTTP/1.1" 200 - ${pairs.join(' ')}`;
}
