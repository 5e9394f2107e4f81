import { MongoClient, type MongoClientOptions } from 'mongodb';
import { SetupError, type StoreName } from './errors.js';

/** The driver merges these with our own settings, and they could weaken or contradict them. */
const OVERRULED_OPTION =
  /^(readPreference(Tags)?|maxStalenessSeconds|readConcernLevel|w|j|journal|wtimeout(MS)?)=/i;
const NAMES_DATABASE = /^[^/]+\/\/[^/?]*\/[^?]|[?&]dbName=/i;
/** MongoDB allows 63 bytes, of which the vault's suffix takes six. */
const DATABASE_NAME = /^[\w-]{1,57}$/;

/** A client that has not connected yet, and the database that its URL names. */
export function clientFor(
  store: StoreName,
  url: string,
  options: MongoClientOptions,
): { client: MongoClient; database?: string } {
  let client: MongoClient;
  try {
    client = new MongoClient(withoutOverruledOptions(url), options);
  } catch {
    // The parser's error may quote the URL, so it is neither repeated nor kept as the cause.
    throw new SetupError(
      `The ${store}'s MongoDB URL is malformed or has a wrong option. Its form is ` +
        'mongodb://user:password@host:port/database?options, with any of : / ? # [ ] @ % ' +
        'in the user or password percent-encoded.',
    );
  }
  // Where the URL names no database, the driver answers `test`.
  if (!NAMES_DATABASE.test(url)) return { client };
  return { client, database: databaseName(store, client.options.dbName) };
}

/** A wrong name is not quoted: it may be the tail of a password that was not percent-encoded. */
export function databaseName(store: StoreName, name: string): string {
  if (DATABASE_NAME.test(name)) return name;
  throw new SetupError(
    `The name of the ${store}'s MongoDB database must be 1 to 57 letters, digits, _ or -`,
  );
}

function withoutOverruledOptions(url: string): string {
  return url.replace(/\?(.*)/, (_, query: string) => {
    const kept = query.split('&').filter((option) => !OVERRULED_OPTION.test(option));
    return `?${kept.join('&')}`;
  });
}
