import { eventually, temporaryFolder } from '#testing';
import { withCards } from '../api/cards.js';
import { serve } from '../harness/cli.js';
import {
  clientOf,
  foundNetwork,
  newLedgerEnvironment,
  OPERATOR_KEY,
  outcome,
} from '../harness/farthing.js';

test.each([
  ['TransferReceived', 'active 0.000000 0'],
  ['TransferCompleted', 'active 4.000000 1'],
])('a process killed before %s loses and doubles nothing', async (type, destinationMeanwhile) => {
  const [data, settings] = [temporaryFolder(), newLedgerEnvironment()];
  const preload = `--import=${new URL('die-before-append.js', import.meta.url)}`;
  let server = await serve(data, { ...settings, NODE_OPTIONS: preload, DIE_BEFORE: type }, [
    'serve',
    '--no-worker',
  ]);
  const as = (key) => clientOf(() => server.url, key);
  const network = await foundNetwork({ as, operator: as(OPERATOR_KEY) });
  const { operator, anyone, south, issue, insert, pay, rightsOf, transferRequest, stateOf } =
    withCards(network, () => server.url);
  const cards = [await issue('5'), await issue('0', {}, south)];
  const [source, destination] = await Promise.all(cards.map(insert));
  const { id: charge } = await pay(source, '1');
  const request = transferRequest([source], destination);

  await expect(anyone.post('/v1/card-transfers', request, 'k')).rejects.toThrow('fetch failed');
  server = await serve(data, settings, ['serve', '--no-worker']);
  expect(await Promise.all(cards.map(stateOf))).toEqual([
    'active 0.000000 0',
    destinationMeanwhile,
  ]);

  await serve(data, settings, ['worker']);
  await eventually(async () => expect(await stateOf(cards[0])).toBe('retired 0.000000 0'));
  expect(await outcome(anyone.post('/v1/card-transfers', request))).toBe('409 bill_used');
  expect((await anyone.post('/v1/card-transfers', request, 'k')).balance).toBe('4.000000');
  expect(await stateOf(cards[1])).toBe('active 4.000000 1');
  expect(await rightsOf(destination)).toMatchObject([{ charge }]);
  expect((await operator.get('/v1/trial-balance')).items).toMatchObject([
    { customers: '4.000000', transit: '0.000000' },
  ]);
});
