import { readFileSync } from 'node:fs';
import { type ChannelCredentials, credentials, Metadata } from '@grpc/grpc-js';
import { codeOf } from '#stores/drivers';
import { badUrl, type ParsedUrl, parseUrl, type UrlOptions } from './url.js';

export interface Settings extends Pick<ParsedUrl, 'addresses' | 'discover'> {
  readonly channelCredentials: ChannelCredentials;
  /** Sent with every read and append. */
  readonly headers: Metadata;
  readonly timeoutMs: number;
}

export function settingsOf(url: string, timeoutMs: number): Settings {
  const { addresses, discover, login, options } = parseUrl(url);
  const { tls = 'true', connectionName = 'farthing' } = options;
  if (tls !== 'true' && tls !== 'false') throw badUrl('tls must be true or false');
  if (!/^[ -~]+$/.test(connectionName)) throw badUrl('connectionName must be printable ASCII');

  const headers = new Metadata();
  headers.set('connection-name', connectionName);
  // Without this, a follower or a former leader answers reads from its own copy, which may lag.
  headers.set('requires-leader', 'true');
  // A server without TLS checks no passwords, so sending one would only expose it.
  if (login && tls === 'true') {
    headers.set('authorization', `Basic ${Buffer.from(login).toString('base64')}`);
  }
  const channelCredentials = tls === 'true' ? secure(options) : credentials.createInsecure();
  return { addresses, discover, channelCredentials, headers, timeoutMs };
}

function secure(options: UrlOptions): ChannelCredentials {
  const files = (['tlsCAFile', 'userKeyFile', 'userCertFile'] as const).map((option) => {
    const path = options[option];
    try {
      return path === undefined ? null : readFileSync(path);
    } catch (error) {
      throw badUrl(`the file that ${option} names cannot be read (${String(codeOf(error))})`);
    }
  });
  try {
    return credentials.createSsl(files[0], files[1], files[2]);
  } catch {
    throw badUrl('userCertFile and userKeyFile must name a certificate and its key, both as PEM');
  }
}
