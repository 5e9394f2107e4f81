import { readdirSync, statSync } from 'node:fs';

const SHARES = 6;
const folder = new URL('../', import.meta.url);
const sizeOf = (file) => statSync(new URL(file, folder)).size;

/**
 * Jest loads and compiles the whole server anew for each test file, which takes as long as the tests
 * themselves. A full run therefore loads the files of `test/api` in a few shares. They must have no hooks
 * at their top level, which would apply to the whole share.
 */
export async function importShare(share) {
  const files = readdirSync(folder)
    .filter((file) => file.endsWith('.spec.ts'))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  for (const [place, file] of files.entries()) {
    if (place % SHARES === share - 1) await import(`../${file}`);
  }
}
