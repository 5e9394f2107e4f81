// Packs the client library alone, as `farthing-client`, which has no dependency.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const { version, engines } = JSON.parse(readFileSync('package.json', 'utf8'));
const manifest = {
  name: 'farthing-client',
  version,
  description: "The client library and middleware for Farthing's API",
  type: 'module',
  engines,
  imports: { '#sdk/*': './*/index.js' },
  exports: { types: './client/index.d.ts', default: './client/index.js' },
};

const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
try {
  cpSync('dist/libs/sdk/src', folder, { recursive: true });
  // The manual's other pages are not in the package, so links to them become plain text.
  const readme = readFileSync('docs/client.md', 'utf8')
    .replace(/^To install it without the server[^]*?\n\n/m, '\n')
    .replaceAll('farthing/client', manifest.name)
    .replace(/\[([^\]]+)\]\([\w-]+\.md[^)]*\)/g, '$1');
  writeFileSync(join(folder, 'README.md'), readme);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  const destination = resolve(process.argv[2] ?? '.');
  execFileSync('npm', ['pack', '--silent', '--pack-destination', destination], {
    cwd: folder,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
