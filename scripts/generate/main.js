// Writes what repeats the routes, from the built server's OpenAPI document. With --check it writes
// nothing, and fails if any of it is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { clientMethods } from './client-methods.js';
import { openApiDocument, operationsOf } from './openapi.js';
import { problemCodes } from './problem-codes.js';
import { withRouteTable } from './route-table.js';
import { schemaTypes } from './schema-types.js';

const GENERATED = 'libs/sdk/src/client/generated';
const HEADER = '// Written by `npm run generate`. Change the routes, and not this file.\n\n';

const document = await openApiDocument();
const operations = operationsOf(document);
const typeScript = async (path, text) => [
  path,
  await format(HEADER + text, { ...(await resolveConfig(path)), filepath: path }),
];
const files = [
  await typeScript(`${GENERATED}/schemas.ts`, schemaTypes(document, operations)),
  await typeScript(`${GENERATED}/methods.ts`, clientMethods(operations)),
  await typeScript(`${GENERATED}/problem-codes.ts`, problemCodes()),
  ['docs/api.md', withRouteTable(readFileSync('docs/api.md', 'utf8'), operations)],
];

if (process.argv.includes('--check')) {
  const stale = files.filter(([path, text]) => readFileSync(path, 'utf8') !== text);
  for (const [path] of stale) console.error(`${path} is stale. Run: npm run generate`);
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  for (const [path, text] of files) writeFileSync(path, text);
}
