import { generateKeyPairSync, sign as signBytes } from 'node:crypto';
import fc from 'fast-check';
import { Identity, InvalidCredentials, Log, systemContext } from '#kernel/ledger';
import { verifyAuthorizationCode } from '#sdk/client';
import { asHeader, confirmationOf, tokenCookie, tokenInCookie, visitOf } from '#sdk/paywall';
import { SqliteEventStore } from '#stores/events';
import { KeyRing, publicKeyOf } from '#stores/keys';
import { temporaryFolder } from '#testing';
import { readDocuments } from '../../apps/cli/src/offline/document-file.js';
import { isSignedWith, parseCommitment } from '../../libs/commerce/src/gateway/commitment.js';
import {
  parseRequestCode,
  requestCode,
} from '../../libs/commerce/src/licensing/offline/request-code.js';
import * as papers from '../../libs/commerce/src/licensing/offline/signed-documents.js';
import { Quotes } from '../../libs/commerce/src/shop/orders/quotes.js';
import { Challenges } from '../../libs/payments/src/cards/challenges.js';
import { Identifiers } from '../../libs/payments/src/royalties/identifiers.js';
import { Tokens } from '../../libs/payments/src/sessions/tokens.js';
import { canonicalCode, codeFrom } from '../../libs/payments/src/vouchers/code.js';
import { commitmentSignature } from '../../libs/sdk/src/paywall/x402.js';
import { fileWith } from '../harness/cli.js';
import { anyText, attempt, holds, jsonLike, textLike } from './fuzzing.js';

const hex = (bytes) =>
  fc
    .uint8Array({ minLength: bytes, maxLength: bytes })
    .map((each) => Buffer.from(each).toString('hex'));

const ring = KeyRing.parse('ab'.repeat(32));
const identity = new Identity();
const account = `acc_${'12'.repeat(16)}`;

beforeAll(async () => {
  const store = new SqliteEventStore(`${temporaryFolder()}/events.db`);
  await identity.open(new Log(store), ring, systemContext(0));
  await store.close();
});

/** `open` gives the content for exactly this text, and nothing for any other. */
const opensOnly = (text, content, open, spelling = (each) => each) =>
  holds(
    [
      fc.oneof(
        { arbitrary: textLike(text), weight: 20 },
        { arbitrary: fc.constant(text), weight: 1 },
      ),
    ],
    async (given) =>
      expect(await open(given)).toEqual(spelling(given) === text ? content : undefined),
    { examples: [[text]] },
  );
const unlessRefused = async (open) => (await attempt(open, 'ProblemError')).value;
const withoutSpace = (text) => text.replace(/\s/g, '');

test('an id leads back to its account, and other text to none or to a well-formed name', () =>
  holds([hex(16), textLike(identity.mint('chg', account))], (name, id) => {
    expect(identity.accountOf(identity.mint('chg', `acc_${name}`))).toBe(`acc_${name}`);
    expect(identity.accountOf(id) ?? account).toMatch(/^acc_[0-9a-f]{32}$/);
  }));

describe('only its exact text opens', () => {
  test('a session token', () => {
    const [tokens, session] = [new Tokens(ring, identity), identity.mint('ses', account)];
    return opensOnly(tokens.seal(session, ring.newest.id), session, (text) => tokens.open(text));
  });

  test("a card's challenge", () => {
    const challenges = new Challenges(ring);
    return opensOnly(challenges.make('card', 60), 60, (text) => challenges.expiryOf('card', text));
  });

  test('a document identifier', () => {
    const identifiers = new Identifiers(identity, new InvalidCredentials());
    const terms = { document: '10.1000/é', royalty: '1.600000' };
    return opensOnly(identifiers.sign(terms), terms, (identifier) =>
      unlessRefused(() => identifiers.termsIn({ identifier })),
    );
  });

  test('a quote', () => {
    const [quotes, asked] = [
      new Quotes(identity),
      { account, lines: [{ product: 'p', offer: 'o' }] },
    ];
    return opensOnly(quotes.make(asked, new Map(), ['1.5'], 9), ['1.5'], (text) => {
      const prices = quotes.pricesIn(text, asked, new Map(), 0);
      return prices.field === 'quote' ? undefined : prices;
    });
  });

  test("a browser's confirmation of a price", () => {
    const [url, headers] = ['https://site.example/a', { cookie: 'farthing_token=t' }];
    const confirmed = { retail: '1.25', at: new Date(5).toISOString() };
    return opensOnly(
      confirmationOf('t', url, '1.25', 5),
      confirmed,
      (text) => visitOf(headers, url, text, 9).confirmed,
    );
  });

  test('an authorization code, apart from white space', () => {
    const keys = generateKeyPairSync('ed25519');
    const publicKey = keys.publicKey.export({ format: 'pem', type: 'spki' });
    const parts = [{ alg: 'EdDSA' }, { sub: 'ent_1', product: 'app' }];
    const text = parts
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const code = `${text}.${signBytes(null, Buffer.from(text), keys.privateKey).toString('base64url')}`;
    const open = (given) => verifyAuthorizationCode(given, { publicKey, product: 'app' });
    return opensOnly(
      code,
      'ent_1',
      (given) => open(given).authorization?.entitlement,
      withoutSpace,
    );
  });
});

test("a voucher's code is found however it is typed, and any text has one spelling", () =>
  holds([hex(16), fc.constantFrom('', ' ', '–', '\n'), anyText], (secret, gap, text) => {
    const code = codeFrom(secret);
    const typed = code.toLowerCase().replaceAll('-', gap).replaceAll('0', 'o').replaceAll('1', 'l');

    expect(code).toMatch(/^(\w{5}-){3}\w{5}$/);
    expect(canonicalCode(typed)).toBe(code.replaceAll('-', ''));
    expect(canonicalCode(text)).not.toMatch(/[\sa-zOIL-]/);
  }));

describe('offline papers', () => {
  const key = generateKeyPairSync('ed25519').privateKey;

  test('a request code gives its own site or none', () => {
    const site = 'ab'.repeat(32);
    const code = requestCode(site);
    const spelling = (text) =>
      text
        .toLowerCase()
        .replace(/[\s-]/g, '')
        .replace(/.{8}(?!$)/g, '$&-');
    return opensOnly(code, site, (text) => parseRequestCode(text)?.site, spelling);
  });

  // Base64 has spare bits, so a changed text may pass. It must then say the same.
  test('a signed one gives what was signed, or is refused', async () => {
    const paper = await papers.sign('summary', { number: 1 }, key);
    const signed = { signer: publicKeyOf(key), typ: 'farthing-summary', content: { number: 1 } };
    expect(await papers.verify('summary', paper)).toEqual(signed);
    await holds([textLike(paper)], async (text) =>
      expect([signed, undefined]).toContainEqual(
        await unlessRefused(() => papers.verify('summary', text)),
      ),
    );
  });

  test('an encrypted one gives what was sealed, or is refused', async () => {
    const site = generateKeyPairSync('x25519').privateKey;
    const paper = await papers.sealFor(publicKeyOf(site), 'terms');
    expect(await papers.unseal(paper, site)).toBe('terms');
    await holds([textLike(paper)], async (text) =>
      expect(['terms', undefined]).toContain(await unlessRefused(() => papers.unseal(text, site))),
    );
  });

  test('a file of them survives any wrapping by mail', async () => {
    const sent = await Promise.all([1, 2].map((number) => papers.sign('receipt', { number }, key)));
    await holds(
      [fc.integer({ min: 1, max: 99 }), fc.constantFrom('\n', '\r\n  ', ' ')],
      async (width, gap) => {
        const wrapped = sent.join('').replace(new RegExp(`.{${width}}`, 'g'), `$&${gap}`);
        expect(await readDocuments(fileWith(wrapped), 'receipt')).toEqual(sent);
      },
      { scale: 0.2 },
    );
  });
});

describe('headers', () => {
  test('a cookie gives back its token, and no text sets a cookie of another shape', () =>
    holds([textLike('AQab-_9')], (token) => {
      const cookie = tokenCookie(token, 'https://site.example')?.split(';')[0];
      expect(cookie && tokenInCookie({ cookie: `a=1; ${cookie}; b=2` })).toBe(
        /^[\w-]{1,512}$/.test(token) ? token : undefined,
      );
    }));

  test('give a visit only a well-formed token and price', () => {
    const headers = fc.record(
      {
        cookie: textLike('a=1; farthing_token=abc; b=2'),
        authorization: textLike('Bearer abc'),
        'farthing-confirm': textLike('1.25'),
        'sec-fetch-site': textLike('same-origin'),
      },
      { requiredKeys: [] },
    );
    return holds([headers], (given) => {
      const { token = 'none', confirmed } = visitOf(given, 'https://site.example', undefined, 0);

      expect(token).toMatch(/^[\w-]{1,512}$/);
      expect(confirmed?.retail ?? '0').toMatch(/^\d{1,12}(\.\d{1,6})?$/);
    });
  });

  test('an x402 payment counts as signed only with the terms that were', () => {
    const terms = {
      session: 'ses_1',
      number: 7,
      payTo: 'gazette',
      asset: 'USD',
      amount: '8',
      maxRetail: '10',
      url: 'https://site.example',
      expiresAt: 9,
    };
    const payment = { payload: { ...terms, signature: commitmentSignature('token', terms) } };
    const headers = fc.oneof(textLike(asHeader(payment)), jsonLike(payment).map(asHeader));
    expect(isSignedWith(parseCommitment(asHeader(payment)), 'token')).toBe(true);
    return holds([headers], (header) => {
      const commitment = parseCommitment(header);
      if (commitment && isSignedWith(commitment, 'token')) expect(commitment).toMatchObject(terms);
    });
  });
});
