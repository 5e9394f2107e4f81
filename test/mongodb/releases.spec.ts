import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectCarriesOn } from '../compatibility/carrying-on.js';
import { dataFolderOf, readFixtures, serveFolder } from '../compatibility/fixture.js';
import { restoreMongoDb } from '../compatibility/mongodb-dump.js';
import { onMongoDb } from '../harness/servers.js';

describe.each(readFixtures().filter(({ files }) => files['mongodb/dump.json']))(
  'release $release on MongoDB',
  (fixture) => {
    test('its collections and its vault are served as they stand', async () => {
      const data = dataFolderOf(fixture, /key-ring/);
      writeFileSync(join(data, 'events.db'), fixture.files['mongodb/events.db']);
      await expect(serveFolder(data, fixture)).rejects.toThrow('FARTHING_MONGODB_URL');
      const settings = await onMongoDb();
      await restoreMongoDb(settings.FARTHING_MONGODB_URL, fixture.files['mongodb/dump.json']);
      await expectCarriesOn(await serveFolder(data, fixture, settings), fixture);
    });
  },
);
