import { randomBytes } from 'node:crypto';
import { MongoClient } from 'mongodb';

/** A real server for the tests to use as well as the double, where one is given. */
export const REAL_MONGODB_URL = process.env.FARTHING_MONGODB_URL || undefined;

/** The name for tests that need it, which says why when they are skipped. */
export const ON_REAL_MONGODB = REAL_MONGODB_URL
  ? 'on the real server'
  : 'on a real server (skipped: FARTHING_MONGODB_URL is not set)';

export function randomDatabase(): string {
  return `farthing_test_${randomBytes(8).toString('hex')}`;
}

/** Lends a plain client of the driver, such as a reporting tool would have. */
export async function withMongoClient<Result>(
  url: string,
  work: (client: MongoClient) => Promise<Result>,
): Promise<Result> {
  const client = new MongoClient(url, { serverSelectionTimeoutMS: 5000 });
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}

export async function dropDatabase(url: string, database: string): Promise<void> {
  await withMongoClient(url, (client) => client.db(database).dropDatabase());
}
