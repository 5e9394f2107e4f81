import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { fromRoot } from '../harness/cli.js';

test('the client is installed alone, loads, and has the compiler catch a misspelt event or code', () => {
  const cwd = temporaryFolder();
  const run = (command, ...parameters) =>
    execFileSync(command, parameters, { cwd, encoding: 'utf8' });
  execFileSync(process.execPath, ['scripts/pack-client.js', cwd], { cwd: fromRoot('') });
  writeFileSync(join(cwd, 'package.json'), '{"type":"module"}');
  run(
    'npm',
    'install',
    '--offline',
    '--no-audit',
    readdirSync(cwd).find((name) => name.endsWith('.tgz')),
  );

  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    'farthing-client',
  ]);
  expect(
    run(
      process.execPath,
      '-e',
      "import('farthing-client').then((each) => console.log(each.FarthingClient.name))",
    ),
  ).toBe('FarthingClient\n');

  writeFileSync(
    join(cwd, 'use.ts'),
    `import { type FarthingError, isEventOf, type Webhooks } from 'farthing-client';
     declare const event: Webhooks.FeedEvent, error: FarthingError;
     void [event.type === 'added.later', isEventOf(event, 'charge.created'), error.is('insufficient_funds')];
     void [isEventOf(event, 'charge.craeted'), error.is('insufficient_fudns')];`,
  );
  const options =
    `--noEmit --strict --skipLibCheck --module nodenext --types node --typeRoots`.split(' ');
  const tsc = [
    fromRoot('node_modules/typescript/bin/tsc'),
    ...options,
    fromRoot('node_modules/@types'),
    'use.ts',
  ];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringContaining('craeted'),
    expect.stringContaining('fudns'),
  ]);
});
