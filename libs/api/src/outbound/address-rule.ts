import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** Everything outside it is special in some way, such as the forms that embed an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

const within = (address: ipaddr.IPv4 | ipaddr.IPv6, range: Range): boolean =>
  address.kind() === range[0].kind() && address.match(range);

/** Whether an address is one of the public internet, and so none of the operator's own network. */
export function isPublicAddress(text: string): boolean {
  if (!isIP(text) || !ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  return (
    address.range() === 'unicast' && (address.kind() === 'ipv4' || within(address, GLOBAL_IPV6))
  );
}

/** A URL's host without the brackets of an IPv6 address, or the dot that may end a name. */
const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$|\.$/g, '');

const portOf = ({ port, protocol }: URL): number =>
  Number(port || (protocol === 'https:' ? 443 : 80));

interface Exception {
  readonly name?: string;
  readonly range?: Range;
  readonly port?: number;
}

/** Where Farthing may connect at a member's wish: to public addresses, and to the operator's exceptions. */
export class AddressRule {
  private readonly exceptions: readonly Exception[];

  /** Names, addresses and ranges, separated by commas. A name or an address may have a port. */
  constructor(allowed = '') {
    const entries = allowed.split(',').map((entry) => entry.trim());
    this.exceptions = entries.filter(Boolean).map(parseException);
  }

  /** Whether the URL may be fetched from one of the addresses that its host resolves to. */
  allows(url: URL, address: string): boolean {
    if (isPublicAddress(address)) return true;
    const parsed = ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
    return this.exceptions.some(
      ({ name, range, port = portOf(url) }) =>
        port === portOf(url) &&
        (name === hostOf(url) || (!!range && !!parsed && within(parsed, range))),
    );
  }

  /** False only where that is sure with no look-up, since the host is an address. */
  mayAllow(url: URL): boolean {
    return !isIP(hostOf(url)) || this.allows(url, hostOf(url));
  }
}

function parseException(entry: string): Exception {
  if (ipaddr.isValidCIDR(entry)) return { range: ipaddr.parseCIDR(entry) };
  const [, written = '', port] =
    (isIP(entry) ? [entry, entry] : /^(\[[^\]]+\]|[\w.-]+)(?::(\d{1,5}))?$/.exec(entry)) ?? [];
  const host = written.replace(/^\[|\]$|\.$/g, '').toLowerCase();
  if (host === '' || (written.startsWith('[') && !isIP(host))) {
    throw new RangeError(
      'must be hosts, host:port pairs or ranges such as 10.1.0.0/16, separated by commas',
    );
  }
  const only = port === undefined ? {} : { port: Number(port) };
  if (!isIP(host)) return { name: host, ...only };
  const address = ipaddr.process(host);
  return { range: [address, address.kind() === 'ipv4' ? 32 : 128], ...only };
}
