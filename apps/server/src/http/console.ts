import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { FastifyInstance } from 'fastify';

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">' +
    '<path fill="#2f8a6e" d="M14.5 4.5a13 13 0 1 0 13 13h-13Z"/>' +
    '<path fill="#c9773f" d="M17.5 1.5a13 13 0 0 1 13 13h-13Z"/></svg>',
);

interface Page {
  readonly html: string;
  readonly policy: string;
}

export function serveConsole(fastify: FastifyInstance): void {
  let page: Page | undefined;
  fastify.get('/', async (_, reply) => {
    page ??= await readPage();
    return reply
      .type('text/html; charset=utf-8')
      .headers({
        'Content-Security-Policy': page.policy,
        // A seller's page that opens this one gets no hold on its window.
        'Cross-Origin-Opener-Policy': 'same-origin',
        'Referrer-Policy': 'no-referrer',
      })
      .send(page.html);
  });
}

/**
 * The script and the style are inline, and allowed by their hashes alone. `'self'` would also allow
 * whatever a seller serves through the gateway.
 */
async function readPage(): Promise<Page> {
  const root = dirname(createRequire(import.meta.url).resolve('farthing/package.json'));
  const built = (name: string) => readFile(join(root, 'dist/apps/console', name), 'utf8');
  const [script, style] = await Promise.all([built('console.js'), built('console.css')]);
  const only = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;
  return {
    policy: [
      "default-src 'none'",
      `script-src ${only(script)}`,
      `style-src ${only(style)}`,
      "connect-src 'self'",
      'img-src data:',
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'none'",
      // With no policy to make them, no string can become markup.
      "require-trusted-types-for 'script'",
      "trusted-types 'none'",
    ].join('; '),
    html: [
      '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<title>Farthing</title>\n<link rel="icon" href="data:image/svg+xml,${ICON}">`,
      `<style>${style}</style>\n<script type="module">${script}</script>`,
      '<body><noscript>The console needs JavaScript. The API is at <a href="docs">/docs</a>.</noscript>',
      '</body>\n</html>\n',
    ].join('\n'),
  };
}
