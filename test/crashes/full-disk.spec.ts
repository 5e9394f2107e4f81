import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, temporaryFolder } from '#testing';
import { fromRoot, serve } from '../harness/cli.js';
import { cleanUp, clientOf, newLedgerEnvironment, OPERATOR_KEY } from '../harness/farthing.js';
import { Load } from './load.js';
import { smallDisk, testWithSmallDisk } from './small-disk.js';
import { verdict } from './verdict.js';

/** As `farthing serve >> FILE 2>&1`. */
async function serveLoggingTo(file, { data, settings }) {
  const output = openSync(file, 'a');
  const parameters = [
    fromRoot('dist/apps/cli/src/main.js'),
    'serve',
    '--data',
    data,
    '--port',
    '0',
  ];
  const child = spawn(process.execPath, parameters, {
    env: settings,
    stdio: ['ignore', output, output],
  });
  closeSync(output);
  const exited = once(child, 'close');
  cleanUp(() => (child.kill('SIGKILL'), exited));
  const url = await eventually(() => /"url":"([^"]+)"/.exec(readFileSync(file, 'utf8'))[1]);
  const stop = async () => (child.kill('SIGTERM'), (await exited)[0]);
  return { url, stop, operator: clientOf(() => url, OPERATOR_KEY) };
}

testWithSmallDisk(
  'with stores and output on a full disk, commands get 503 until there is room',
  async () => {
    const disk = smallDisk();
    const ledger = { data: disk.folder, settings: newLedgerEnvironment({}) };
    const output = join(disk.folder, 'output');
    const node = await serveLoggingTo(output, ledger);
    const load = await Load.start(() => node.url);

    await load.during(async () => {
      await load.acknowledges(100);
      disk.fill();
      await load.meets('503 store_unavailable', 100);
      expect(await node.operator.get('/health/live')).toEqual({ status: 'live' });
      expect((await node.operator.send('GET', '/health/ready')).body).toMatchObject({
        status: 503,
        detail: expect.stringContaining('Free space on its disk'),
      });
      expect((await node.operator.get('/v1/members')).items).toHaveLength(4);
      disk.free();
      await load.acknowledges(100);
    });

    expect(await node.operator.get('/health/ready')).toEqual({ status: 'ready' });
    await verdict(load, ledger);
    expect(Object.keys(load.failures)).toEqual(['503 store_unavailable']);
    expect(await node.stop()).toBe(0);
    expect(readFileSync(output, 'utf8')).toContain('Farthing has stopped');
  },
);

testWithSmallDisk(
  'with only the read models on a full disk, commands go on, and queries catch up later',
  async () => {
    const disk = smallDisk();
    const ledger = { data: temporaryFolder(), settings: newLedgerEnvironment({}) };
    symlinkSync(join(disk.folder, 'read-models.db'), join(ledger.data, 'read-models.db'));
    const node = await serve(ledger.data, ledger.settings);
    const load = await Load.start(() => node.url);

    await load.during(async () => {
      await load.acknowledges(100);
      disk.fill();
      await eventually(() => expect(node.output.stdout).toContain('The read store is unavailable'));
      await load.acknowledges(300);
      disk.free();
    });

    await verdict(load, ledger);
    expect(Object.keys(load.failures).filter((failure) => !failure.startsWith('503'))).toEqual([]);
  },
);
