import { readdirSync, readFileSync } from 'node:fs';
import { queryTypeOf, typeOf } from './schema-types.js';

const CLIENT = 'libs/sdk/src/client';

/** Where a route's method is, by its tag. Those of any other tag are on the client itself. */
const GROUPS = {
  Audience: /^Audience/,
  Audit: /^Audit/,
  Clearing: /^(Refunds|Billing)/,
  Documents: /^Cached content/,
  Licensing: /^Licensing/,
  Lookups: /^Lookups/,
  Payouts: /^Payouts/,
  Peers: /^Peers/,
  Reports: /^Late reports/,
  Shop: /^The shop/,
  Webhooks: /^(Feed|Webhooks)/,
};
/** They are for browsers, other clearing houses and probes. */
const NOT_FOR_THE_CLIENT = /^\/(c|peer|login|health|metrics)\b/;

function groupOf({ tag, path }) {
  if (path === '/v1/settlement-schedule') return 'Clearing';
  return Object.keys(GROUPS).find((name) => GROUPS[name].test(tag)) ?? 'Core';
}

/** A method that the client spells out by hand, with another signature or a narrower type, is not generated. */
function writtenByHand() {
  const source = readdirSync(CLIENT)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(`${CLIENT}/${name}`, 'utf8'))
    .join('\n');
  const classes = source.match(/^export class \w+ extends \w+Methods \{[^]*?^\}/gm) ?? [];
  return new Set(
    Array.from(classes.join('\n').matchAll(/^ {2}(?:async )?(\w+)[<(]/gm), ([, name]) => name),
  );
}

function methodOf(operation) {
  const { id, method, path, summary, query, body, bodyIsOptional, reply } = operation;
  const names = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => name);
  const parameters = names.map((name) => `${name}: string`);
  const values = [names.length > 0 ? `route\`${path.replaceAll('{', '${')}\`` : `'${path}'`];
  if (method === 'get' && query.length > 0) {
    const optional = query.some(({ required }) => required) ? '' : '?';
    parameters.push(`query${optional}: Schemas.${queryTypeOf(operation)}`);
    values.push('query');
  }
  if (method === 'post' || method === 'put') {
    if (body) parameters.push(`request: Given<Schemas.${body}>${bodyIsOptional ? ' = {}' : ''}`);
    values.push(body ? 'request' : '{}');
  }
  if (method === 'post') {
    parameters.push('options?: CallOptions');
    values.push('options');
  }
  return `/** ${summary} */
    ${id}(${parameters.join()}): Promise<${reply ? typeOf(reply, 'Schemas.') : 'void'}> {
      return this.http.${method}(${values.join()});
    }`;
}

/** A class for each group of routes, which the client's own classes extend. */
export function clientMethods(operations) {
  const byHand = writtenByHand();
  const generated = operations.filter(
    ({ id, path }) => !byHand.has(id) && !NOT_FOR_THE_CLIENT.test(path),
  );
  const classes = ['Core', ...Object.keys(GROUPS)].map((group) => {
    const methods = generated.filter((each) => groupOf(each) === group).map(methodOf);
    return `export class ${group}Methods extends Methods {\n${methods.join('\n\n')}\n}`;
  });
  return [
    `import { type CallOptions, type Given, Methods, route } from '../transport.js';
     import type * as Schemas from './schemas.js';`,
    ...classes,
  ].join('\n\n');
}
