import { SetupError } from '#stores/drivers';

const SHAPE =
  /^esdb(?<discover>\+discover)?:\/\/(?:(?<user>[^:/?]+):(?<password>[^/?]*)@)?(?<hosts>[^/?@]+)\/?(?:\?(?<query>[^@]*))?$/;
const HOST = /^(?<name>[\w.-]+|\[[\da-f:]+\])(?::(?<port>\d{1,5}))?$/i;
const DEFAULT_PORT = 2113;
const MAX_PORT = 65_535;

const OPTIONS = ['tls', 'tlsCAFile', 'userCertFile', 'userKeyFile', 'connectionName'] as const;

/** Other clients' URLs have these. Here the leader is always asked, under one time limit. */
const IGNORED_OPTIONS = [
  'nodePreference',
  'defaultDeadline',
  'discoveryInterval',
  'gossipTimeout',
  'maxDiscoverAttempts',
  'keepAliveInterval',
  'keepAliveTimeout',
  'throwOnAppendFailure',
  'tlsVerifyCert',
];

export type UrlOptions = Partial<Record<(typeof OPTIONS)[number], string>>;

export interface ParsedUrl {
  /** Each as `host:port`. */
  readonly addresses: readonly [string, ...string[]];
  /** Whether to ask the addresses who leads, rather than go straight to the only one. */
  readonly discover: boolean;
  /** As `user:password`. */
  readonly login: string | undefined;
  readonly options: UrlOptions;
}

export function parseUrl(url: string): ParsedUrl {
  const { discover, user, password = '', hosts, query = '' } = SHAPE.exec(url.trim())?.groups ?? {};
  const [first, ...others] = hosts?.split(',').map(parseAddress) ?? [];
  if (!first) {
    throw badUrl(
      'it must look like esdb://user:password@host:2113?tls=true, with special characters percent-encoded',
    );
  }
  return {
    addresses: [first, ...others],
    discover: discover !== undefined || others.length > 0,
    login: user && `${decode(user)}:${decode(password)}`,
    options: parseOptions(query),
  };
}

/** The reason must quote nothing from the URL: in a malformed one, any part may be the password. */
export function badUrl(reason: string): SetupError {
  return new SetupError(`The EventStoreDB URL is not usable: ${reason}`);
}

function parseAddress(host: string): string {
  const { name, port = DEFAULT_PORT } = HOST.exec(host.trim())?.groups ?? {};
  if (!name || Number(port) < 1 || Number(port) > MAX_PORT) {
    throw badUrl(`each host must be a name or an address, with a port from 1 to ${MAX_PORT}`);
  }
  return `${name}:${port}`;
}

function parseOptions(query: string): UrlOptions {
  const options: UrlOptions = {};
  for (const pair of query.split('&').filter(Boolean)) {
    const [, key = '', value = ''] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
    const isKey = (name: string): boolean => name.toLowerCase() === key.toLowerCase();
    const option = OPTIONS.find(isKey);
    if (option) options[option] = decode(value);
    else if (!IGNORED_OPTIONS.some(isKey)) {
      throw badUrl(`an option is unknown or has no value. It takes ${OPTIONS.join(', ')}`);
    }
  }
  return options;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badUrl('a percent sign must be written as %25');
  }
}
