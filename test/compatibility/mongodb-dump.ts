import { BSON, MongoClient } from 'mongodb';

/** A ledger's two databases, by the suffix of their names. */
const DATABASES = { readModels: '', vault: '_vault' };

async function withDatabases(url, work) {
  const client = new MongoClient(url);
  try {
    for (const [label, suffix] of Object.entries(DATABASES))
      await work(label, client.db(client.options.dbName + suffix));
  } finally {
    await client.close();
  }
}

/** Every collection with its indexes and documents, as canonical Extended JSON, which keeps the BSON types. */
export async function dumpMongoDb(url) {
  const dump = {};
  await withDatabases(url, async (label, database) => {
    dump[label] = {};
    for (const { name } of await database.listCollections().toArray()) {
      const collection = database.collection(name);
      const indexes = (await collection.indexes())
        .filter((index) => index.name !== '_id_')
        .map(({ key, sparse }) => ({ key, ...(sparse && { sparse }) }));
      const documents = await collection.find({}, { promoteValues: false }).toArray();
      dump[label][name] = {
        indexes,
        documents: BSON.EJSON.serialize(documents, { relaxed: false }),
      };
    }
  });
  return JSON.stringify(dump);
}

export async function restoreMongoDb(url, text) {
  const dump = JSON.parse(text);
  await withDatabases(url, async (label, database) => {
    for (const [name, { indexes, documents }] of Object.entries(dump[label])) {
      const collection = await database.createCollection(name);
      if (indexes.length > 0) await collection.createIndexes(indexes);
      if (documents.length > 0)
        await collection.insertMany(BSON.EJSON.deserialize(documents, { relaxed: false }));
    }
  });
}
