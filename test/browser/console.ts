import { spawnSync } from 'node:child_process';
import { cleanUp } from '../harness/farthing.js';

const chromiumPath = spawnSync('sh', ['-c', 'command -v chromium'], {
  encoding: 'utf8',
}).stdout?.trim();

// CI installs it, so there its absence is a failure.
export const testInChromium = (name, body) =>
  chromiumPath || process.env.FARTHING_TEST_BROWSER
    ? test(name, body, 180_000)
    : test.skip(`${name} (skipped: needs chromium on the PATH)`, body);

/** The console in a browser. `faults` gathers errors, breaches of the policy and requests to other sites. */
export async function openConsole(url) {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-quic'] });
  cleanUp(() => browser.close());
  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (message) => {
    const isReply = message.text().startsWith('Failed to load resource');
    if (message.type() === 'error' && !isReply) faults.push(message.text());
  });
  page.on('request', (request) => request.url().includes(url) || faults.push(request.url()));
  await page.goto(url);

  const settled = () => page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  return {
    page,
    faults,
    button,
    dialog: page.getByRole('dialog'),
    see: (text) => page.getByText(text).first().waitFor(),
    async signIn(key) {
      if (await button('Sign out').isVisible()) await button('Sign out').click();
      await page.getByLabel('key').fill(key);
      await page.keyboard.press('Enter');
    },
    menu: async () => {
      await button('Sign out').waitFor();
      return (await page.locator('nav a').allInnerTexts()).map((text) => text.trim());
    },
    async go(name) {
      const link = page.locator('nav a', { hasText: name });
      await link.click();
      await link.and(page.locator('[aria-current=page]')).waitFor();
      await settled();
    },
    /** The cells of each row of a table, joined. */
    async rows(within = page) {
      await settled();
      const rows = await within.locator('tbody tr').all();
      const cells = await Promise.all(rows.map((row) => row.locator('td').allTextContents()));
      return cells.map((each) => each.join(' | '));
    },
  };
}
