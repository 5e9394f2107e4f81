import { EventStoreDbDouble, MongoDouble } from '#testing';
import { cleanUp, newLedgerEnvironment } from './farthing.js';

/** A new ledger's settings on test doubles of both servers, which can be made to fail. */
export async function onDoubles() {
  const [eventStore, mongo] = await Promise.all([EventStoreDbDouble.start(), MongoDouble.start()]);
  cleanUp(() => Promise.all([eventStore.stop(), mongo.stop()]));
  const settings = newLedgerEnvironment({
    FARTHING_EVENTSTORE_URL: eventStore.url,
    FARTHING_MONGODB_URL: mongo.url,
  });
  return { eventStore, mongo, settings };
}

/** A new ledger's settings on the real servers where both URLs are set, and otherwise on doubles. */
export async function onServers() {
  const real = process.env.FARTHING_EVENTSTORE_URL && process.env.FARTHING_MONGODB_URL;
  return real ? newLedgerEnvironment() : (await onDoubles()).settings;
}

/** The setting for a new database: on the real MongoDB where its URL is set, and otherwise on a double. */
export async function onMongoDb() {
  const { FARTHING_MONGODB_URL } = process.env.FARTHING_MONGODB_URL
    ? newLedgerEnvironment()
    : (await onDoubles()).settings;
  return { FARTHING_MONGODB_URL };
}
