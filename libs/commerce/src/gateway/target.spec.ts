import { targetOf } from './target.js';

const prefix = { url: 'https://news.example/paid/?plan=basic', prefix: true };

test.each([
  ['', '', '/paid/?plan=basic'],
  ['/a/b.html', 'x=1&y=%26', '/paid/a/b.html?plan=basic&x=1&y=%26'],
  [
    '/caf%C3%A9/100%25/v1..2/.well-known/',
    '',
    '/paid/caf%C3%A9/100%25/v1..2/.well-known/?plan=basic',
  ],
  ['/a', 'plan=gold&PL%41N=gold&x=1;plan=gold&z=1', '/paid/a?plan=basic&z=1'],
  ['/@evil.example', '', '/paid/@evil.example?plan=basic'],
  ['/a#b', 'c#d', '/paid/a%23b?plan=basic&c%23d'],
])('%j with the query %j stays under the prefix', (path, query, expected) => {
  expect(targetOf(prefix, path, query).href).toBe(`https://news.example${expected}`);
});

test.each([
  '/..',
  '/../x',
  '/a/../../x',
  '/./x',
  '/%2e%2e/x',
  '/.%2E/x',
  '/%252e%252e/x',
  '/%25252525252e',
  '/..%2fx',
  '/a%2Fb',
  '/..%5cx',
  '/..\\x',
  '/..;/x',
  '/..%20/x',
  '/%c0%ae%c0%ae/x',
  '/%ef%bc%8e%ef%bc%8e/x',
  '/a%00',
  '/.%09./x',
  '//evil.example/',
])('%s is refused', (path) => {
  expect(targetOf(prefix, path, '')).toBeUndefined();
});

test('a content that is no prefix takes neither a path nor a query', () => {
  const page = { url: 'https://news.example/a.html', prefix: false };
  expect([targetOf(page, '', 'file=../b').href, targetOf(page, '/b', '')]).toEqual([
    page.url,
    undefined,
  ]);
});
