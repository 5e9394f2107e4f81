import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { AddressRule } from '#api/outbound';
import { messageOf, SetupError } from '#stores/drivers';
import { KeyRing } from '#stores/keys';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const DEFAULT_GATEWAY_TIMEOUT_SECONDS = 20;
const DEFAULT_STRANGER_RATE = 100;
const DEFAULT_MAX_REQUESTS = 2048;
const DEFAULT_MAX_CONNECTIONS = 10_000;

export interface Settings {
  readonly dataFolder: string;
  readonly operatorKey?: string;
  readonly keyRing?: KeyRing;
  readonly eventStoreUrl?: string;
  readonly eventStoreNamespace?: string;
  readonly mongoUrl?: string;
  readonly publicUrl?: string;
  /** Addresses and ranges whose `X-Forwarded-For` is believed. */
  readonly trustedProxies?: string[];
  readonly strangerRequestsPerSecond: number;
  readonly maxRequests: number;
  readonly maxConnections: number;
  readonly gatewayAllow: AddressRule;
  readonly gatewayTimeoutSeconds: number;
  readonly logLevel: string;
}

export type Environment = Readonly<Record<string, string | undefined>>;

/** Checks every setting, and reports all faults at once. No message repeats a value: it may be secret. */
export function readSettings(environment: Environment, dataFolder: string): Settings {
  const faults: string[] = [];
  function read<Value>(name: string, parse: (text: string) => Value): Value | undefined {
    const text = environment[name]?.trim();
    try {
      // Compose and shells pass a setting that was never given as an empty one.
      return text ? parse(text) : undefined;
    } catch (error) {
      faults.push(`${name}: ${messageOf(error)}`);
      return undefined;
    }
  }

  const settings: Settings = {
    dataFolder: resolve(dataFolder),
    operatorKey: read('FARTHING_OPERATOR_KEY', parseOperatorKey),
    keyRing: read('FARTHING_KEY_RING', (text) => KeyRing.parse(text)),
    eventStoreUrl: read(
      'FARTHING_EVENTSTORE_URL',
      matching(/^esdb(\+discover)?:\/\/./, 'must start with esdb:// or esdb+discover://'),
    ),
    eventStoreNamespace: read(
      'FARTHING_EVENTSTORE_NAMESPACE',
      matching(/^[a-z0-9_]{1,64}$/i, 'must be up to 64 letters, digits or underscores'),
    ),
    mongoUrl: read(
      'FARTHING_MONGODB_URL',
      matching(/^mongodb(\+srv)?:\/\/./, 'must start with mongodb:// or mongodb+srv://'),
    ),
    publicUrl: read('FARTHING_PUBLIC_URL', parsePublicUrl),
    trustedProxies: read('FARTHING_TRUSTED_PROXIES', parseProxies),
    strangerRequestsPerSecond: Number(
      read(
        'FARTHING_STRANGER_RATE',
        matching(/^[1-9]\d{0,8}$/, 'must be a whole number above 0'),
      ) ?? DEFAULT_STRANGER_RATE,
    ),
    maxRequests: read('FARTHING_MAX_REQUESTS', parseLimit) ?? DEFAULT_MAX_REQUESTS,
    maxConnections: read('FARTHING_MAX_CONNECTIONS', parseLimit) ?? DEFAULT_MAX_CONNECTIONS,
    gatewayAllow:
      read('FARTHING_GATEWAY_ALLOW', (text) => new AddressRule(text)) ?? new AddressRule(),
    gatewayTimeoutSeconds: Number(
      read('FARTHING_GATEWAY_TIMEOUT', matching(/^[1-9]\d{0,3}$/, 'must be 1 to 9999 seconds')) ??
        DEFAULT_GATEWAY_TIMEOUT_SECONDS,
    ),
    logLevel:
      read(
        'FARTHING_LOG_LEVEL',
        matching(
          new RegExp(`^(${LOG_LEVELS.join('|')})$`),
          `must be one of ${LOG_LEVELS.join(', ')}`,
        ),
      ) ?? 'info',
  };
  if (faults.length > 0) throw new SetupError(faults.join('\n'));
  return settings;
}

function matching(pattern: RegExp, complaint: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new Error(complaint);
    return text;
  };
}

export const parseOperatorKey = matching(
  /^[!-~]{1,512}$/,
  'must be printable ASCII with no spaces, as from openssl rand -hex 32',
);

function parseLimit(text: string): number {
  if (!/^\d{1,9}$/.test(text) || Number(text) < 8)
    throw new Error('must be a whole number from 8 up');
  return Number(text);
}

function parsePublicUrl(text: string): string {
  if (!/^https?:\/\/[^?#@]+$/.test(text) || !URL.canParse(text)) {
    throw new Error('must be an http or https URL with no query');
  }
  return new URL(text).href;
}

function parseProxies(text: string): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  for (const entry of entries) {
    const [, address = '', bits = '1'] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(entry) ?? [];
    const family = isIP(address);
    if (family === 0 || Number(bits) > (family === 4 ? 32 : 128)) {
      throw new Error('must be addresses or ranges such as 10.0.0.0/8, separated by commas');
    }
  }
  return entries;
}
