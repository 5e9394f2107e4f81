import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, temporaryFolder } from '#testing';
import { fromRoot, run, serve } from '../harness/cli.js';
import { foundNetwork, newLedgerEnvironment, outcome } from '../harness/farthing.js';

const PAGE = 4096;

/** A stopped ledger with 70 charges, so that it has a snapshot. Its first charge has the key `first`. */
async function stoppedLedger() {
  const [data, settings] = [temporaryFolder(), newLedgerEnvironment({})];
  const node = await serve(data, settings);
  const { gazette, login } = await foundNetwork(node);
  const sale = { token: (await login()).token, resource: '/a', price: '1' };
  const first = await gazette.post('/v1/charges', sale, 'first');
  await gazette.post('/v1/charges/batch', { items: Array(69).fill(sale) });
  await node.operator.get('/v1/balances');
  await node.stop('SIGTERM');
  const charge = (at, key) => at.as(gazette.key).post('/v1/charges', sale, key);
  return { data, settings, first, charge };
}

/** Zeroes a table's root page, or with no table the file's first. */
function zeroPage(data, file, table) {
  const path = join(data, file);
  // In a process of its own, since a connection here would keep the file open until it is collected.
  const script = `console.log(new (require('@photostructure/sqlite').DatabaseSync)(process.argv[1])
    .prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').get(process.argv[2]).rootpage)`;
  const page = table
    ? Number(execFileSync(process.execPath, ['-e', script, path, table], { cwd: fromRoot('') }))
    : 1;
  const descriptor = openSync(path, 'r+');
  writeSync(descriptor, Buffer.alloc(PAGE), 0, PAGE, (page - 1) * PAGE);
  closeSync(descriptor);
}

const salesOn = (node) =>
  eventually(async () => {
    const { items } = await node.operator.get('/v1/balances');
    return items.find(({ book }) => book === 'member:gazette:sales').balance;
  });

describe('damaged read models', () => {
  test.each(['sys_stream_index', 'balances', undefined])(
    'are set aside and rebuilt under two nodes, with damage in %s',
    async (table) => {
      const { data, settings, first, charge } = await stoppedLedger();
      zeroPage(data, 'read-models.db', table);
      const nodes = [await serve(data, settings), await serve(data, settings)];

      for (const node of nodes) {
        expect((await charge(node, 'first')).id).toBe(first.id);
        await charge(node);
      }
      for (const node of nodes) {
        expect(await salesOn(node)).toBe('72.000000');
        expect(await outcome(node.operator.get('/health/ready'))).toBe('ok');
      }
      expect(existsSync(join(data, 'read-models.db.damaged'))).toBe(true);
      expect(nodes.map(({ output }) => output.stdout).join()).toContain(
        'The read models were damaged',
      );
    },
  );

  test.each([[[]], [['--discard']]])(
    'fail the audit, and are mended by farthing rebuild %j',
    async (flags) => {
      const { data } = await stoppedLedger();
      zeroPage(data, 'read-models.db', 'balances');

      expect(await run(['audit', '--data', data])).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('damaged'),
      });
      expect(await run(['rebuild', '--data', data, ...flags])).toMatchObject({ status: 0 });
      expect((await run(['audit', '--data', data])).stdout).toContain('The audit passed');
    },
  );
});

test.each([
  ['vault.db', 'entries_by_expiry', /The vault is damaged.*farthing import/],
  ['events.db', 'events', /The event store is damaged.*farthing restore/],
])('a damaged %s makes the node unready, and says what to do', async (file, table, advice) => {
  const { data, settings } = await stoppedLedger();
  zeroPage(data, file, table);
  const node = await serve(data, settings);

  await eventually(async () => {
    const { status, body } = await node.operator.send('GET', '/health/ready');
    expect([status, body.detail]).toEqual([503, expect.stringMatching(advice)]);
  });
});
