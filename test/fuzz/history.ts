import { hash } from 'node:crypto';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { hashedText, Log } from '#kernel/ledger';
import { verifyProof } from '#sdk/seals';
import { IN_MEMORY } from '#stores/drivers';
import { SqliteEventStore } from '#stores/events';
import { SqliteVaultStore } from '#stores/vault';
import { temporaryFolder } from '#testing';
import { Auditor, FINDING_CODES } from '#verifier';
import { auditFile } from '../../apps/cli/src/audit/audit-file.js';
import { readKeys, readProof } from '../../apps/cli/src/audit/saved-replies.js';
import { Archive } from '../../apps/cli/src/backup/archive.js';
import { eventLines, importEvents, verifyEvents } from '../../apps/cli/src/backup/events.js';
import { importVault, verifyVault } from '../../apps/cli/src/backup/vault.js';
import { readFixture } from '../compatibility/fixture.js';
import { fileWith } from '../harness/cli.js';
import { attempt, bytesLike, holds, jsonLike, objectLike, textLike } from './fuzzing.js';

// The samples are a real ledger's, which has every type of event.
const { files, live, queries } = readFixture('0.1.0');
const recordsIn = (name) =>
  String(files[name])
    .trimEnd()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const [events, vault] = ['events.jsonl', 'vault.jsonl'].map(recordsIn);
const FIRST_EVENTS = events.slice(0, 6);

const silent = { show() {}, note() {} };
const rehashed = (event) => ({ ...event, hash: hash('sha256', hashedText(event)) });

function archiveOf(records, changeEnd = (end) => end) {
  const text = records.map((record) => `${JSON.stringify(record)}\n`).join('');
  const end = changeEnd({ count: records.length, digest: hash('sha256', text) });
  return `${text}${JSON.stringify(end)}\n`;
}

/** An archive that is damaged in its bytes or its last line, or that vouches for a changed last record. */
const archiveLike = (records, seal = (record) => record) =>
  fc.oneof(
    bytesLike(archiveOf(records)),
    jsonLike(JSON.parse(archiveOf(records).split('\n').at(-2))).map((end) =>
      archiveOf(records, () => end),
    ),
    objectLike(records.at(-1)).map((last) => archiveOf(records.with(-1, seal(last)))),
  );

describe('an import', () => {
  test('of events is refused with its line, or is exported again as it came', () =>
    holds(
      [archiveLike(FIRST_EVENTS, rehashed)],
      async (content) => {
        const archive = new Archive(fileWith(content));
        const { error } = await attempt(() => verifyEvents(archive, silent), 'SetupError');
        if (error) return expect(error.message).toMatch(/file(, line \d+: | is | has )/);

        const store = new SqliteEventStore(join(temporaryFolder(), 'events.db'));
        const exported = [];
        try {
          await importEvents(archive, new Log(store), silent);
          for await (const lines of eventLines(new Log(store), (event) => exported.push(event)))
            exported.push(...lines.map((line) => JSON.parse(line).hash));
        } finally {
          await store.close();
        }
        const sent = [];
        for await (const { value } of archive.records()) sent.push(value.hash);
        expect(exported).toEqual(sent);
      },
      { examples: [[archiveOf(FIRST_EVENTS)]] },
    ));

  test('of a vault is refused with its line, or stores its entries as they came', async () => {
    const records = [vault[0], vault[1], vault.find(({ expiresAt }) => expiresAt)];
    const log = new Log(new SqliteEventStore(IN_MEMORY));
    await log.append([events[0]]);
    return holds(
      [archiveLike(records)],
      async (content) => {
        const archive = new Archive(fileWith(content));
        const { error } = await attempt(() => verifyVault(archive), 'SetupError');
        if (error) return expect(error.message).toMatch(/file(, line \d+: | is | has )/);

        const store = new SqliteVaultStore(join(temporaryFolder(), 'vault.db'));
        try {
          await importVault(archive, store, log, silent);
          for await (const { value } of archive.records()) {
            const { vaultOf, id, keyId, sealed, expiresAt } = value;
            if (!vaultOf) expect(await store.get([id])).toEqual([{ id, keyId, sealed, expiresAt }]);
          }
        } finally {
          await store.close();
        }
      },
      { examples: [[archiveOf(records)]] },
    );
  });
});

describe('the audit', () => {
  test('of a damaged file ends in a report, which passes only the same history', () => {
    const sound = archiveOf(FIRST_EVENTS);
    return holds(
      [archiveLike(FIRST_EVENTS)],
      async (content) => {
        const report = await auditFile(fileWith(content));
        const digestOf = (text) => /[0-9a-f]{64}(?![^]*[0-9a-f]{64})/.exec(text)?.[0];

        expect(FINDING_CODES).toEqual(
          expect.arrayContaining(report.findings.map(({ code }) => code)),
        );
        if (report.passed) expect(String(content)).toContain(digestOf(sound));
      },
      { examples: [[sound]] },
    );
  });

  test('finds any change to an event, and outlasts one whose hash was made to fit', () => {
    const lastSealed = events.findLastIndex(({ type }) => type === 'PeriodClosed');
    const changes = fc
      .noBias(fc.nat(events.length - 1))
      .chain((at) => fc.tuple(fc.constant(at), objectLike(events[at]), fc.boolean()));
    return holds(
      [changes],
      ([at, changed, rehash]) => {
        const event = rehash ? rehashed(changed) : changed;
        const auditor = new Auditor();
        for (const each of events.with(at, event)) auditor.examine(each);
        const { passed, findings } = auditor.conclude();
        auditor.close();

        expect(FINDING_CODES).toEqual(expect.arrayContaining(findings.map(({ code }) => code)));
        if (isDeepStrictEqual(event, events[at])) expect(passed).toBe(true);
        else if (!rehash || at <= lastSealed) expect(passed).toBe(false);
      },
      { scale: 0.3 },
    );
  });
});

describe('a proof', () => {
  const keys = queries.find(({ path }) => path === '/v1/seal-keys').answer;
  const proven = verifyProof(live.proof, keys.items);

  test('that is changed is not valid, or proves nothing that the true one does not', () => {
    expect(proven).toMatchObject({ valid: true, charge: { role: 'seller' } });
    return holds(
      [jsonLike(live.proof)],
      (proof) => {
        const verdict = verifyProof(proof, keys.items);
        if (!verdict.valid) return expect(verdict.reason).toMatch(/^[a-z_]+$/);

        const { charge = proven.charge, statements } = verdict;
        expect({ ...verdict, charge, statements: proven.statements }).toEqual(proven);
        expect(proven.statements).toEqual(expect.arrayContaining(statements));
      },
      { scale: 3 },
    );
  });

  test('and its keys are read from damaged files, or refused by name', () => {
    const fileLike = (value) =>
      fc.oneof(textLike(JSON.stringify(value)), jsonLike(value).map(JSON.stringify));
    return holds([fileLike(live.proof), fileLike(keys)], async (proof, trusted) => {
      const read = [
        await attempt(() => readProof(fileWith(proof)), 'SetupError'),
        await attempt(() => readKeys(fileWith(trusted)), 'SetupError'),
      ];

      for (const { error } of read) if (error) expect(error.message).toMatch(/file/);
      const verdict = verifyProof(read[0].value ?? live.proof, read[1].value ?? keys.items);
      expect([undefined, proven.sealHash]).toContain(verdict.sealHash);
    });
  });
});
