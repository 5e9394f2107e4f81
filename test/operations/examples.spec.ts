import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { fromRoot } from '../harness/cli.js';
import { Farthing, OPERATOR_KEY } from '../harness/farthing.js';

async function outputOf(example) {
  const { server } = await Farthing.start();
  const env = { ...process.env, FARTHING_OPERATOR_KEY: OPERATOR_KEY };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [fromRoot(`examples/${example}.js`), server.url],
    { env },
  );
  return stdout.trim().split('\n');
}

test('the example of cards runs against a served ledger', async () => {
  expect(await outputOf('cards')).toEqual([
    'The old card holds 5.000000.',
    'It pays 0.800000 for /charts/north-sound.pdf.',
    'The delivery fails, and the card is pulled.',
    'Redelivery 1 of /charts/north-sound.pdf is free.',
    'After the transfer, the new card holds 5.200000.',
    'Redelivery 2 of /charts/north-sound.pdf is free.',
    'The old card is retired.',
  ]);
});

test('the example of the shop does too', async () => {
  expect(await outputOf('shop')).toEqual([
    'The rental takes 2.000000 tokens. The account has 1.000000, so it lacks 1.000000.',
    'The customer buys 10.000000 for 9.500000 USD.',
    'Code 1 is valid for 3 runs.',
    'Code 2 is not valid: used_up.',
    'Code 3 is valid for 3 runs.',
    'Code 4 is valid for good.',
    'Tokens: 11.000000 issued, 11.000000 spent, 0.000000 outstanding.',
  ]);
});

test('the example of licensing does too', async () => {
  expect(await outputOf('licensing')).toEqual([
    'The user pays charts 5.000000.',
    'solver pays kernel 7.000000.',
    'Of thirty at once, 5 are licensed and 25 metered.',
    'With no meter allowed, the next gets seats_taken.',
    'Anyone may run the viewer, and two clips cost 0.350000.',
  ]);
});
