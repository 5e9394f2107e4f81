// An application made of components, floating seats, and clip art that is paid by the clip.
//
//   npm start                      # in another shell
//   node examples/licensing.js     # or: node examples/licensing.js URL, with FARTHING_OPERATOR_KEY set
import { admit } from './ledger.js';

const [home, homeId] = await admit('university', ['home']);
const [{ licensing: owner }, ownerId] = await admit('components', ['seller']);

// Resources' ids are unique in the whole network, so each start of this example makes its own.
const id = (name) => `${ownerId}.${name}`;
const define = (name, terms) => owner.defineResource({ id: id(name), currency: 'USD', ...terms });
const open = async (user) => (await home.openAccount({ user, currency: 'USD', prepaid: false })).id;
const account = await open('ada');

// The studio uses charts and a solver, for which it holds a license. The solver uses a kernel.
await define('kernel', { charge: { min: '2' } });
await define('solver', { uses: [id('kernel')] });
await define('charts', { charge: { min: '5', max: '5' } });
await define('studio', { uses: [id('charts'), id('solver')] });
await owner.issueLicense({ grantor: id('solver'), grantee: id('studio'), seats: 10, days: 365 });

const { charges } = await home.licensing.run(
  { resource: id('studio'), account, accept: { max: '5' } },
  (run) => {
    run.report(id('charts'), '5');
    run.report(id('kernel'), '7');
  },
);
const nameOf = (party) => (party === account ? 'The user' : party.split('.')[1]);
for (const { payer, resource, amount } of charges)
  console.log(`${nameOf(payer)} pays ${nameOf(resource)} ${amount}.`);

// Five floating seats for all of the home's accounts, and the meter for the rest.
await define('cad', { charge: { min: '1', max: '1' } });
await owner.issueLicense({ grantor: id('cad'), grantee: `group:${homeId}`, seats: 5 });
const start = async (user, max) =>
  home.licensing.startRun({ resource: id('cad'), account: await open(user), accept: { max } });
const runs = await Promise.all(
  Array.from({ length: 30 }, (_, index) => start(`student-${index}`, '1')),
);
const licensed = runs.filter((run) => run.licensed.length > 0).length;
console.log(`Of thirty at once, ${licensed} are licensed and ${runs.length - licensed} metered.`);
await start('late', '0').catch(({ code }) =>
  console.log(`With no meter allowed, the next gets ${code}.`),
);
await Promise.all(
  runs.map((run) => home.licensing.finishRun(run.id, [{ resource: id('cad'), amount: '1' }])),
);

// A free viewer, and clips whose keys only a run that pays is shown.
await define('viewer', { licenseOnly: true });
await owner.issueLicense({ grantor: id('viewer'), grantee: 'anyone' });
await define('heron', { charge: { min: '0.25', max: '0.25' }, secret: 'the key of the heron' });
await define('otter', { charge: { min: '0.10', max: '0.10' }, secret: 'the key of the otter' });
const { paid } = await home.licensing.run(
  { resource: id('viewer'), account, accept: { max: '1' } },
  async (run) => {
    await run.acquire(id('heron'));
    await run.acquire(id('otter'));
    return run.secrets;
  },
);
console.log(`Anyone may run the viewer, and two clips cost ${paid}.`);
