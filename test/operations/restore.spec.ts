import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { temporaryFolder } from '#testing';
import { ACH, startPayouts } from '../api/payouts.js';
import { fileWith, run, succeed } from '../harness/cli.js';
import { Farthing, startNetwork } from '../harness/farthing.js';
import { onMongoDb } from '../harness/servers.js';

const EMBEDDED = { FARTHING_EVENTSTORE_URL: '', FARTHING_MONGODB_URL: '' };
const newFile = () => join(temporaryFolder(), 'backup.jsonl.gz');
const commandOn =
  (farthing, settings) =>
  (...words) =>
    run([...words, '--data', farthing.folder], { ...farthing.environment, ...settings });

describe('a backup', () => {
  test('of a ledger whose vault keeps changing is restored whole, and passes the audit', async () => {
    const { farthing, operator, north, login, buy } = await startPayouts();
    const session = await login();
    const charge = await buy(session, { price: '1' });
    const file = newFile();
    let taken;
    const taking = commandOn(farthing)('backup', file).then((result) => (taken = result));
    for (let n = 0; !taken; n++) {
      await operator.put('/v1/members/gazette/bank', {
        ...ACH.gazette,
        accountNumber: `7${n}0000`,
      });
      await login({ user: `user ${n}` });
    }
    await taking;
    expect(taken).toMatchObject({ status: 0, stderr: expect.not.stringContaining('lacks') });
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(await succeed(['audit', '--file', file])).toContain('The audit passed');

    const restored = new Farthing({ ...farthing.environment, ...EMBEDDED });
    expect(await commandOn(restored)('restore', file)).toMatchObject({ status: 0 });
    expect((await commandOn(restored)('audit')).stdout).toContain('The audit passed');
    await restored.restart();
    expect(await restored.as(north.key).get(`/v1/accounts/${session.account}`)).toMatchObject({
      user: 'ann',
      balance: `-${charge.retail}`,
    });
    expect(await restored.operator.get('/v1/members/gazette/bank')).toHaveProperty('routingNumber');
    expect(await commandOn(restored)('restore', file)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not empty'),
    });
  });

  test('that is cut short or altered is refused before anything is written, and replaces no file', async () => {
    const { farthing, login } = await startNetwork();
    await login();
    const file = newFile();
    await commandOn(farthing)('backup', file);
    const text = String(gunzipSync(readFileSync(file)));
    const data = join(temporaryFolder(), 'new');

    expect((await run(['restore', '--check', '--data', data, file])).stderr).toMatch(
      /is whole. It holds \d+ events and 1 vault entries/,
    );
    for (const [damaged, complaint] of [
      [text.slice(0, text.indexOf('{"vaultOf"')), 'the file ends here'],
      [text.replace('"north"', '"nerth"'), 'does not match its hash'],
      [text.replace(/"sealed":"(?=[^\n]*\n\{"count)/, '$&A'), 'its digest'],
    ])
      expect(await run(['restore', '--data', data, fileWith(damaged)])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(complaint),
      });
    expect(existsSync(data)).toBe(false);
    expect((await commandOn(farthing)('backup', file)).stderr).toContain('replaces no file');
  });
});

describe('a ledger that is served with MongoDB, and a command without that setting', () => {
  async function start() {
    const network = await startNetwork({ ...EMBEDDED, ...(await onMongoDb()) });
    await network.login();
    return { ...network, without: commandOn(network.farthing, EMBEDDED) };
  }

  test('no export, backup or audit takes an empty vault for the real one, or creates a store', async () => {
    const { farthing, without } = await start();
    const file = newFile();
    const refusal = {
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(
        /vault is the MongoDB database test_\w+_vault at .*FARTHING_MONGODB_URL/,
      ),
    };

    expect(await without('export', '--format', 'vault')).toMatchObject(refusal);
    expect(await without('backup', file)).toMatchObject(refusal);
    expect(await without('audit')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('vault_foreign'),
    });
    expect(await without('export', '--format', 'events')).toMatchObject({ status: 0 });
    expect(readdirSync(farthing.folder).filter((name) => !name.startsWith('events.db'))).toEqual(
      [],
    );
    expect(readdirSync(join(file, '..'))).toEqual([]);
  });

  test('it is not served, until the vault has been moved or given up', async () => {
    const { farthing, without } = await start();
    const { FARTHING_MONGODB_URL } = farthing.environment;
    const vault = fileWith((await commandOn(farthing)('export', '--format', 'vault')).stdout);
    await expect(farthing.restart(EMBEDDED)).rejects.toThrow(
      "This ledger's vault is the MongoDB database",
    );

    expect(await without('import', vault)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--move'),
    });
    expect(await without('adopt-vault')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('lacks 1 entry'),
    });
    expect(await without('import', vault)).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('lacks'),
    });
    await farthing.restart();
    await expect(farthing.restart({ FARTHING_MONGODB_URL })).rejects.toThrow(
      'vault.db in the data folder',
    );
  });
});

test('an import says what the vault lacks, and fails where that was the vault', async () => {
  const { farthing, login } = await startNetwork(EMBEDDED);
  const exported = async (format) =>
    fileWith((await commandOn(farthing)('export', '--format', format)).stdout);
  await login();
  const olderVault = await exported('vault');
  await login({ user: 'bob' });
  const data = temporaryFolder();

  expect(await run(['import', '--data', data, await exported('events')])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('lacks 2 entries'),
  });
  expect(await run(['import', '--data', data, olderVault])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('lacks 1 entry'),
  });
});

test('a vault that is lost under its log is filled from a backup', async () => {
  const { farthing, north, login } = await startNetwork(EMBEDDED);
  const { account } = await login();
  const file = newFile();
  await commandOn(farthing)('backup', file);
  await farthing.server.close();
  for (const suffix of ['', '-wal', '-shm'])
    rmSync(join(farthing.folder, `vault.db${suffix}`), { force: true });

  expect((await commandOn(farthing)('backup', newFile())).stderr).toContain('has never used');
  expect(await commandOn(farthing)('import', file)).toMatchObject({ status: 0 });
  await farthing.restart();
  expect((await north.get(`/v1/accounts/${account}`)).user).toBe('ann');
});
