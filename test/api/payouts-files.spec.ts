import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fromRoot } from '../harness/cli.js';
import { ACH, issue, OPERATOR_BANK, parseNacha, SEPA, startPayouts } from './payouts.js';
import { entriesIn } from './return-file.js';

const EXPECTED = fromRoot('../shared/traffic/expected.json');
const schemaOf = (message) => fromRoot(`../shared/bank/${message}.xsd`);

const testUnless = (lack, name, body) =>
  lack ? test.skip(`${name} (skipped: ${lack})`, body) : test(name, body);

testUnless(
  !existsSync(EXPECTED) && '../shared/traffic is absent',
  "another parser reads the NACHA files of a real site's statements",
  async () => {
    const { farthing, operator } = await startPayouts();
    const routingNumbers = {
      gazette: '011000015',
      lectures: '026009593',
      library: '121000248',
      northnet: '322271627',
      workshop: '071000013',
    };
    for (const [id, routingNumber] of Object.entries(routingNumbers)) {
      if (id !== 'gazette') await operator.post('/v1/members', { id, name: id, roles: ['home'] });
      await operator.put(`/v1/members/${id}/bank`, { routingNumber, accountNumber: `1-${id}` });
    }
    const { settlements } = JSON.parse(readFileSync(EXPECTED, 'utf8'));
    expect(settlements).toHaveLength(4);

    for (const [index, { statements }] of settlements.entries()) {
      await issue(farthing, index + 1, statements);
      await operator.post(`/v1/settlements/${index + 1}/payment-runs`, {});
      const text = await operator.get(`/v1/settlements/${index + 1}/files/nacha`);
      const { file, batches } = parseNacha(text);

      const wanted = statements.map(({ member, payable }) => ({
        receivingCompanyName: member,
        dfiAccount: `1-${member}`,
        transactionCode: payable.startsWith('-') ? '27' : '22',
        amount: Number(payable.replace(/^-|\.|0000$/g, '')),
      }));
      const total = (code) =>
        wanted.reduce((sum, each) => sum + (each.transactionCode === code ? each.amount : 0), 0);
      const controls = {
        entryAndAddendaCount: 5,
        entryHash: 1100001 + 2600959 + 12100024 + 32227162 + 7100001,
        totalDebit: total('27'),
        totalCredit: total('22'),
      };
      expect(batches).toMatchObject([{ entryClassCode: 'CCD', entries: wanted, footer: controls }]);
      expect(file).toMatchObject({
        idModifier: 'ABCD'[index],
        footer: { batchCount: 1, blockCount: 1, ...controls },
      });
      expect(text).toMatch(/^(.{94}\n){9}9{94}\n$/);
    }
  },
);

test('a NACHA file is effective on a banking day after its creation, and balanced on request', async () => {
  const { farthing, operator, sell, pay } = await startPayouts();
  await operator.put('/v1/tariffs/USD', { sellerFee: '0.1', homeFee: '0', valueClasses: {} });
  const fileOfNextRun = async () => {
    await sell('10');
    return operator.get(`/v1/payment-runs/${(await pay()).id}/files/nacha`);
  };
  // The Friday before Martin Luther King, Jr. Day.
  farthing.now = Date.parse('2030-01-18T16:45:00Z');
  expect(parseNacha(await fileOfNextRun())).toMatchObject({
    file: { creationDate: '300118', footer: { totalCredit: 900, totalDebit: 1000 } },
    batches: [{ effectiveDate: '300122', entries: [{ amount: 900 }, { amount: 1000 }] }],
  });

  await operator.put('/v1/operator/bank', { ...OPERATOR_BANK, balanced: true });
  const offset = { transactionCode: '22', dfiAccount: OPERATOR_BANK.accountNumber, amount: 100 };
  expect(parseNacha(await fileOfNextRun())).toMatchObject({
    file: { footer: { totalCredit: 1000, totalDebit: 1000 } },
    batches: [{ entries: [{}, {}, offset] }],
  });
});

/** The two EUR files of a run between members whose names no bank takes as they are. */
async function euroFiles() {
  const { operator, payoutsOf, sell, pay } = await startPayouts();
  const payouts = payoutsOf(operator);
  const names = { gazette: 'Müller & Fils <Éditions>', north: 'Северная сеть' };
  await payouts.setOperatorBank({ ...OPERATOR_BANK, name: `</Nm> "${'Long '.repeat(20)}` });
  for (const [id, name] of Object.entries(names)) {
    await payouts.setMemberBank(id, { name, ...SEPA[id] });
  }
  await sell('1234.05', 'EUR');
  const { settlement } = await pay();
  return {
    'pain.001.001.09': await payouts.getSettlementFile(settlement, 'pain.001'),
    'pain.008.001.08': await payouts.getSettlementFile(settlement, 'pain.008'),
  };
}

testUnless(
  (spawnSync('xmllint', ['--version']).status !== 0 && 'no xmllint') ||
    (!existsSync(schemaOf('pain.001.001.09')) && '../shared/bank is absent'),
  'the EUR files are valid by the ISO 20022 schemas',
  async () => {
    for (const [message, input] of Object.entries(await euroFiles())) {
      const check = ['--noout', '--nonet', '--schema', schemaOf(message), '-'];
      expect(spawnSync('xmllint', check, { input, encoding: 'utf8' })).toMatchObject({
        status: 0,
        stderr: '- validates\n',
      });
    }
  },
);

test('names are mapped to the SEPA character set, and a Cyrillic one is not lost', async () => {
  const [credits, debits] = Object.values(await euroFiles());
  expect(credits).toContain('<Nm>Muller + Fils Editions</Nm>');
  expect(debits).toContain("<Nm>Severnaya set'</Nm>");
  const texts = (credits + debits).match(/(?<=>)[^<\n]+/g);
  expect(texts.filter((text) => !/^[A-Za-z0-9/?:().,'+ -]{1,70}$/.test(text))).toEqual([]);
});

test("a member's own name stays in its field, and its id stands in for one with no letters", async () => {
  const { farthing, operator } = await startPayouts();
  const names = { lines: 'Two\r\nlines\tand 北京 much more', stars: '***' };
  for (const [id, name] of Object.entries(names)) {
    await operator.post('/v1/members', { id, name, roles: ['seller'] });
    await operator.put(`/v1/members/${id}/bank`, ACH.north);
  }
  const statements = Object.keys(names).map((member) => ({ member, payable: '1.000000' }));
  await issue(farthing, 1, statements);
  await operator.post('/v1/settlements/1/payment-runs', {});
  const entries = entriesIn(await operator.get('/v1/settlements/1/files/nacha'));
  expect(entries.map((entry) => entry.slice(54, 76))).toEqual([
    'Two lines and BeiJing ',
    'stars                 ',
  ]);
});
