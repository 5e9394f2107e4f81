import type { Scene, Stage } from './stage.js';

/** Floating seats, and the meter for a component that has no license. */
export async function licensing(stage: Stage): Promise<Scene> {
  const owner = stage.as('draftworks').licensing;
  const [library, currency] = [stage.as('town-library'), 'USD'];
  await stage
    .as('tide-tables')
    .licensing.defineResource({ id: 'tide-model', currency, charge: { min: '0.20', max: '0.20' } });
  await owner.defineResource({ id: 'hull-designer', currency, charge: { min: '1', max: '1' } });
  await owner.defineResource({ id: 'route-planner', currency, licenseOnly: true });
  await owner.defineResource({ id: 'chart-viewer', currency, licenseOnly: true });
  await owner.issueLicense({
    grantor: 'hull-designer',
    grantee: 'group:town-library',
    seats: 8,
    days: 365,
  });
  await owner.issueLicense({
    grantor: 'route-planner',
    grantee: 'group:town-library',
    seats: 3,
    days: 180,
  });
  await owner.issueLicense({
    grantor: 'route-planner',
    grantee: 'group:coastnet',
    seats: 20,
    days: 1,
  });
  await owner.issueLicense({ grantor: 'chart-viewer', grantee: 'anyone' });

  async function start(resource: string, desk: number): Promise<string> {
    const { id: account } = await library.openAccount({
      user: `desk-${desk}`,
      currency,
      prepaid: false,
    });
    const terms = { resource, account, accept: { max: '1' }, leaseSeconds: 86_400 };
    return (await library.licensing.startRun(terms)).id;
  }

  return {
    async endDay() {
      const resource = 'tide-model';
      await library.licensing.finishRun(await start(resource, 1), [{ resource, amount: '0.20' }]);
    },
    async finish() {
      for (const desk of [1, 2, 3, 4, 5]) await start('hull-designer', desk);
      for (const desk of [6, 7, 8]) await start('route-planner', desk);
    },
  };
}
