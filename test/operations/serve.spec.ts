import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { eventually, temporaryFolder } from '#testing';
import { run, serve } from '../harness/cli.js';
import { foundNetwork, newLedgerEnvironment, outcome } from '../harness/farthing.js';

test('two first starts on one folder make one set of private keys, and serve one ledger', async () => {
  const data = join(temporaryFolder(), 'new folder');
  const [first, second] = await Promise.all([serve(data), serve(data)]);
  const secrets = ['operator-key', 'key-ring'].map((name) =>
    readFileSync(join(data, name), 'utf8').trim(),
  );
  for (const name of ['operator-key', 'key-ring'])
    expect(statSync(join(data, name)).mode & 0o777).toBe(0o600);

  const { gazette, login, buy } = await foundNetwork({ ...first, operator: first.as(secrets[0]) });
  await buy(await login(), undefined, second.as(gazette.key));
  const { stdout } = await first.stop('SIGKILL');
  expect((await second.as(gazette.key).get('/v1/settlements/open/lines')).items).toHaveLength(1);
  for (const secret of secrets) expect(stdout).not.toContain(secret);

  await second.stop('SIGTERM');
  rmSync(join(data, 'key-ring'));
  await expect(serve(data)).rejects.toThrow('FARTHING_KEY_RING is not set');
});

test('on SIGTERM, a request under way is answered before the process ends', async () => {
  const settings = newLedgerEnvironment();
  const node = await serve(temporaryFolder(), settings);
  const sending = request(`${node.url}/v1/settlements`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${settings.FARTHING_OPERATOR_KEY}`,
      'content-type': 'application/json',
      expect: '100-continue',
    },
  });
  await once(sending, 'continue');
  node.child.kill('SIGTERM');
  await eventually(() => expect(fetch(`${node.url}/health/live`)).rejects.toThrow());

  const [response] = await once(sending.end('{}'), 'response');
  expect(response.resume().statusCode).toBe(201);
  const { status, stdout } = await node.exited;
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg)
      .at(-1),
  ).toBe('Farthing has stopped');
});

test('a worker does the background work for a node that does none', async () => {
  const [data, settings] = [temporaryFolder(), newLedgerEnvironment()];
  const api = await serve(data, settings, ['serve', '--no-worker']);
  const { gazette, login, buy } = await foundNetwork(api);
  await buy(await login());
  expect((await gazette.get('/v1/balances?stale=true')).items).toEqual([]);
  expect(await api.as().get('/metrics')).toMatch(
    /farthing_lease_held 0\n[^]*lag_seconds\{name="balances"\} (?!0\n)/,
  );

  const worker = await serve(data, settings, ['worker']);
  expect((await gazette.get('/v1/balances')).items).toHaveLength(2);
  expect(await worker.as().get('/metrics')).toContain('farthing_lease_held 1');
  expect(await outcome(worker.operator.get('/v1/members'))).toBe('404 not_found');
});

test('wrong settings are all named at start, and none is repeated', async () => {
  const wrong = {
    FARTHING_KEY_RING: 'my-secret',
    FARTHING_EVENTSTORE_URL: 'kurrentdb://admin:my-secret@127.0.0.1',
    FARTHING_MONGODB_URL: '127.0.0.1',
    FARTHING_STRANGER_RATE: 'many',
    FARTHING_TRUSTED_PROXIES: '127.0.0.0/33',
    FARTHING_PUBLIC_URL: 'pay.example',
    FARTHING_LOG_LEVEL: 'loud',
  };
  const { status, stderr } = await run(['serve', '--port', '0'], wrong);

  expect(status).toBe(1);
  for (const name of Object.keys(wrong)) expect(stderr).toContain(name);
  expect(stderr).not.toContain('my-secret');
});

test('a port in use, and a weak operator key beyond loopback, are refused', async () => {
  const { url } = await serve(temporaryFolder());
  const [busy, weak] = await Promise.all([
    run(['serve', '--port', new URL(url).port]),
    run(['serve', '--port', '0', '--host', '0.0.0.0'], { FARTHING_OPERATOR_KEY: 'admin' }),
  ]);
  expect(busy).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('address already in use'),
  });
  expect(weak).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('too few to serve beyond loopback'),
  });
});
