import { CircuitBreaker } from './circuit-breaker.js';

test('after a failure nothing is tried for a while, then one call at a time, and after a success all', async () => {
  let now = 0;
  const breaker = new CircuitBreaker(() => now);
  const started = [];
  const call = () =>
    breaker
      .run(() => new Promise((resolve, reject) => started.push({ resolve, reject })))
      .catch(String);

  const first = call();
  started.pop().reject('down');
  expect([await first, await call(), started.length]).toEqual(['down', 'down', 0]);

  now = 500;
  const probe = call();
  now = 5000;
  expect([await call(), started.length]).toEqual(['down', 1]);
  started.pop().resolve('up');
  expect(await probe).toBe('up');
  void [call(), call()];
  expect(started).toHaveLength(2);
});
