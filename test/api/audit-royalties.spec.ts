import { verifyProof } from '#sdk/client';
import { History } from '#server';
import { outcome, START, startNetwork } from '../harness/farthing.js';
import { sign } from './documents.js';
import { logLine } from './reports.js';

test("the audit has rules for royalties and late reports, and a document's owner gets its own proof", async () => {
  const network = await startNetwork();
  const { farthing, operator, north, gazette, atlas, login, buy } = network;
  const { identifier } = await sign(network, { royalty: '0.000667', commission: '0.000334' });
  const session = await login({ credit: '0.2' });
  const charge = await buy(session, { identifier });
  await gazette.post(`/v1/charges/${charge.id}/refunds`, { amount: '0.000222' });
  farthing.advance(60);
  await north.delete(`/v1/sessions/${session.id}`);
  await operator.put('/v1/report-rules', { excessBorneBy: 'home' });
  const lines = ['a', 'b'].map((id) =>
    logLine(START, { id, token: session.token, valueClass: 'page' }),
  );
  await gazette.send('POST', '/v1/access-reports', lines.join('\n'), {
    'content-type': 'text/plain',
  });
  await operator.post('/v1/settlements', {});

  const charges = await farthing.events('Charged');
  expect(charges.map(({ data }) => data.borneByHome)).toEqual([undefined, undefined, true]);
  const report = await farthing.withStores(async (stores) => {
    const history = new History(stores);
    await history.openLog();
    return history.audited.run();
  });
  expect(report).toMatchObject({ findings: [], unexplainedTypes: [] });

  const proof = await atlas.get(`/v1/charges/${charge.id}/proof`);
  const story = await atlas.get(`/v1/charges/${charge.id}/story`);
  expect(verifyProof(proof, (await atlas.get('/v1/seal-keys')).items)).toMatchObject({
    charge: { role: 'owner', royalty: '0.000667', ownerFee: '0.000023' },
    statements: [{ member: 'atlas' }],
  });
  expect(story.steps.map(({ type }) => type)).toEqual([
    'Charged',
    'Refunded',
    'SettlementCompleted',
  ]);
  expect(JSON.stringify([proof, story])).not.toMatch(/acc_|ses_|sellerFee|homeFee/);
  expect(await outcome(gazette.get(`/v1/charges/${charge.id}/proof?role=owner`))).toBe(
    '403 forbidden',
  );
});
