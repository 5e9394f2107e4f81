import { generateKeyPairSync } from 'node:crypto';
import {
  AcceptReceipt,
  ExportSummaries,
  GetSiteKeys,
  grantFault,
  InstallGrant,
  JoinAgency,
  makeGrant,
  parseRequestCode,
  SetTrust,
} from '#commerce/licensing';
import { operatorContext } from '#kernel/ledger';
import { History, openStores, startHeadless } from '#server';
import { publicKeyOf } from '#stores/keys';
import { cleanUp, outcome } from '../harness/farthing.js';
import { flat, startLicensing } from './licensing.js';

const newKey = () => generateKeyPairSync('ed25519').privateKey;
const vendorKey = newKey();
const detailOf = (work) =>
  work.then(
    () => 'ok',
    ({ problem }) => problem.detail,
  );

/** A served ledger that trusts the vendor `atlas`, and the commands behind `farthing site`. */
async function startSite(beforeAppend) {
  const site = await startLicensing();
  const { settings, now } = site.farthing;
  const stores = openStores(settings);
  const append = stores.events.append.bind(stores.events);
  stores.events.append = async (each) => {
    await beforeAppend?.(each.events.map(({ type }) => type));
    return append(each);
  };
  const ledger = await startHeadless(settings, new History(stores), { projecting: false });
  cleanUp(() => ledger.close());
  const command = (Command, argument) =>
    ledger.commands.execute(new Command(operatorContext(now), argument));
  const keys = () => ledger.queries.execute(new GetSiteKeys());
  const request = async () => parseRequestCode((await keys()).requestCode);
  const grant = async (terms, key = vendorKey) => makeGrant(terms, await request(), key);
  await command(SetTrust, { vendor: 'atlas', key: publicKeyOf(vendorKey) });
  return { ...site, command, keys, request, grant, install: (text) => command(InstallGrant, text) };
}

const CAD = { id: 'cad', currency: 'USD', ...flat('2') };

test('a grant defines, prices, licenses and refills, at its own site and once', async () => {
  const [site, other] = [await startSite(), await startSite()];
  const request = await site.request();
  const terms = {
    resources: [
      { id: 'font', currency: 'USD', ...flat('1'), secret: 'font key' },
      { ...CAD, uses: ['font'] },
    ],
    charges: [{ resource: 'cad', min: '3', max: '3' }],
    licenses: [{ grantor: 'font', grantee: 'cad', seats: 1, days: 30, fee: '99' }],
    refills: [{ account: site.ann, amount: '25' }],
  };
  const grant = await makeGrant(terms, request, vendorKey);

  expect(
    grant
      .split('.')
      .map((part) => Buffer.from(part, 'base64url').toString())
      .join(),
  ).not.toContain('font');
  expect(await detailOf(other.install(grant))).toBe(
    'The grant answers the request of another site.',
  );
  const outcomes = await Promise.all([1, 2].map(() => detailOf(site.install(grant))));
  expect(outcomes.sort()).toEqual([
    expect.stringMatching(/^A grant for this request code was installed/),
    'ok',
  ]);
  expect(
    await detailOf(site.install(await makeGrant({ refills: terms.refills }, request, vendorKey))),
  ).toMatch(/was installed/);

  expect(await site.start('cad')).toMatchObject({
    licensed: ['font'],
    held: '3.000000',
    secrets: { font: 'font key' },
  });
  expect(await site.funds()).toEqual([125, 3]);
  expect(await outcome(site.atlas.put('/v1/resources/cad', { currency: 'USD' }))).toBe(
    '409 resource_exists',
  );
});

test('a grant that is forged, changed or cannot be installed whole changes nothing, and is not used up', async () => {
  const { grant, install, command, define, farthing, operator } = await startSite();
  await define('local');
  const inUnits = await grant({ resources: [{ ...CAD, currency: 'TICK' }] });
  const cases = [
    [await grant({ resources: [CAD] }, newKey()), /trusts no vendor/],
    [inUnits.slice(0, -30), /was changed or cut short/],
    [
      await grant({ resources: [CAD], licenses: [{ grantor: 'local', grantee: 'anyone' }] }),
      /^licenses\[0\]: grantor names local/,
    ],
    [
      await grant({ resources: [{ ...CAD, id: 'local', secret: 's' }] }),
      /^resources\[0\]: A resource has this id/,
    ],
    [
      await grant({
        resources: [CAD],
        refills: [{ account: `acc_${'1'.repeat(32)}`, amount: '1' }],
      }),
      /^refills\[0\]: There is no such account/,
    ],
    [inUnits, /^resources\[0\].currency must be/],
  ];
  for (const [text, expected] of cases) expect(await detailOf(install(text))).toMatch(expected);
  expect([
    (await farthing.events('ResourceDefined')).length,
    await farthing.vaultIds('resource:'),
  ]).toEqual([1, []]);

  await operator.put('/v1/meter-units/TICK', { rate: { amount: '1', currency: 'USD' } });
  expect(await detailOf(install(inUnits))).toBe('ok');
  await command(SetTrust, { key: publicKeyOf(vendorKey) });
  expect(await detailOf(install(await grant({ resources: [{ ...CAD, id: 'more' }] })))).toMatch(
    /trusts no vendor/,
  );
});

test("a site's member with the vendor's name cannot license a granted resource, or make it pay", async () => {
  const { grant, install, define, license, atlas } = await startSite();
  const terms = { grantor: 'cad', grantee: 'anyone' };
  const { licenses } = await install(await grant({ resources: [CAD], licenses: [terms] }));
  await define('local');
  const offer = await license('local', 'cad', { fee: { amount: '9', paid: 'ledger' } });

  expect([
    await outcome(atlas.post('/v1/licenses', terms)),
    await outcome(atlas.post('/v1/license-authorizations', { ...terms, vendor: 'gazette' })),
    await outcome(atlas.delete(`/v1/licenses/${licenses[0]}`)),
    await outcome(atlas.post(`/v1/licenses/${offer.id}/acceptance`, {})),
  ]).toEqual([
    '403 not_authorized',
    '404 resource_not_found',
    '404 license_not_found',
    '404 license_not_found',
  ]);
});

test("a granted license's account or group must exist, and its home then sees the license", async () => {
  const { grant, install, north, ann } = await startSite();
  const licenseTo = async (grantee) =>
    detailOf(install(await grant({ resources: [CAD], licenses: [{ grantor: 'cad', grantee }] })));

  for (const grantee of [`acc_${'1'.repeat(32)}`, 'group:nroth'])
    expect(await licenseTo(grantee)).toMatch(/^licenses\[0\]: There is no such/);
  expect([await licenseTo(ann), await licenseTo('group:north:lab')]).toEqual(['ok', 'ok']);
  expect((await north.get('/v1/licenses?as=holder')).items).toHaveLength(2);
});

test('a refill that its account refuses at the last moment is reported, and made by installing again', async () => {
  const { grant, install, north, ann, funds } = await startSite(async (types) => {
    if (types.includes('GrantInstalled'))
      await north.post(`/v1/accounts/${id}/top-ups`, { amount: '5', reference: 'meanwhile' });
  });
  const terms = { user: 'bob', currency: 'USD', prepaid: true, balanceLimit: '10' };
  const { id } = await north.post('/v1/accounts', terms);
  const refill = { account: id, amount: '10' };
  const text = await grant({ refills: [refill] });

  expect(grantFault({ refills: [refill, refill] })).toMatchObject({
    path: ['refills', '1', 'account'],
  });
  expect(await detailOf(install(text))).toMatch(
    /^refills\[0\]: .*above its limit.*Install it again/,
  );
  await north.post('/v1/transfers', { from: id, to: ann, amount: '5' });
  // The served ledger may get there first.
  expect(await detailOf(install(text))).toMatch(/^ok$|was installed/);
  expect(await detailOf(install(text))).toMatch(/was installed/);
  expect(await funds(id)).toEqual([10, 0]);
});

test('a small grant cannot grow a resource beyond its limits, or write more than one append holds', async () => {
  const { grant, install } = await startSite();
  const granteeCharges = Array.from({ length: 500 }, (_, index) => ({
    grantee: `group:${'h'.repeat(64)}:${String(index).padStart(64, 'g')}`,
    min: '1',
  }));
  const ids = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
  for (const id of ids) await install(await grant({ resources: [{ ...CAD, id, granteeCharges }] }));
  const set = async (charges) => detailOf(install(await grant({ charges })));

  expect(await set(ids.map((resource) => ({ resource, min: '1' })))).toMatch(/in parts/);
  expect(await set([{ resource: 'a', grantee: 'b', min: '1' }])).toMatch(/more than 500/);
  expect(await set([{ resource: 'a', min: '1' }])).toBe('ok');
});

test('the agency merges a summary once, and its receipt takes out only what was reported', async () => {
  const [site, agency] = [await startSite(), await startLicensing()];
  const { command } = site;
  const clerk = agency.clientOf(agency.operator);
  await site.install(await site.grant({ resources: [CAD] }));
  await site.define('local', { uses: ['cad'], ...flat('1') });
  const use = async () => site.finish(await site.start('local'), { local: '1', cad: '2' });
  await use();
  expect(await detailOf(command(ExportSummaries))).toMatch(/no agency yet/);
  const { agencyKey } = await clerk.enrolSite({
    key: (await site.keys()).publicKey,
    name: 'Polar station',
    home: 'south',
  });
  await command(JoinAgency, agencyKey);

  // The site's own settlement pays its own members, and leaves the vendor's balance to the agency.
  expect(Object.keys((await site.settle()).of)).toEqual(['gazette', 'north']);
  await use();
  const [first, second] = await command(ExportSummaries);
  await use();
  const merge = (summary) => agency.operator.post('/v1/site-summaries', { summary });
  expect(await outcome(merge(first))).toBe('422 unknown_resource');
  await agency.define('cad', {}, agency.atlas);
  const receipts = await Promise.all([second, first, first, first].map(merge));
  expect(new Set(receipts.map(({ receipt }) => receipt)).size).toBe(2);
  expect(await agency.balances()).toEqual({ cad: 4 });
  expect((await clerk.listOfflineSites()).items).toMatchObject([
    { name: 'Polar station', merged: 2 },
  ]);
  expect((await agency.settle()).of).toMatchObject({
    atlas: { sales: '4.000000', fees: '0.140000' },
    south: { purchases: '4.000000' },
  });

  expect(await site.balances()).toEqual({ cad: 6, local: 1 });
  expect(await detailOf(command(JoinAgency, publicKeyOf(newKey())))).toMatch(/no receipt yet/);
  for (const { receipt } of receipts) await command(AcceptReceipt, receipt);
  expect(await site.balances()).toEqual({ cad: 2, local: 1 });
  expect(await command(ExportSummaries)).toHaveLength(1);
});

test('a summary or receipt that is changed, or meant for another, is refused', async () => {
  const [site, other] = [await startSite(), await startSite()];
  await other.define('cad', {}, other.atlas);
  const enrol = async ({ operator }) =>
    (
      await operator.post('/v1/offline-sites', {
        key: (await site.keys()).publicKey,
        name: 'n',
        home: 'north',
      })
    ).agencyKey;
  await site.command(JoinAgency, await enrol(other));
  await site.install(await site.grant({ resources: [CAD] }));
  await site.finish(await site.start('cad'), { cad: '2' });
  const [summary] = await site.command(ExportSummaries);
  const merge = (text, { operator } = other) =>
    operator.post('/v1/site-summaries', { summary: text });
  const [header, body, signature] = summary.split('.');
  const cheaper = Buffer.from(
    Buffer.from(body, 'base64url').toString().replace('2.0', '1.0'),
  ).toString('base64url');

  expect(await outcome(merge([header, cheaper, signature].join('.')))).toBe('422 invalid_document');
  await enrol(site);
  expect(await outcome(merge(summary, site))).toBe('422 invalid_document');
  const { receipt } = await merge(summary.replace(/.{72}/g, '$&\r\n  '));
  expect(await detailOf(other.command(AcceptReceipt, receipt))).toBe(
    'The receipt is for another site.',
  );
  expect(await detailOf(site.command(AcceptReceipt, summary))).toBe(
    'The receipt is a document of another kind.',
  );
  expect(await site.balances()).toEqual({ cad: 2 });
});
