import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { SealSigner } from '#sdk/seals';
import { auditFile } from '../../apps/cli/src/audit/audit-file.js';
import { readKeys, readProof } from '../../apps/cli/src/audit/saved-replies.js';
import { AWKWARD_RESOURCE, startBusyLedger } from '../api/busy-ledger.js';
import { fileWith, run, succeed } from '../harness/cli.js';
import { allItems } from '../harness/farthing.js';
import { fileOf, linesOf, rechained } from './forger.js';

let data, events, balances, keys, proof;
beforeAll(async () => {
  const { farthing, operator, gazette } = await startBusyLedger();
  data = farthing.folder;
  events = (await farthing.events()).map((event) => ({ ...event, position: undefined }));
  balances = await allItems(operator, '/v1/balances');
  keys = await operator.get('/v1/seal-keys');
  proof = await gazette.get(`/v1/charges/${events[at('Charged')].data.id}/proof`);
});

const at = (type, nth = 0) =>
  events.flatMap((event, index) => (event.type === type ? index : [])).at(nth);
const audit = (history, options) => auditFile(fileOf(history), options);
const codesOf = ({ findings }) => [...new Set(findings.map(({ code }) => code))];
const finding = (code, { stream, revision }) => expect.objectContaining({ code, stream, revision });

/** The history with some data of one event replaced, or with text in that data replaced throughout. */
function changed(index, change) {
  const { data } = events[index];
  const forged = Array.isArray(change)
    ? JSON.parse(JSON.stringify(data).replaceAll(...change))
    : { ...data, ...change };
  return events.with(index, { ...events[index], data: forged });
}

const doubled = (index, change) =>
  events.toSpliced(index + 1, 0, {
    ...events[index],
    request: undefined,
    data: { ...events[index].data, ...change },
  });

describe('a sound history', () => {
  test('passes, with a rule for all that moved money, however little memory the audit has', async () => {
    const report = await audit(events);
    expect(report).toEqual({
      passed: true,
      events: events.length,
      findings: [],
      findingsOmitted: 0,
      lastSeal: { settlement: 2, hash: expect.any(String) },
      unsealedEvents: events.length - at('PeriodClosed', 1) - 1,
      underWay: 0,
      unexplainedTypes: [],
    });
    expect(await audit(events, { notesInMemory: 3 })).toEqual(report);
  });

  test.each(['TransferSent', 'TransferReceived', 'PeriodClosed', 'StatementIssued'])(
    'passes where it was exported just after a %s',
    async (type) => {
      expect(await audit(events.slice(0, at(type) + 1))).toMatchObject({
        findings: [],
        underWay: 1,
      });
    },
  );

  test('does not pass with a type that moves money by no rule, and still adds up its postings', async () => {
    const moving = (to) => {
      const postings = [{ from: 'member:north:adjustments', to, amount: '1', currency: 'USD' }];
      return rechained([
        ...events,
        { ...events[0], stream: 'new', type: 'Invented', data: { postings } },
      ]);
    };
    expect(await audit(moving('member:south:adjustments'))).toMatchObject({
      passed: false,
      findings: [{ code: 'type_unexplained', stream: 'new' }],
      unexplainedTypes: ['Invented'],
    });
    expect(codesOf(await audit(moving('member:south:funding')))).toEqual([
      'postings_unbalanced',
      'type_unexplained',
    ]);
    expect(codesOf(await audit(moving('customer:north:acc_1')))).toContain('postings_mismatch');
  });
});

describe('with the closing digest made to fit', () => {
  test('a changed event is named', async () => {
    const index = at('Validated');
    expect((await audit(changed(index, { valid: false }))).findings).toEqual([
      {
        code: 'hash_mismatch',
        stream: events[index].stream,
        revision: events[index].revision,
        line: index + 1,
        detail: expect.any(String),
      },
    ]);
  });

  test('a dropped event breaks its chain and its seal', async () => {
    expect((await audit(events.toSpliced(at('Validated'), 1))).findings).toEqual([
      finding('chain_broken', events[at('Charged')]),
      finding('seal_mismatch', events[at('SettlementCompleted')]),
    ]);
  });

  test.each([
    ['the last event of a stream is dropped', () => events.toSpliced(at('Redelivered', -1), 1)],
    ['an event is added', () => rechained(doubled(at('Validated')))],
    ['two streams change places', () => events.toSpliced(1, 2, events[2], events[1])],
    [
      'a stream is rewritten with fresh hashes',
      () => rechained(changed(at('Charged'), { resource: '/other' })),
    ],
  ])('the seal shows that %s', async (_, forge) => {
    const { findings } = await audit(forge());
    expect(findings).toContainEqual(finding('seal_mismatch', events[at('SettlementCompleted')]));
    expect(codesOf({ findings })).toEqual(['seal_mismatch']);
  });

  test('events that change places in one stream are named', async () => {
    const index = at('Validated');
    const { findings } = await audit(events.toSpliced(index, 2, events[index + 1], events[index]));
    expect(findings).toContainEqual(finding('chain_broken', events[index + 1]));
  });

  test('data of any shape gives findings, and the audit goes on', async () => {
    for (const value of [null, 7, 'x', [], [null], {}]) {
      const spoiled = events.map((event) => ({
        ...event,
        data: Object.fromEntries(Object.keys(event.data).map((key) => [key, value])),
      }));
      expect(await audit(rechained(spoiled), { notesInMemory: 20 })).toMatchObject({
        passed: false,
        events: events.length,
      });
    }
  });
});

describe('with every hash made to fit, the rules still name the event', () => {
  // prettier-ignore
  test.each([
    // The type, which of them, the change, and the finding
    ['Charged', -1, { retail: '0.874999' }, 'amount_mismatch'],
    ['Charged', -1, ['gazette:sales', 'atlas:sales'], 'postings_mismatch'],
    ['Charged', -1, ['"0.035000"', '"0.500000"'], 'rate_unknown'],
    ['Charged', -1, ['"1.250000"', '"2.000000"'], 'rate_unknown'],
    ['Charged', -1, { session: 'ses_1' }, 'reference_missing'],
    ['Charged', -1, { wholesale: 0.7 }, 'event_malformed'],
    ['Charged', 0, { retail: '1.000001' }, 'credit_exceeded'],
    ['Charged', 2, { retail: '0.375001' }, 'hold_exceeded'],
    ['Charged', 3, ['0.500000', '2.000001'], 'overdrawn'],
    ['Refunded', 0, { wholesale: '0.333334' }, 'refund_exceeds_charge'],
    ['Refunded', 0, { homeFee: '0.001112' }, 'amount_mismatch'],
    ['Redelivered', 0, { count: 0 }, 'amount_mismatch'],
    ['HoldCaptured', 0, { amount: '9' }, 'amount_mismatch'],
    ['ToppedUp', 0, { balance: '101' }, 'amount_mismatch'],
    ['SessionStarted', -1, { postings: [{ from: 'operator:fees', to: 'member:north:sales', amount: '1', currency: 'USD' }] }, 'postings_mismatch'],
    ['CardIssued', 0, { value: '1' }, 'postings_mismatch'],
    ['TransferReceived', 0, ['2.500000', '3.500000'], 'transfer_mismatch'],
    ['TransferReceived', 2, { cargo: { rights: [] } }, 'transfer_mismatch'],
    ['TransferSent', 1, ['3.000000', '3.000001'], 'overdrawn'],
    ['TokensGranted', 0, ['20.000000', '21.000000'], 'amount_mismatch'],
    ['OrderPlaced', 0, { lines: [] }, 'amount_mismatch'],
    ['CommissionPaid', 0, ['0.700000', '0.800000'], 'amount_mismatch'],
    ['LicenseFeePaid', 0, ['gazette:viewer', 'atlas:speller'], 'postings_mismatch'],
    ['RunEnded', 0, ['0.700000', '2.000001'], 'amount_mismatch'],
    ['BalanceCleared', 0, { balance: '-1' }, 'clearing_mismatch'],
    ['BalanceCleared', 0, { rates: { cash: '2', fee: '0' } }, 'rate_unknown'],
    ['StatementIssued', 0, { payable: '9' }, 'statement_mismatch'],
    ['StatementIssued', -1, { carriedIn: '0.009' }, 'statement_mismatch'],
    ['SettlementCompleted', 0, { operator: [] }, 'statement_missing'],
    ['SettlementCompleted', 1, { seal: undefined }, 'seal_missing'],
    ['SettlementCompleted', 1, [/"previous":"\w+"/g, '"previous":null'], 'seal_chain_broken'],
    ['SettlementCompleted', 1, [/"root":"/g, '"root":"0'], 'seal_signature_invalid'],
  ])('%s %i with %j: %s', async (type, nth, change, code) => {
    const { findings } = await audit(rechained(changed(at(type, nth), change)));
    expect(findings).toContainEqual(finding(code, events[at(type, nth)]));
  });

  test.each([
    ['Charged', 3, { id: 'chg_1' }, 'bill_reused'],
    ['Charged', -1, {}, 'duplicate'],
    ['ToppedUp', 0, {}, 'duplicate'],
    ['Refunded', 0, {}, 'duplicate'],
    ['TransferReceived', 0, {}, 'transfer_mismatch'],
    ['RunEnded', 0, {}, 'reference_missing'],
    ['StatementIssued', 0, {}, 'statement_mismatch'],
  ])('%s %i again, with %j: %s', async (type, nth, change, code) => {
    const forged = rechained(doubled(at(type, nth), change));
    expect((await audit(forged)).findings).toContainEqual(finding(code, forged[at(type, nth) + 1]));
  });

  test.each([
    ['TransferReceived', 'transfer_mismatch'],
    ['BalanceCleared', 'clearing_mismatch'],
    ['StatementIssued', 'statement_missing'],
    ['SettlementCompleted', 'settlement_unfinished'],
    ['SealKeyPublished', 'seal_key_unknown'],
  ])('without a %s: %s', async (type, code) => {
    expect(codesOf(await audit(rechained(events.toSpliced(at(type), 1))))).toContain(code);
  });

  test('an account is held to its limit, and pays nothing while it is closed', async () => {
    const limited = rechained(changed(at('AccountOpened'), { balanceLimit: '99' }));
    const last = at('Charged', -1);
    const closed = rechained(
      events.toSpliced(last, 0, { ...events[last], type: 'AccountClosed', data: {} }),
    );

    expect((await audit(limited)).findings[0]).toEqual(
      finding('limit_exceeded', events[at('ToppedUp')]),
    );
    expect((await audit(closed)).findings).toEqual([finding('account_closed', closed[last + 1])]);
  });

  test('a transfer is overdue once the ledger has worked for an hour, and not after downtime', async () => {
    const sent = events[at('TransferSent')];
    const after = (...minutes) =>
      audit(
        rechained([
          ...events.slice(0, at('TransferSent') + 1),
          ...minutes.map((minute) => ({
            ...events[at('TariffSet')],
            time: new Date(Date.parse(sent.time) + minute * 60_000).toISOString(),
          })),
        ]),
      );
    expect(await after(10_000, 10_001)).toMatchObject({ passed: true, underWay: 1 });
    const busy = await after(...Array.from({ length: 62 }, (_, minute) => minute));
    expect(busy.findings).toEqual([finding('transfer_unfinished', sent)]);
  });
});

test('what only an outsider knows shows a history that was signed anew, or rolled back', async () => {
  const signer = new SealSigner(Buffer.alloc(32));
  const last = at('SettlementCompleted', 1);
  const published = { ...events[at('SealKeyPublished')], data: signer.key };
  const signedAnew = rechained(
    changed(last, { seal: signer.sign(events[last].data.seal) }).toSpliced(last, 0, published),
  );
  const rolledBack = events.slice(0, at('PeriodClosed', 1));
  const anchors = {
    trusts: ({ id }) => id === keys.items[0].id,
    seal: (await audit(events)).lastSeal.hash,
  };

  expect([codesOf(await audit(signedAnew)), codesOf(await audit(rolledBack))]).toEqual([[], []]);
  expect(codesOf(await audit(signedAnew, anchors))).toEqual(['seal_key_unknown', 'seal_missing']);
  expect(codesOf(await audit(rolledBack, anchors))).toEqual(['seal_missing']);
  expect(codesOf(await audit(events, anchors))).toEqual([]);
});

describe('a damaged file', () => {
  const text = (lines) => lines.join('\n');

  test.each([
    ['a byte-order mark, CRLF and blank lines', (lines) => `\uFEFF${lines.join('\r\n\r\n')}`, []],
    ['nothing', () => '', ['file_incomplete']],
    ['no end', (lines) => text(lines.slice(0, -1)), ['file_incomplete']],
    [
      'half a line at its end',
      (lines) => text(lines).slice(0, -200),
      ['line_unreadable', 'file_incomplete'],
    ],
    [
      'gzip data that is cut short',
      (lines) => gzipSync(text(lines)).subarray(0, -900),
      ['line_unreadable', 'file_incomplete'],
    ],
    ['its last event lost', (lines) => text(lines.toSpliced(-2, 1)), ['digest_mismatch']],
    [
      'an event after its end',
      (lines) => text([...lines, lines[2]]),
      ['chain_broken', 'file_incomplete'],
    ],
    [
      'a member that no hash covers',
      (lines) => text(lines.with(-2, lines.at(-2).replace('{', '{"x":1,'))),
      ['event_malformed', 'digest_mismatch'],
    ],
    [
      'two faults far apart',
      (lines) => text(lines.with(1, '[').with(-2, lines.at(-2).replace('/story', '/other'))),
      ['line_unreadable', 'seal_mismatch', 'hash_mismatch', 'digest_mismatch'],
    ],
  ])('with %s', async (_, damage, codes) => {
    expect(codesOf(await auditFile(fileWith(damage(linesOf(events)))))).toEqual(codes);
  });

  test.each([
    [() => auditFile(`${data}/absent`), 'Cannot read'],
    [() => auditFile(fileWith('{"vaultOf":"1"}')), 'is an export of the vault'],
    [() => readProof(fileWith('<html>')), 'is not JSON'],
    [() => readProof(fileWith('{"detail":"Not settled yet."}')), 'It says: "Not settled yet."'],
    [() => readKeys(fileWith('null')), 'is not the reply of GET /v1/seal-keys'],
    [() => readKeys(fileWith('{"items":[]}')), 'lists no key'],
    [() => readKeys(fileWith('{"items":[{"id":"1","publicKey":"x"}]}')), 'items[0] must have'],
  ])('of the wrong kind is refused: %#', (read, message) =>
    expect(read()).rejects.toThrow(message),
  );
});

describe('the commands', () => {
  const saved = (reply) => fileWith(JSON.stringify(reply, null, 2));

  test('audit exits with 0 for a sound store, and with 1 and the findings for a forged file', async () => {
    const forged = linesOf(changed(at('Validated'), { valid: false })).join('\n');
    const [store, file] = await Promise.all([
      run(['audit', '--data', data, '--keys', saved(keys)]),
      run(['audit', '--file', '-', '--json'], {}, forged),
    ]);
    expect(store).toMatchObject({ status: 0, stdout: expect.stringContaining('The audit passed') });
    expect([file.status, JSON.parse(file.stdout).findings]).toEqual([
      1,
      [finding('hash_mismatch', events[at('Validated')])],
    ]);
  });

  test('verify shows what a proof proves, and fails one that was changed', async () => {
    const verify = (text) => run(['verify', '-', '--keys', saved(keys)], {}, text);
    const text = JSON.stringify(proof);
    expect(
      await Promise.all([verify(text), verify(text.replace('0.333333', '0.4'))]),
    ).toMatchObject([
      { status: 0, stdout: expect.stringMatching(/is valid[^]*wholesale +0.333333[^]*payable/) },
      { status: 1, stdout: expect.stringContaining('is not valid') },
    ]);
  });

  const hasHledger = spawnSync('hledger', ['--version']).status === 0;

  (hasHledger ? test : test.skip)(
    `hledger accepts the journal, and its balances are Farthing's${hasHledger ? '' : ' (skipped: no hledger)'}`,
    async () => {
      const journal = await succeed(['export', '--data', data, '--format', 'hledger']);
      const hledger = (input, ...command) =>
        spawnSync('hledger', ['-f', '-', ...command], { input, encoding: 'utf8' });

      expect(hledger(journal, 'check', '--strict', 'ordereddates')).toMatchObject({
        status: 0,
        stderr: '',
      });
      expect(hledger(journal.replace(/ = -?\d/, '$&9'), 'check').stderr).toContain(
        'balance assertion',
      );
      const rows = parse(hledger(journal, 'balance', '--no-total', '-O', 'csv').stdout, {
        from: 2,
      });
      const theirs = rows.flatMap(([book, amounts]) =>
        amounts.split(', ').map((amount) => `${book} ${amount.replaceAll('"', '')}`),
      );
      const ours = balances.filter(({ balance }) => Number(balance) !== 0);
      expect(theirs.sort()).toEqual(
        ours.map(({ book, balance, currency }) => `${book} ${balance} ${currency}`).sort(),
      );
      const resources = hledger(journal, 'tags', '^resource$', '--values').stdout.split('\n');
      expect(resources.map(decodeURIComponent)).toContain(AWKWARD_RESOURCE);
    },
  );
});
