import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { Decimal } from './types.js';

const STYLE = `
:root { color-scheme: light dark; font: 1.0625rem/1.5 system-ui, sans-serif; background: light-dark(#f4f2ee, #16181b) }
main { max-width: 26rem; margin: 12vh auto; padding: 2rem; border-radius: 0.75rem; overflow-wrap: anywhere;
  background: light-dark(#fff, #22252a); box-shadow: 0 1px 4px #0002 }
h1 { font-size: 1.25rem; line-height: 1.3; margin: 0 }
.price { font-size: 2rem; font-weight: 600; margin: 1rem 0 0 }
a { display: block; margin-top: 0.75rem; padding: 0.7rem 1rem; border: 1px solid #8888; border-radius: 0.5rem;
  color: inherit; text-align: center; text-decoration: none }
a.main { background: #1d5c4b; border-color: #1d5c4b; color: #fff; font-weight: 600 }
a:hover { filter: brightness(1.15); border-color: currentColor }
a:focus-visible { outline: 3px solid #4b9fd5; outline-offset: 2px }`;

// No frame may hold the page, or another site could trick a click on its button.
const POLICY = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'; frame-ancestors 'none'`;

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => ESCAPES[character] ?? '');

export interface Page {
  readonly title: string;
  readonly price?: string;
  readonly text: string;
  readonly links?: readonly {
    readonly label: string;
    readonly href: string;
    readonly main?: boolean;
  }[];
}

/** With the places that the currency has, and more where the price needs them. */
export function priceText(amount: Decimal, currency: string): string {
  const places =
    new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions()
      .minimumFractionDigits ?? 2;
  const [whole = '', fraction = ''] = amount.split('.');
  const shown = fraction.replace(/0+$/, '').padEnd(places, '0');
  return `${whole}${shown && '.'}${shown} ${currency}`;
}

export function sendPage(
  response: ServerResponse,
  status: number,
  { title, price, text, links = [] }: Page,
): void {
  const html = [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escape(title)}</title>\n<style>${STYLE}</style>\n<main>\n<h1>${escape(title)}</h1>`,
    ...(price === undefined ? [] : [`<p class="price">${escape(price)}</p>`]),
    `<p>${escape(text)}</p>`,
    ...links.map(
      ({ label, href, main }) =>
        `<a ${main ? 'class="main" ' : ''}href="${escape(href)}">${escape(label)}</a>`,
    ),
    '</main>\n</html>\n',
  ].join('\n');
  response
    .writeHead(status, {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': POLICY,
      // A page that opened this one could otherwise swap it in under a click.
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
    })
    .end(html);
}

export function sendRedirect(response: ServerResponse, location: string, status = 303): void {
  response
    .writeHead(status, {
      Location: location,
      'Cache-Control': 'no-store',
      'Referrer-Policy': 'no-referrer',
    })
    .end();
}
