import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../../../libs/testing/src/temporary-folder.js';
import { Archive } from './archive.js';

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
