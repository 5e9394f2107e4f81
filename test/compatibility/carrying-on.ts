import { History } from '#server';
import { send } from '../api/routes/table.js';
import { useLiveState } from './live-state.js';

/** An answer may have gained fields, at any depth, and nothing else. */
async function expectAnswers(farthing, requests) {
  expect(requests.length).toBeGreaterThan(50);
  for (const { key, status, answer, ...request } of requests) {
    const reply = await send(farthing, key, request);
    const asked = `${request.method} ${request.path}`;
    expect({ [asked]: [reply.status, reply.body] }).toMatchObject({ [asked]: [status, answer] });
  }
}

export async function expectCarriesOn(farthing, { queries, repeats, live }) {
  await expectAnswers(farthing, queries);

  const { length } = await farthing.events();
  await expectAnswers(farthing, repeats);
  // Release 0.1.0 kept no key of a late report, so its first repeat records that. It posts nothing.
  const [first, ...more] = (await farthing.events()).slice(length);
  expect([first?.type ?? 'Repeated', ...more]).toEqual(['Repeated']);

  await useLiveState(farthing, live);
  await farthing.server.close();
  const report = await farthing.withStores((stores) => new History(stores).audited.run());
  expect(report).toMatchObject({ passed: true, findings: [], unexplainedTypes: [] });
}
