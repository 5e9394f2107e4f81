import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { postingsOf } from '#kernel/ledger';
import { requestOf, ROUTE_TABLE, send } from './table.js';
import { startTown } from './town.js';

/** A caller of each kind. The members are parties to the things aimed at, so only their role stops them. */
const OF_KIND = { operator: 'operator', home: 'north', seller: 'gazette' };
const TO_ANOTHER = { hidden: /^404 \w+_not_found$/, own: 'ok', open: 'ok' };
const NAMES = /\b(north|gazette|mill|COG)\b/g;
const IDS = /\b[a-z]+_[0-9a-f]{16,}/g;

const mayCall = ({ callers }, kind) =>
  ['anyone', kind, kind !== 'operator' && 'member'].some((each) => callers.includes(each));
const outcomeOf = ({ status, body }) => (status < 300 ? 'ok' : `${status} ${body.code}`);
const textOf = (value) => JSON.stringify(value) ?? '';

const served = new Set();
const trials = new Map();
let openApi, events, views;

// One ledger serves all rows, and it lasts no longer than a test. So all is asked first, and judged below.
beforeAll(async () => {
  const town = await watchingRoutes(startTown);
  openApi = await town.anyone.get('/openapi.json');
  const revoked = await town.operator.post('/v1/members/gazette/keys', {});
  await town.operator.delete(`/v1/members/gazette/keys/${revoked.keyId}`);

  for (const [index, row] of ROUTE_TABLE.entries()) {
    const trial = await tryRow(town, row, revoked.apiKey, index).catch((error) => ({ error }));
    trials.set(row, trial);
  }
  views = await viewsAroundOthersBusiness(town);
  events = await town.farthing.events();
});

/** Fastify's own list, which has the routes that the OpenAPI document leaves out too. */
async function watchingRoutes(start) {
  const watch = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const each of [method].flat())
        served.add(`${each} ${url.replace(/:(\w+)/g, '{$1}').replace('*', '{rest}')}`);
    });
  subscribe('fastify.initialization', watch);
  return start().finally(() => unsubscribe('fastify.initialization', watch));
}

/** The rightful caller comes last, to show that the others had a good request and used nothing up. */
async function tryRow(town, row, revokedKey, index) {
  const request = await requestOf(row, town);
  const trial = { request, refusals: `refused-${index}`, strangers: [], wrongRoles: [] };
  const as = (key, changes, correlationId = trial.refusals) =>
    send(town.farthing, key, { ...request, ...changes }, { 'x-correlation-id': correlationId });

  if (!row.callers.includes('anyone')) {
    for (const key of [undefined, revokedKey, town.the.session.token])
      trial.strangers.push(outcomeOf(await as(key)));
  }
  for (const [kind, caller] of Object.entries(OF_KIND))
    if (!mayCall(row, kind)) trial.wrongRoles.push(outcomeOf(await as(town[caller].key)));
  if (row.other) {
    const isAllowed = row.other === 'own' || row.other === 'open';
    trial.other = await as(town.rival.key, request.forged, isAllowed ? 'allowed' : undefined);
  }
  trial.rightful = await as(town[row.by].key, {}, 'rightful');
  trial.filtered = [];
  for (const path of row.other && row.other !== 'open' ? filteredPaths(town, row, request) : []) {
    const other = await as(town.rival.key, { path });
    trial.filtered.push({ path, other, rightful: await as(town[row.by].key, { path }) });
  }
  return trial;
}

/** The request with each query parameter that can name the rightful caller or a thing of its own. */
function filteredPaths({ the, ann }, { route, by }, { path }) {
  const values = {
    member: by,
    seller: by === 'gazette' && by,
    account: by === 'mill' ? the.customer.id : ann,
    user: 'ann',
    content: the.referral.id,
    run: the.paymentRun.id,
  };
  const [method, pattern] = route.split(' ');
  const { parameters = [] } = openApi.paths[pattern]?.[method.toLowerCase()] ?? {};
  return parameters
    .filter((each) => each.in === 'query' && values[each.name])
    .map(({ name }) => `${path}${path.includes('?') ? '&' : '?'}${name}=${values[name]}`);
}

/** What the other member reads, before and after the rest make one more of everything. */
async function viewsAroundOthersBusiness(town) {
  const reads = ROUTE_TABLE.filter(({ route, other }) => other === 'own' && /^GET/.test(route));
  async function view() {
    const replies = {};
    for (const row of reads)
      replies[row.route] = (
        await send(town.farthing, town.rival.key, await requestOf(row, town))
      ).body;
    return replies;
  }
  const before = await view();
  // A settlement and a payment run are the other member's business too.
  for (const [kind, make] of Object.entries(town.make))
    if (kind !== 'settlement' && kind !== 'paymentRun') await make();
  return { before, after: await view() };
}

test('the table has a row for each route of the server, and no other', () => {
  // Fastify answers HEAD by the route for GET, and below /docs are the static files of that page.
  const routes = [...served].filter((route) => !/^HEAD |^GET \/docs\//.test(route));

  expect(ROUTE_TABLE.map(({ route }) => route).sort()).toEqual(routes.sort());
});

test('the OpenAPI document names the callers that the table does', () => {
  const documented = Object.entries(openApi.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { description }]) => [
      `${method.toUpperCase()} ${path}`,
      /Callers: ([^.]*)/.exec(description)[1].split(', ').sort(),
    ]),
  );

  expect(
    Object.fromEntries(ROUTE_TABLE.map(({ route, callers }) => [route, callers.toSorted()])),
  ).toMatchObject(Object.fromEntries(documented));
});

test.each(ROUTE_TABLE.map((row) => [row.route, row]))('%s', (_, row) => {
  const { error, request, refusals, strangers, wrongRoles, other, rightful, filtered } =
    trials.get(row);
  if (error) throw error;

  expect(outcomeOf(rightful)).toBe('ok');
  expect(strangers).toEqual(strangers.map(() => '401 unauthenticated'));
  expect(wrongRoles).toEqual(wrongRoles.map(() => '403 forbidden'));
  if (other) expect(outcomeOf(other)).toMatch(TO_ANOTHER[row.other] ?? row.other);
  if (other && row.other !== 'open' && row.by !== 'anyone')
    expectNoLeak(request, { other, rightful });
  for (const { path, ...replies } of filtered) {
    expect(outcomeOf(replies.other)).toMatch(/^(ok|40[34] )/);
    expectNoLeak({ ...request, path }, replies);
  }

  const written = events.filter(({ correlationId }) => correlationId === refusals);
  expect(
    written.filter((event) => event.type !== 'Refused' || postingsOf(event).length > 0),
  ).toEqual([]);
});

/** The other member's reply has no id from the rightful one, and no name, that it did not send itself. */
function expectNoLeak(request, { other, rightful }) {
  const [sent, shown] = [textOf([request.path, request.body, request.forged]), textOf(other.body)];
  const ids = (textOf(rightful.body).match(IDS) ?? []).filter((id) => shown.includes(id));
  const leaked = [...ids, ...(shown.match(NAMES) ?? [])].filter((each) => !sent.includes(each));

  expect({ [request.path]: leaked }).toEqual({ [request.path]: [] });
  // Figures have no id to be found by, and two empty lists would prove nothing.
  if (request.method === 'GET' && rightful.status === 200)
    expect({ [request.path]: other.body }).not.toEqual({ [request.path]: rightful.body });
}

test('nothing that a member reads as its own changes while others do business', () => {
  expect(Object.keys(views.before).length).toBeGreaterThan(30);
  expect(views.after).toEqual(views.before);
});
