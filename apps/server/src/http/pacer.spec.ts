import { setImmediate as nextTurn } from 'node:timers/promises';
import { Pacer } from './pacer.js';

/** A pacer whose clock only its jobs move. */
function paced() {
  let now = 0;
  const pacer = new Pacer(25, () => now);
  const started = [];
  const start = (name, ms, { awaits = 0 } = {}) =>
    pacer.start(async () => {
      started.push(name);
      for (let count = 0; count < awaits; count++) await undefined;
      now += ms;
    });
  return { start, started };
}

test('work starts at once while the turn is short', async () => {
  const { start, started } = paced();
  start('a', 10);
  start('b', 10);
  expect(started).toEqual(['a', 'b']);

  await nextTurn();
  start('c', 10);
  start('d', 10);
  expect(started).toEqual(['a', 'b', 'c', 'd']);
});

test('the rest waits in order, a slice to a turn, however late in its promises the time goes', async () => {
  const { start, started } = paced();
  start('long', 100);
  for (const name of 'abcde') start(name, 15, { awaits: 20 });
  expect(started).toEqual(['long']);

  await nextTurn();
  expect(started).toEqual(['long', 'a', 'b']);
  start('latecomer', 0);
  await nextTurn();
  expect(started).toEqual(['long', 'a', 'b', 'c', 'd']);
  await nextTurn();
  expect(started).toEqual(['long', 'a', 'b', 'c', 'd', 'e', 'latecomer']);
});
