import type { Scene, Stage } from './stage.js';

/** One seller serves a copy of another's paper, for a royalty. */
export async function copies(stage: Stage): Promise<Scene> {
  const { identifier } = await stage.as('field-notes').documents.signDocument({
    document: 'urn:example:seabird-census',
    currency: 'USD',
    royalty: '0.40',
    commission: '0.10',
    expiresAt: stage.inDays(365),
    redirectUrl: 'https://field-notes.example/seabird-census',
  });
  const server = stage.as('harbour-post');
  const login = () =>
    stage
      .as('town-library')
      .startSession({ user: `patron-${stage.dice.rank(40) + 1}`, serviceClass: 'patron' });

  return {
    async endDay() {
      const { token } = await login();
      await server.charge({ token, resource: '/copies/seabird-census', identifier });
    },
  };
}
