import { temporaryFolder } from '#testing';
import { serve } from '../harness/cli.js';
import { newLedgerEnvironment } from '../harness/farthing.js';

test('a node whose output can no longer be written goes on serving', async () => {
  const node = await serve(temporaryFolder(), {
    ...newLedgerEnvironment(),
    FARTHING_LOG_LEVEL: 'debug',
  });
  node.child.stdout.destroy();

  for (const id of ['1', '2', '3'])
    expect(await node.operator.post('/v1/settlements', {})).toMatchObject({ id });
  expect(await node.stop('SIGTERM')).toMatchObject({ status: 0, stderr: '' });
});
