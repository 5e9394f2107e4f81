import { statSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { startLicensing } from '../api/licensing.js';
import { fileWith, run, succeed } from '../harness/cli.js';

/** Runs commands on a ledger while it is served. */
const commandsAt =
  ({ farthing }, group) =>
  (...parameters) =>
    succeed([group, ...parameters, '--data', farthing.folder], farthing.environment);

const asMailed = (text) => fileWith(`\ufeff${text.replace(/.{72}/g, '$&\r\n  ')}`);

test('a vendor, a site and its agency do it all with commands, and files that mail has wrapped', async () => {
  const [there, here] = [await startLicensing(), await startLicensing()];
  const [site, agency] = [commandsAt(there, 'site'), commandsAt(here, 'agency')];
  const keyFile = join(temporaryFolder(), 'vendor.key');
  const [vendorKey, request, siteKey] = await Promise.all([
    succeed(['vendor', 'keygen', keyFile]),
    site('request'),
    site('key'),
  ]);
  const terms = fileWith('resources:\n  - {id: cad, currency: USD, charge: {min: 0.10}}\n');
  const [grant, agencyKey] = await Promise.all([
    succeed(['vendor', 'grant', terms, '--key', keyFile, '--request', request.toUpperCase()]),
    agency('enrol', siteKey, '--name', 'Polar station', '--home', 'north'),
    site('trust', 'gazette', vendorKey),
  ]);
  const [installed] = await Promise.all([
    site('install', asMailed(grant)),
    site('join', vendorKey),
  ]);
  expect(installed).toBe('Installed a grant of gazette.\n  resource cad\n');
  expect(statSync(keyFile).mode & 0o777).toBe(0o600);

  await here.define('cad');
  for (const amount of ['3', '4']) {
    await there.finish(await there.start('cad'), { cad: amount });
    await there.settle();
  }
  // The site has joined by the wrong key, and has summaries that no agency will merge.
  await site('join', agencyKey, '--force');
  const receipts = await agency('merge', asMailed(await site('summary')));
  expect(await site('receipt', asMailed(receipts))).toBe(
    'Summary 1 is settled.\nSummary 2 is settled.\n',
  );
  expect([await there.balances(), await here.balances()]).toEqual([{}, { cad: 7 }]);

  const grantOf = (text, code = request) =>
    run(['vendor', 'grant', fileWith(text), '--key', keyFile, '--request', code]);
  const failures = await Promise.all([
    run(['vendor', 'keygen', keyFile]),
    grantOf(
      'refills: []',
      request.replace(/^./, (digit) => (digit === '0' ? '1' : '0')),
    ),
    grantOf('charges:\n  - resource: cad\n    min: 2\n    max: 1\n'),
  ]);
  expect(failures).toMatchObject([
    { status: 1, stderr: expect.stringMatching(/exists, and was left/) },
    { status: 1, stderr: expect.stringMatching(/request code is mistyped/) },
    { status: 1, stderr: expect.stringMatching(/line 4: charges\[0\].max must not be below min/) },
  ]);
});
