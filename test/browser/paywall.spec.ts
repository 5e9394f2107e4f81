import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { wrapFetchWithPayment, x402Client } from '@x402/fetch';
import express from 'express';
import { expressPaywall, FarthingClient, X402Scheme } from '#sdk/client';
import { eventually, temporaryFolder } from '#testing';
import { listen, visit } from '../api/origin.js';
import { serve } from '../harness/cli.js';
import { cleanUp, foundNetwork, newLedgerEnvironment } from '../harness/farthing.js';

const onPath = (name) =>
  spawnSync('sh', ['-c', `PATH=$PATH:/usr/sbin command -v ${name}`], {
    encoding: 'utf8',
  }).stdout?.trim();
const [chromiumPath, nginxPath] = [onPath('chromium'), onPath('nginx')];

// CI installs both, so there their absence is a failure.
const testInBrowser = (name, body) =>
  (chromiumPath && nginxPath) || process.env.FARTHING_TEST_BROWSER
    ? test(name, body, 120_000)
    : test.skip(`${name} (skipped: needs chromium and nginx on the PATH)`, body);

/** An unmodified nginx, which serves these files to whoever has the secret header. */
async function startNginx(files) {
  const folder = temporaryFolder();
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'site'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, 'site', name), content);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     http {
       access_log off; gzip on; types { text/html html; } ${temporaryPaths.join(' ')}
       server { listen 127.0.0.1:${port}; root site; if ($http_x_key != "s3cret") { return 403; } }
     }`,
  );
  const nginx = spawn(nginxPath, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log']);
  cleanUp(() => nginx.kill());
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => expect((await visit(`${url}/`)).summary).toBe('403'));
  return url;
}

/** Farthing, a home's login site, and a browser. Each site has a loopback address of its own. */
async function startWorld() {
  const node = await serve(temporaryFolder(), {
    ...newLedgerEnvironment(),
    FARTHING_GATEWAY_ALLOW: '127.0.0.1',
  });
  const network = await foundNetwork(node);
  const clientOf = ({ key }) => new FarthingClient({ url: node.url, key });
  const home = clientOf(network.north);
  const account = await home.openAccount({ user: 'ann', currency: 'USD', prepaid: true });
  await home.topUp(account.id, { amount: '10', reference: 'r' });

  const logins = [];
  const loginSite = express()
    .get('/', (_, response) =>
      response.send(
        '<form method="post"><input name="user" aria-label="User"><button>Enter</button></form>',
      ),
    )
    .post('/', express.urlencoded(), async ({ query, body: { user } }, response) => {
      logins.push(user);
      response.redirect(
        303,
        await home.finishLogin(query.returnUrl, { user, serviceClass: 'basic' }),
      );
    });
  await home.setLoginUrl(await listen(loginSite, '127.0.0.2'));

  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-quic'] });
  cleanUp(() => browser.close());
  const page = await browser.newPage();
  const click = (name) => page.getByRole('link', { name }).click();
  return {
    ...network,
    node,
    home,
    clientOf,
    logins,
    page,
    click,
    balance: async () => Number((await home.getAccount(account.id)).available),
    shows: (text) => page.getByText(text).waitFor(),
    async logIn() {
      await click('Log in');
      await click('north');
      await page.getByLabel('User').fill('ann');
      await page.getByRole('button').click();
    },
  };
}

const selling = (origin, path) => ({
  url: origin + path,
  price: '0.80',
  currency: 'USD',
  headers: { 'X-Key': 's3cret' },
});

testInBrowser(
  'nginx sells a page to Chromium and to @x402/fetch, and one login buys from sellers on three origins',
  async () => {
    const { gazette, atlas, home, clientOf, logins, page, click, shows, logIn, balance } =
      await startWorld();
    const story = `<h1>High water at noon</h1>${'<p>And low at six.</p>'.repeat(50)}`;
    const [first, second] = [
      await startNginx({ 'story.html': story }),
      await startNginx({ 'map.html': '<h1>The outer banks</h1>' }),
    ];
    const [storyLink, mapLink] = [
      (await clientOf(gazette).registerContent(selling(first, '/story.html'))).link,
      (await clientOf(atlas).registerContent(selling(second, '/map.html'))).link,
    ];
    const options = { client: clientOf(atlas), offer: { price: '0.40', currency: 'USD' } };
    options.site = await listen(
      express().get('/chart', expressPaywall(options), (_, response) =>
        response.send('<h1>A chart</h1>'),
      ),
      '127.0.0.3',
    );
    await options.client.setSites([options.site]);

    await page.goto(storyLink);
    await shows('0.80 USD');
    await logIn();
    await click('Pay 1.00 USD');
    await shows('High water at noon');
    await page.reload();
    await shows('High water at noon');
    expect(await balance()).toBe(9);

    await page.goto(mapLink);
    await shows('The outer banks');
    await page.goto(`${options.site}/chart`);
    await click('Log in');
    await click('Pay 0.50 USD');
    await shows('A chart');
    expect([logins, await balance(), page.url()]).toEqual([
      ['ann'],
      7.5,
      expect.not.stringContaining('token='),
    ]);

    const [session] = (await home.listSessions()).items;
    await home.endSession(session.id);
    await page.goto(storyLink);
    await page.getByLabel('User').fill('ann');
    await page.getByRole('button').click();
    await shows('High water at noon');
    expect([page.url(), await balance()]).toEqual([storyLink, 7.5]);

    const bob = await home.startSession({ user: 'bob', serviceClass: 'basic' });
    const scheme = new X402Scheme({ session: bob, maxRetail: '1' });
    const reply = await wrapFetchWithPayment(
      fetch,
      new x402Client().register(scheme.network, scheme),
    )(storyLink);
    expect(await reply.text()).toBe(story);
    expect(await visit(storyLink, { ...bob, headers: { range: 'bytes=4-7' } })).toMatchObject({
      summary: '206',
      text: 'High',
    });
    expect((await home.getAccount(bob.account)).balance).toBe('-1.000000');
  },
);

testInBrowser(
  "neither another site nor a seller's own page can spend, or read another's content",
  async () => {
    const { node, gazette, atlas, clientOf, login, page, shows, balance } = await startWorld();
    const other = await startNginx({
      'bought.html': 'bought text',
      'unbought.html': 'unbought text',
    });
    const [bought, unbought] = await Promise.all(
      ['/bought.html', '/unbought.html'].map(
        async (path) => (await clientOf(atlas).registerContent(selling(other, path))).link,
      ),
    );
    const tricks = `<img src="${unbought}"><iframe src="${unbought}"></iframe><link rel="prefetch" href="${unbought}"><a href="${unbought}">go</a>
    <script type="module">
      const attempt = (work) => Promise.resolve().then(work).then((result) => 'got ' + result, () => 'refused');
      const read = (url) => () => fetch(url, { credentials: 'include' }).then((reply) => reply.text());
      const results = await Promise.all([read('${bought}'), read('${unbought}'), read('${node.url}/login')].map(attempt));
      const own = await Promise.all([() => document.cookie, () => localStorage.length].map(attempt));
      document.body.append('results: ' + results + '; own: ' + own);
    </script>`;
    const hostile = (
      await clientOf(gazette).registerContent({
        ...selling(await startNginx({ 'a.html': tricks }), '/a.html'),
        maxCount: 0,
      })
    ).link;
    const elsewhere = await listen(
      (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(tricks),
      '127.0.0.4',
    );
    await page.goto(`${bought}?token=${(await login()).token}`);
    await shows('bought text');

    for (const [url, results] of [
      [elsewhere, 'results: refused,refused,refused'],
      [hostile, 'results: refused,refused,refused; own: refused,refused'],
    ]) {
      await page.goto(url);
      await shows(results);
      await page.getByRole('link', { name: 'go' }).click();
      await shows('Pay 1.00 USD');
    }
    await page.goBack();
    await page.reload();
    await shows('Pay 1.00 USD');
    expect(await balance()).toBe(8);
  },
);

testInBrowser('a recording that was paid for plays, and no page passes for one', async () => {
  const { gazette, clientOf, login, page, shows, balance } = await startWorld();
  // One second of 8-bit mono sound, 8,000 samples of it.
  const head =
    '52494646641f000057415645666d74201000000001000100401f0000401f00000100080064617461401f0000';
  const bodies = {
    'audio/wav': Buffer.concat([Buffer.from(head, 'hex'), Buffer.alloc(8000, 128)]),
    'audio/wav, text/html': '<body><script>document.write("origin: " + origin)</script>',
  };
  const origin = await listen(({ url }, response) => {
    const type = decodeURIComponent(url.slice(1));
    response.writeHead(200, { 'content-type': type }).end(bodies[type]);
  });
  const [recording, disguised] = await Promise.all(
    Object.keys(bodies).map((type) =>
      clientOf(gazette).registerContent(selling(origin, `/${encodeURIComponent(type)}`)),
    ),
  );

  await page.goto(`${recording.link}?token=${(await login()).token}`);
  await eventually(async () =>
    expect(await page.locator('video').evaluate(({ duration }) => duration)).toBe(1),
  );
  expect(await balance()).toBe(9);
  await page.goto(disguised.link);
  await shows('origin: null');
});
