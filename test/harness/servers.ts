import { EventStoreDbDouble } from '#testing';
import { cleanUp, dropDatabases, newLedgerEnvironment } from './farthing.js';
import { sharedMongod } from './mongod.js';

/** A new ledger's settings on servers that can be made to fail: a `mongod`, and a double of EventStoreDB. */
export async function onOwnServers() {
  const [eventStore, mongo] = await Promise.all([EventStoreDbDouble.start(), sharedMongod()]);
  const settings = newLedgerEnvironment({
    FARTHING_EVENTSTORE_URL: eventStore.url,
    FARTHING_MONGODB_URL: mongo.url,
  });
  cleanUp(async () => {
    await Promise.all([eventStore.stop(), mongo.reset()]);
    await dropDatabases(mongo.url, settings.FARTHING_EVENTSTORE_NAMESPACE);
  });
  return { eventStore, mongo, settings };
}

/** A new ledger's settings on the servers that the two URLs name, and otherwise on the tests' own. */
export async function onServers() {
  const given = process.env.FARTHING_EVENTSTORE_URL && process.env.FARTHING_MONGODB_URL;
  return given ? newLedgerEnvironment() : (await onOwnServers()).settings;
}

/** The setting for a new database on the MongoDB that its URL names, and otherwise on the tests' own. */
export async function onMongoDb() {
  const { FARTHING_MONGODB_URL } = process.env.FARTHING_MONGODB_URL
    ? newLedgerEnvironment()
    : (await onOwnServers()).settings;
  return { FARTHING_MONGODB_URL };
}
