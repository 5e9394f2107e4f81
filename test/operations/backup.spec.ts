import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DatabaseSync } from '@photostructure/sqlite';
import { eventually, temporaryFolder } from '#testing';
import { auditFile } from '../../apps/cli/src/audit/audit-file.js';
import {
  fileWith,
  REAL_TRAFFIC,
  run,
  SAMPLE,
  serve,
  statementsOf,
  succeed,
  testWithTraffic,
  traffic,
} from '../harness/cli.js';
import { Farthing, foundNetwork, newLedgerEnvironment, outcome } from '../harness/farthing.js';
import { onServers } from '../harness/servers.js';

const embedded = newLedgerEnvironment({});
const sameKeys = (settings) => ({ ...settings, FARTHING_KEY_RING: embedded.FARTHING_KEY_RING });
const exported = (data, settings, format = 'events') =>
  succeed(['export', '--data', data, '--format', format], settings);
const audited = async (source, settings) =>
  JSON.parse(await succeed(['audit', ...source, '--json'], settings));
const failure = (message) => ({ status: 1, stderr: expect.stringContaining(message) });

let source, events, statements;
beforeAll(async () => {
  source = temporaryFolder();
  const report = JSON.parse(
    await succeed(['simulate', ...SAMPLE, '--data', source, '--json'], embedded),
  );
  statements = report.settlements.map((each) => each.statements);
  events = await exported(source);
});

test('an export can be checked with nothing but SHA-256', () => {
  const sha256 = (text) => createHash('sha256').update(text).digest('hex');
  const lines = events.trimEnd().split('\n');
  const last = JSON.parse(lines.pop());

  expect(last).toEqual({ count: lines.length, digest: sha256(`${lines.join('\n')}\n`) });
  const ends = new Map();
  for (const line of lines) {
    const { stream, hash, previousHash } = JSON.parse(line);
    expect([hash, previousHash]).toEqual([
      sha256(line.replace(/,"hash":"\w+"}$/, '}')),
      ends.get(stream) ?? null,
    ]);
    ends.set(stream, hash);
  }
});

test('a ledger moves to the servers with its vault, gives the same bytes there, and goes on', async () => {
  const [data, settings] = [temporaryFolder(), sameKeys(await onServers())];
  const vault = await exported(source, {}, 'vault');
  const { lastSeal } = await auditFile(fileWith(events));
  await succeed(
    ['import', '--data', data, '-'],
    settings,
    gzipSync(events.replaceAll('\n', '\r\n')),
  );
  await succeed(['import', '--data', data, fileWith(vault)], settings);

  expect(await Promise.all([exported(data, settings), exported(data, settings, 'vault')])).toEqual([
    events,
    vault,
  ]);
  expect(vault).not.toContain('visitor');
  expect(await audited(['--data', data], settings)).toMatchObject({ findings: [], lastSeal });
  expect(await run(['import', '--data', data, fileWith(events)], settings)).toMatchObject(
    failure('not empty'),
  );
  await expect(serve(data, { ...settings, FARTHING_KEY_RING: 'f'.repeat(64) })).rejects.toThrow(
    'does not belong',
  );

  const node = await serve(data, settings);
  expect(await statementsOf(node)).toEqual(statements);
  const home = node.as((await node.operator.post('/v1/members/coastnet/keys')).apiKey);
  const [{ id, user }] = (await home.get('/v1/accounts')).items;
  expect((await home.post('/v1/sessions', { user, serviceClass: 'basic' })).account).toBe(id);
});

testWithTraffic(
  'the history of a real access log passes the audit, and rebuilds to the same statements on the servers',
  async () => {
    const [origin, data, settings] = [
      temporaryFolder(),
      temporaryFolder(),
      sameKeys(await onServers()),
    ];
    await succeed(['simulate', ...REAL_TRAFFIC, '--data', origin], embedded);
    const history = await exported(origin);
    const [report] = await Promise.all([
      audited(['--data', origin]),
      succeed(['import', '--data', data, '-'], settings, history),
    ]);
    expect(report).toMatchObject({ passed: true, events: history.split('\n').length - 2 });

    const { settlements } = JSON.parse(readFileSync(traffic('expected.json'), 'utf8'));
    expect(await statementsOf(await serve(data, settings))).toMatchObject(
      settlements.map((each) => each.statements),
    );
  },
);

test.each([
  [
    'a changed amount',
    (lines, n) => lines.with(n, lines[n].replace('"wholesale":"0', '"wholesale":"9')),
    0,
    'does not match its hash',
  ],
  [
    'a line that is cut',
    (lines, n) => [...lines.slice(0, n), lines[n].slice(0, 50)],
    0,
    'not a JSON object',
  ],
  ['no end', (lines, n) => lines.slice(0, n + 1), 0, 'the file ends here'],
  ['a doubled line', (lines, n) => lines.toSpliced(n, 0, lines[n]), 1, 'stands where revision'],
])(
  'a file with %s is refused by line, and nothing is written',
  async (_, damage, offset, reason) => {
    const lines = events.trimEnd().split('\n');
    const charged = lines.findLastIndex((line) => line.includes('"type":"Charged"'));
    const data = join(temporaryFolder(), 'new');
    const { status, stderr } = await run([
      'import',
      '--data',
      data,
      fileWith(damage(lines, charged).join('\n')),
    ]);

    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(`line ${charged + 1 + offset}: .*${reason}`),
    ]);
    expect(existsSync(data)).toBe(false);
  },
);

test('a file that lacks the last event of a stream is refused by its count', async () => {
  const lines = events.trimEnd().split('\n').toSpliced(-2, 1);
  expect(await run(['import', fileWith(lines.join('\n'))])).toMatchObject(
    failure(`line ${lines.length}: it counts`),
  );
});

test('an import that was interrupted is neither served nor exported, and can be resumed', async () => {
  const [data, file] = [temporaryFolder(), fileWith(events)];
  const other = await exported(await serve(data + '/other', embedded).then(() => data + '/other'));
  await succeed(['import', '--data', data, file]);
  // As a kill would have left it: some first events, and no note that the import finished.
  new DatabaseSync(join(data, 'events.db')).exec('DELETE FROM events WHERE position > 100');
  new DatabaseSync(join(data, 'read-models.db')).exec('DELETE FROM sys_checkpoints');

  await expect(serve(data, embedded)).rejects.toThrow('has not finished');
  await expect(exported(data)).rejects.toThrow('has not finished');
  expect(await run(['import', '--data', data, fileWith(other)])).toMatchObject(
    failure('another file'),
  );
  expect((await run(['import', '--data', data, file])).stderr).toContain(
    'Resuming after 98 events',
  );
  expect(await exported(data)).toBe(events);
  const foreignVault = fileWith(await exported(`${data}/other`, {}, 'vault'));
  expect(await run(['import', '--data', data, foreignVault])).toMatchObject(
    failure('vault of another ledger'),
  );
});

test('an event that was changed in the store fails the export, and gets into no statement', async () => {
  const data = temporaryFolder();
  const node = await serve(data, embedded);
  const { operator, login, buy } = await foundNetwork(node);
  await buy(await login());
  new DatabaseSync(join(data, 'events.db')).exec(
    `UPDATE events SET data = replace(data, '0.100000', '9.100000') WHERE type = 'Charged'`,
  );

  expect(await outcome(operator.post('/v1/settlements', {}))).toBe('409 settlement_blocked');
  const { stdout, ...rest } = await run(['export', '--data', data, '--format', 'events']);
  expect(rest).toMatchObject(failure('does not match its hash'));
  expect([stdout.includes('9.100000'), stdout.includes('StatementIssued')]).toEqual([true, false]);
});

test('a profile that an older vault file brings back is erased again', async () => {
  const { farthing, north, login } = await foundNetwork(await Farthing.start());
  const { id } = await login({ preferences: { a: 1 } });
  const vault = await exported(farthing.folder, farthing.environment, 'vault');
  await north.delete(`/v1/sessions/${id}`);
  await eventually(async () => {
    const { items } = await farthing.operator.get('/v1/projections');
    expect(items.find(({ name }) => name === 'vault_erasure').position).toBeGreaterThanOrEqual(
      (await farthing.events()).at(-1).position,
    );
  });
  await farthing.server.close();

  await succeed(['import', '--data', farthing.folder, fileWith(vault)], farthing.environment);
  expect(await farthing.vaultIds('profile:')).toHaveLength(1);
  await farthing.restart();
  await eventually(async () => expect(await farthing.vaultIds('profile:')).toEqual([]));
});

describe('farthing rebuild', () => {
  function copyOfSource() {
    const data = temporaryFolder();
    cpSync(source, data, { recursive: true });
    return data;
  }

  test('lists and then mends a damaged read model, while the ledger is served', async () => {
    const data = copyOfSource();
    const damage = `UPDATE statements SET body = json_set(body, '$.net', '9.000000') WHERE id = '1/coastnet/USD'`;
    new DatabaseSync(join(data, 'read-models.db')).exec(damage);
    const node = await serve(data, embedded);

    const listed = await succeed(['rebuild', '--data', data, '--dry-run']);
    expect(JSON.parse(listed)).toMatchObject({
      projection: 'statements',
      id: '1/coastnet/USD',
      before: { net: '9.000000' },
    });
    expect(await statementsOf(node)).not.toEqual(statements);
    await succeed(['rebuild', '--data', data, 'statements', 'snapshots']);
    expect(await statementsOf(node)).toEqual(statements);
  });

  test('discards read models that are ahead of a restored log', async () => {
    const data = copyOfSource();
    const node = await serve(data, embedded);
    await node.operator.post('/v1/settlements', {});
    await statementsOf(node);
    await node.stop('SIGTERM');
    cpSync(join(source, 'events.db'), join(data, 'events.db'));

    await expect(serve(data, embedded)).rejects.toThrow('hold events that the log does not');
    await succeed(['rebuild', '--data', data, '--discard']);
    expect(await statementsOf(await serve(data, embedded))).toEqual(statements);
  });
});
