import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../../../test/harness/temporary-folder.js';
import { Archive } from './archive.js';
import { verifyVault } from './vault.js';

function archiveWith(line) {
  const path = join(temporaryFolder(), 'file');
  writeFileSync(path, `${line}\n`);
  return new Archive(path, 'file');
}

test.each([
  ['a count that is an object', '{"count":{"toString":1},"digest":""}', 'it counts {"toString":1}'],
  ['very deep nesting', `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, 'it is not a JSON'],
])('a line with %s is refused by its number', async (_, line, reason) => {
  await expect(archiveWith(line).records().next()).rejects.toThrow(`file, line 1: ${reason}`);
});

test.each([{ expiresAt: 0.5 }, { expiresAt: 1e300 }, { sealed: '\udc00' }, { id: 'a\0b' }])(
  'a vault entry with %j, which no store can hold, is refused before any is written',
  async (fault) => {
    const entry = JSON.stringify({ id: 'a', keyId: 'k', sealed: 's', ...fault });
    await expect(verifyVault(archiveWith(entry))).rejects.toThrow('line 1: it is no vault entry');
  },
);
