import { randomBytes } from 'node:crypto';
import { MongoClient } from 'mongodb';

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
