import { readFileSync } from 'node:fs';
import { eventually } from '#testing';
import { launch } from '../harness/cli.js';
import { Farthing, OPERATOR_KEY, startNetwork } from '../harness/farthing.js';
import { openConsole, testInChromium } from './console.js';

const MARKUP = '<img src=x onerror="alert(1)">';

test("the page may run only its own script, and none of a seller's from the same origin", async () => {
  const { status, headers, body } = await (await Farthing.start()).as().send('GET', '/');
  const policy = headers.get('content-security-policy').split('; ');

  expect(status).toBe(200);
  expect(policy.filter((rule) => /self|unsafe|\*/.test(rule))).toEqual(["connect-src 'self'"]);
  expect(policy).toEqual(expect.arrayContaining(["default-src 'none'", "frame-ancestors 'none'"]));
  expect(body.match(/<\/script/g)).toHaveLength(1);
});

testInChromium('an operator takes a new ledger to its first statement', async () => {
  const farthing = await Farthing.start();
  const { operator } = farthing;
  const { page, faults, button, dialog, see, signIn, go, rows } = await openConsole(
    farthing.server.url,
  );
  await signIn('not-the-key');
  await see('This key is not valid');
  await signIn(OPERATOR_KEY);
  await see('No accesses in these days');

  // By the keyboard alone.
  await go('Members');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await dialog.waitFor();
  for (const text of [MARKUP, 'mill', 'Home and']) {
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  const mill = farthing.as(await page.getByLabel('The member’s key').inputValue());
  await page.keyboard.press('Escape');
  await see(MARKUP);
  expect(await mill.get('/v1/members/mill')).toMatchObject({
    name: MARKUP,
    roles: ['home', 'seller'],
  });

  await go('Tariffs');
  await button('Add a tariff').click();
  await button('Add a value class').click();
  const terms = {
    Currency: 'USD',
    'Seller’s fee, %': '3.5',
    'Home’s fee, %': '101',
    Name: 'page',
    Price: '0.1025',
  };
  for (const [label, value] of Object.entries(terms))
    await dialog.getByLabel(label, { exact: true }).fill(value);
  await button('Set the tariff').click();
  expect(await dialog.getByRole('alert').innerText()).toContain('homeFee');
  await dialog.getByLabel('Home’s fee').fill('7');
  await button('Set the tariff').click();
  await see('$0.1025');
  expect(await operator.get('/v1/tariffs/USD')).toMatchObject({
    sellerFee: '0.035000',
    homeFee: '0.070000',
  });

  // The charts follow the ledger unasked.
  await go('Overview');
  await mill.put('/v1/service-classes/basic', { currency: 'USD', markup: '1', sessionSeconds: 60 });
  const { token } = await mill.post('/v1/sessions', { user: 'u1', serviceClass: 'basic' });
  await mill.post('/v1/charges', { token, resource: MARKUP, price: '999999999999.999999' });
  const chart = page.getByRole('slider', { name: 'Revenue by day' });
  expect(await chart.getAttribute('aria-valuetext')).toBe(
    '1 Jan 2030: Revenue $999,999,999,999.999999',
  );
  await chart.press('ArrowLeft');
  await see('31 Dec 2029');
  await see(MARKUP);

  // The reply is lost, and sending again closes no second period.
  await go('Statements');
  await button('Close the period').click();
  await page.route('**/v1/settlements', (route) => route.fetch().then(() => route.abort()), {
    times: 1,
  });
  await button('Close and issue statements').click();
  await see('It may have been done');
  await button('Close and issue statements').click();
  await dialog.waitFor({ state: 'detached' });
  await see('Statement of mill in USD');
  expect((await operator.get('/v1/settlements')).items).toHaveLength(1);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button('Lines CSV').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    await operator.get('/v1/settlements/1/lines.csv?member=mill'),
  );

  await go('Health');
  await button('Rebuild', page.getByRole('row', { name: 'trial_balance' })).click();
  const [rebuilt] = await Promise.all([
    page.waitForResponse('**/trial_balance/rebuilds'),
    button('Rebuild', dialog).click(),
  ]);
  expect(rebuilt.status()).toBe(201);
  await button('Run an audit').click();
  await button('Run').click();
  await see('Passed');
  expect(await rows()).toContainEqual(expect.stringMatching(/^accesses \| Current/));

  const kept = await page.evaluate('[localStorage.length, sessionStorage.length, document.cookie]');
  expect(kept).toEqual([0, 0, '']);
  expect(await page.locator('img').count()).toBe(0);
  expect(faults).toEqual([]);
});

testInChromium(
  'a seller follows its own business into the past, until its key is revoked',
  async () => {
    const { farthing, operator, north, gazette, atlas, login, buy } = await startNetwork();
    const { id } = await buy(await login());
    farthing.advance(86_400);
    const session = await login();
    await buy(session, { resource: '/map', price: '9' }, atlas);
    for (let page = 10; page < 40; page++)
      await buy(session, { resource: `/p${page}`, price: '1' });
    await north.post(`/v1/charges/${id}/disputes`, { reason: 'defective', note: MARKUP });
    const { page, faults, button, see, signIn, menu, go, rows } = await openConsole(
      farthing.server.url,
    );
    await signIn(gazette.key);
    expect(await menu()).not.toContain('Members');

    await go('Audience');
    expect((await rows())[0]).toBe('Total | 31 | 0 | 2 | 1 | $30.10');
    await button('Next').click();
    await see('/p39');
    expect(await rows()).toHaveLength(7);

    await go('Balances');
    await page.getByLabel('As of').fill('2030-01-01T12:00');
    await eventually(async () => expect(await rows()).toContain('Sales | USD | $0.10 | $30.10'));
    await page.getByRole('link', { name: 'Sales' }).click();
    await page.getByRole('link', { name: id }).click();
    await see('DisputeOpened');

    await go('Disputes');
    await see(MARKUP);
    await button('Accept').click();
    await button('Refund $0.10').click();
    await page.getByRole('cell', { name: 'Accepted' }).waitFor();

    await page.route('**/v1/currencies*', (route) => route.abort(), { times: 1 });
    await go('Tokens');
    await button('Try again').click();
    await see('No token has been defined');

    const [{ keyId }] = (await operator.get('/v1/members/gazette')).keys;
    await operator.delete(`/v1/members/gazette/keys/${keyId}`);
    await see('This key is not valid');
    expect(faults).toEqual([]);
  },
);

testInChromium(
  'the demo fills every page, which each kind of caller can open, also on a phone',
  async () => {
    const demo = launch(['demo', '--port', '0', '--days', '2']);
    await new Promise((resolve, reject) => {
      demo.child.stdout.on('data', () => demo.output.stdout.includes('Ctrl-C') && resolve());
      demo.exited.then(({ stderr }) => reject(new Error(stderr)));
    });
    const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(demo.output.stdout)[1];
    const { page, faults, see, signIn, menu, go } = await openConsole(printed('is at'));

    for (const caller of ['harbour-post', 'quay-kiosk', 'operator']) {
      await signIn(printed(caller));
      for (const name of await menu()) {
        await go(name);
        const unwanted = caller === 'operator' ? '[role=alert], .state' : '[role=alert]';
        faults.push(
          ...(await page.locator(unwanted).allInnerTexts()).map((text) => `${name}: ${text}`),
        );
        await page.setViewportSize({ width: 360, height: 720 });
        if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
          faults.push(`${name} is too wide`);
        await page.setViewportSize({ width: 1280, height: 720 });
      }
    }
    await see('Passed');
    expect(faults).toEqual([]);
    expect((await demo.stop('SIGTERM')).status).toBe(0);
  },
);
