import { FarthingClient } from '#sdk/client';

export const ORIGINAL = 'https://atlas.example/maps/1';

/** `atlas` signs a document: a royalty of 1.60 and a commission of 0.40, for half an hour. */
export const sign = ({ farthing, atlas }, more = {}) =>
  new FarthingClient({ url: farthing.server.url, key: atlas.key }).documents.signDocument({
    document: '10.1000/182',
    royalty: '1.60',
    commission: '0.40',
    currency: 'USD',
    expiresAt: new Date(farthing.now + 1800_000).toISOString(),
    redirectUrl: ORIGINAL,
    ...more,
  });

/** Closes the period, and gives these columns of every statement. */
export async function settled({ operator }, ...columns) {
  const { id } = await operator.post('/v1/settlements', {});
  const { statements } = await operator.get(`/v1/settlements/${id}`);
  return Object.fromEntries(
    statements.map((each) => [each.member, columns.map((name) => Number(each[name])).join(' ')]),
  );
}
